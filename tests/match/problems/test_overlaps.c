#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    READS = 14,
    ORIENTATIONS = 3 /* forward onto forward, forward onto reverse, reverse onto forward */
};

typedef struct reads_case {
    char *reads[READS][2]; /* both strands */
    pair_case rules;
    int percent; /* the error rate; -1 for a fixed k */
    int min_length;
} reads_case;

static char *make_read(rng *r, const reads_case *c, const char *source, const char *alphabet)
{
    char *piece = must_copy(source + random_below(r, 150));
    piece[3 + random_below(r, 110)] = '\0';
    double noise = 0.02 * (double)random_below(r, 3);
    char *read = joined(mutated(r, piece, alphabet, noise, c->rules.rules.edit ? noise : 0),
                        random_letters(r, alphabet, 1));
    free(piece);
    if (random_chance(r, 0.2))
        read[random_chance(r, 0.3) ? 0 : random_below(r, strlen(read))] = 'X';
    return read;
}

static reads_case make_reads(uint64_t seed)
{
    rng r = {seed};
    reads_case c = {.rules.protein = seed % 7 == 0, .percent = -1};
    c.rules.rules =
        (rules){(int)random_below(&r, 6), seed % 2, .both_strands = !c.rules.protein && seed % 3};
    c.percent = seed % 5 < 2 ? (int)random_below(&r, 13) : -1;
    c.min_length = 1 + (int)random_below(&r, 30);
    const char *alphabet = c.rules.protein ? PROTEIN : DNA;
    char *unit = random_letters(&r, alphabet, seed % 4 ? 300 : 1 + random_below(&r, 12));
    char *source = tandem_repeat(unit, 300);
    FILE *file = fopen("reads.fa", "w");
    for (int n = 0; n < READS; n++) {
        int strand = c.rules.rules.both_strands && random_chance(&r, 0.5);
        c.reads[n][strand] =
            n == 5 ? must_copy(c.reads[2][0]) : make_read(&r, &c, source, alphabet);
        c.reads[n][!strand] = reverse_complement(c.reads[n][strand]);
        (void)fprintf(file, ">%d\n%s\n", n, c.reads[n][0]);
        for (char **s = c.reads[n]; s < c.reads[n] + 2; s++)
            for (char *letter = strchr(*s, 'X'); letter; letter = strchr(letter, 'X'))
                *letter = BREAK;
    }
    EXPECT(fclose(file) == 0, "writing");
    free(unit);
    free(source);
    return c;
}

static rules rules_at(const reads_case *c, int length)
{
    rules r = c->rules.rules;
    r.errors = c->percent < 0 ? r.errors : (c->percent * length + 99) / 100;
    return r;
}

/* A record that begins with an ambiguous letter has no prefix. */
static int oracle_overlap(const reads_case *c, int a, int b, int orientation)
{
    const char *suffix = c->reads[a][orientation == 2];
    const char *target = c->reads[b][orientation == 1];
    if (a == b || *target == BREAK || (orientation && !c->rules.rules.both_strands))
        return 0;
    for (int length = (int)strlen(suffix); length >= c->min_length; length--, suffix++)
        if (oracle_prefix(suffix, target, rules_at(c, length)) == length)
            return length;
    return 0;
}

/* Checks that the ranges lie at the right ends and match with exactly the stated errors. */
static int orientation_of(const reads_case *c, const kacs_overlap *o, int a, int b,
                          const int *expected)
{
    const size_t length = o->query_end - o->query_start;
    const size_t prefix = o->target_end - o->target_start;
    for (int n = o->reverse; n < (o->reverse ? ORIENTATIONS : 1); n++) {
        const char *suffix = c->reads[a][n == 2] + o->query_length - length;
        if ((n == 2 ? o->query_start == 0 : o->query_end == o->query_length) &&
            (n == 1 ? o->target_end == o->target_length : o->target_start == 0) &&
            expected[n] == (int)length && o->errors <= rules_at(c, (int)length).errors &&
            oracle_distance(suffix, length, c->reads[b][n == 1], prefix, c->rules.rules.edit) ==
                o->errors)
            return n;
    }
    return -1;
}

static void check_overlaps(const reads_case *c, const kacs_overlaps *overlaps, bool all, int seed)
{
    int expected[READS][READS][ORIENTATIONS];
    int longest[READS] = {0};
    uint64_t count = 0;
    for (int n = 0; n < READS * READS * ORIENTATIONS; n++) {
        int a = n % READS;
        int b = n / READS % READS;
        int orientation = n / READS / READS;
        int length = oracle_overlap(c, a, b, orientation);
        if (all && orientation && oracle_overlap(c, b, a, orientation) + (b < a) > length)
            length = 0;
        expected[a][b][orientation] = length;
        count += length && (all || !longest[a]);
        longest[a] = length > longest[a] ? length : longest[a];
    }
    EXPECT(kacs_overlaps_count(overlaps) == count, "seed %d: the count", seed);
    for (uint64_t n = 0; n < count; n++) {
        kacs_overlap o;
        kacs_overlaps_get(overlaps, n, &o);
        int a = (int)strtol(o.query, NULL, 10);
        int b = (int)strtol(o.target, NULL, 10);
        int orientation = orientation_of(c, &o, a, b, expected[a][b]);
        EXPECT(orientation >= 0 && (all || expected[a][b][orientation] == longest[a]),
               "seed %d: %d onto %d", seed, a, b);
        expected[a][b][orientation] = longest[a] = -1;
    }
}

START_TEST(overlaps_equal_the_oracle)
{
    for (int seed = 0; seed < 70; seed++) {
        reads_case c = make_reads((uint64_t)seed);
        kacs_options options = options_of(&c.rules);
        options.all = _i;
        options.min_length = c.min_length;
        options.error_rate = c.percent / 100.0;
        kacs_genomes *genomes = read_genomes(&options, (const char *[]){"reads.fa", NULL});
        kacs_overlaps *overlaps = NULL;
        EXPECT(kacs_overlaps_compute(genomes, 0, &options, &overlaps, NULL) == KACS_OK, "none");
        check_overlaps(&c, overlaps, _i, seed);
        kacs_overlaps_free(overlaps);
        kacs_genomes_free(genomes);
        for (int n = 0; n < 2 * READS; n++)
            free(c.reads[n / 2][n % 2]);
    }
}

START_TEST(paf_has_its_exact_bytes)
{
    write_file("r.fa", ">a\nGGGGGGACGTTACAGCATCCATGA\n>b\nACGTACAGCATCCTATGACCCCCC\n");
    ck_assert_str_eq(shell_ok("kacs overlaps -m edit --min-length 10 --strand forward r.fa"),
                     "a\t24\t6\t24\t+\tb\t24\t0\t18\t17\t19\t255\tNM:i:2\n");
}

/* Reads of 3,000 letters from both strands of a real genome, with a few errors. */
static void write_tiling_reads(size_t step)
{
    shell_ok("tail -n +2 \"$EXAMPLES\"/mitochondria/mouse.fa | tr -d '\\n' | tr a-z A-Z >genome");
    size_t size = 0;
    char *genome = read_file("genome", &size);
    rng r = {1};
    FILE *file = fopen("reads.fa", "w");
    for (size_t start = 0; start + 3000 <= size; start += step) {
        char *piece = must_copy(genome + start);
        piece[3000] = '\0';
        char *noisy = mutated(&r, piece, DNA, 0.0003, 0.0003);
        char *flipped = reverse_complement(noisy);
        (void)fprintf(file, ">r%zu\n%s\n", start, random_chance(&r, 0.5) ? noisy : flipped);
        free(piece);
        free(noisy);
        free(flipped);
    }
    ck_assert_int_eq(fclose(file), 0);
    free(genome);
}

START_TEST(miniasm_assembles_the_paf_into_one_contig)
{
    write_tiling_reads(200);
    const char *contigs = shell_ok(
        "kacs overlaps --all -m edit --error-rate 0.005 --min-length 500 reads.fa >paf;"
        "miniasm -1 -2 -s 500 -f reads.fa paf | awk '$1 == \"S\" { print (length($3) > 15000) }'");
    ck_assert_str_eq(contigs, "1\n");
}

START_TEST(overlaps_are_the_same_at_any_thread_count)
{
    shell_ok(
        "for start in 1 20 45; do tail -n +2 \"$EXAMPLES\"/mitochondria/mouse.fa | tr -d '\\n' |"
        "  tail -c +$start | fold -w 60; echo; done | awk '{ print \">\" NR; print }' >reads.fa;"
        "for all in '' --all; do kacs overlaps -t 1 $all reads.fa >one; test $(wc -l <one) -gt 800;"
        "  kacs overlaps -t 3 $all reads.fa | cmp - one; done");
}

SUITE("overlaps")
{
    tcase_add_loop_test(tests, overlaps_equal_the_oracle, 0, 2);
    tcase_add_test(tests, paf_has_its_exact_bytes);
    tcase_add_test(tests, miniasm_assembles_the_paf_into_one_contig);
    tcase_add_test(tests, overlaps_are_the_same_at_any_thread_count);
}
