#include "match/problems/sieve.h"
#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    READS = 40
};

static char *flanked_repeat(rng *r, const char *alphabet, size_t flank, bool indels)
{
    char *read = joined(
        random_letters(r, alphabet, 1 + random_below(r, flank)),
        joined(tandem_repeat("CA", 30), random_letters(r, alphabet, random_below(r, flank))));
    char *noisy = mutated(r, read, alphabet, 0.01, indels ? 0.01 : 0);
    free(read);
    return noisy;
}

static bool overlaps_another(char *const *reads, int count, int own, size_t offset, rules r)
{
    const char *suffix = reads[own] + offset;
    for (int n = 0; n < count; n++)
        if (n != own && oracle_prefix(suffix, reads[n], r) == (int)strlen(suffix))
            return true;
    return false;
}

/* The suffixes come by their offsets, so that neighbours share some fronts and not others. */
static void check_suffixes(kacs_prefix_walk *walk, char *const *reads, rules r)
{
    for (size_t offset = 0; offset < 40; offset += 3) {
        for (int n = 0; n < READS; n++) {
            kacs_walk_query query = {kacs_text_segment(walk->text, (size_t)n), (uint32_t)n,
                                     r.errors,
                                     kacs_text_segment(walk->text, (size_t)n / 2).start + 1};
            query.letters.start += (int64_t)offset;
            if (query.letters.start >= query.letters.end)
                continue;
            query.later = n % 3 ? query.later : query.letters.start;
            EXPECT(kacs_prefix_walk_refutes(walk, &query) !=
                       overlaps_another(reads, READS, n, offset, r),
                   "read %d from %d", n, (int)offset);
        }
    }
}

START_TEST(the_walk_refutes_what_the_oracle_does)
{
    rng r = {(uint64_t)_i};
    const bool protein = _i % 5 == 4;
    const rules allowed = {(int[]){0, 1, 2, 3, KACS_WALK_MOST_ERRORS, 2}[_i / 2], .edit = _i % 2};
    char *reads[READS];
    char *all = must_copy("");
    for (int n = 0; n < READS; n++) {
        reads[n] = flanked_repeat(&r, protein ? PROTEIN : DNA, 4 + 2 * (size_t)allowed.errors,
                                  allowed.edit);
        all = joined(joined(all, must_copy(reads[n])), must_copy((char[]){BREAK, '\0'}));
    }
    kacs_genome genome = genome_of(all, protein);
    const kacs_text *text = &genome.text;
    kacs_target targets[READS];
    for (uint32_t n = 0; n < READS; n++)
        targets[n] = (kacs_target){kacs_text_word(text, text->bounds[n]), text->bounds[n],
                                   text->bounds[n + 1], n};
    kacs_targets_sort(text, targets, READS);
    const int most = (int)kacs_min(allowed.errors + _i % 3 / 2, KACS_WALK_MOST_ERRORS);
    kacs_prefix_walk walk = {text,
                             targets,
                             READS,
                             most,
                             allowed.edit ? most : 0,
                             INT64_MAX,
                             .progress = {quiet_context(), 0}};
    check_suffixes(&walk, reads, allowed);
    kacs_prefix_walk_free(&walk);
    kacs_genome_free(&genome);
    free(all);
    for (int n = 0; n < READS; n++)
        free(reads[n]);
}

static int longest_overlap(char *const *reads, char *const *targets, int count, int own, rules r)
{
    const int length = (int)strlen(reads[own]);
    for (int offset = 0; length - offset >= 20; offset++)
        for (int n = 0; n < count; n++)
            if (n != own && oracle_prefix(reads[own] + offset, targets[n], r) == length - offset)
                return length - offset;
    return 0;
}

/* So many reads with one repeat that most are put off and sifted. */
START_TEST(sifted_overlaps_equal_the_oracle)
{
    enum {
        MANY = 200,
        CHECKED = 10 /* one read in so many */
    };
    rng r = {(uint64_t)_i};
    const pair_case c = {.rules = {1 + _i / 2, _i % 2, .both_strands = true}};
    char *reads[2][MANY];
    FILE *file = fopen("reads.fa", "w");
    for (int n = 0; n < MANY; n++) {
        const int strand = n % 7 == 0;
        reads[strand][n] = flanked_repeat(&r, DNA, 14, c.rules.edit);
        reads[!strand][n] = reverse_complement(reads[strand][n]);
        (void)fprintf(file, ">%d\n%s\n", n, reads[0][n]);
    }
    ck_assert_int_eq(fclose(file), 0);
    kacs_options options = options_of(&c);
    options.threads = 2;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"reads.fa", NULL});
    kacs_overlaps *overlaps = NULL;
    ck_assert_int_eq(kacs_overlaps_compute(genomes, 0, &options, &overlaps, NULL), KACS_OK);
    int found[MANY] = {0};
    for (uint64_t n = 0; n < kacs_overlaps_count(overlaps); n++) {
        kacs_overlap o;
        kacs_overlaps_get(overlaps, n, &o);
        found[strtol(o.query, NULL, 10)] = (int)(o.query_end - o.query_start);
    }
    for (int n = 0; n < MANY; n += CHECKED) {
        int64_t longest = 0;
        for (int strands = 0; strands < 3; strands++)
            longest = kacs_max(
                longest, longest_overlap(reads[strands / 2], reads[strands % 2], MANY, n, c.rules));
        EXPECT(found[n] == longest, "read %d", n);
    }
    kacs_overlaps_free(overlaps);
    kacs_genomes_free(genomes);
    for (int n = 0; n < 2 * MANY; n++)
        free(reads[n % 2][n / 2]);
}

SUITE("prefix-walk")
{
    tcase_add_loop_test(tests, the_walk_refutes_what_the_oracle_does, 0, 12);
    tcase_add_loop_test(tests, sifted_overlaps_equal_the_oracle, 0, 3);
}
