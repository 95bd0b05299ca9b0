/* The position table through the public functions: each row names a real match. */
#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* Where record "rN" of write_records starts in its string. */
static size_t record_offset(const char *letters, const char *record)
{
    const char *start = letters;
    for (long n = strtol(record + 1, NULL, 10); n > 0; n--)
        start = strchr(start, BREAK) + 1;
    return (size_t)(start - letters);
}

/* Half of the breaks become X, which ends a segment but not a record. */
static char *write_genome(const char *path, const char *letters)
{
    char *written = must_copy(letters);
    for (size_t i = 0; written[i]; i++)
        if (written[i] == BREAK && i % 2)
            written[i] = 'X';
    write_records(path, written);
    return written;
}

static void check_match(const pair_case *c, const char *y, size_t i, const kacs_row *row, int seed)
{
    size_t start = record_offset(y, row->match_record) + row->match_start;
    size_t length = row->match_end - row->match_start;
    EXPECT(start + length <= strlen(y), "seed %d: a match lies outside y", seed);
    char *match = must_copy(c->y + start);
    match[length] = '\0';
    char *oriented = row->reverse ? reverse_complement(match) : must_copy(match);
    EXPECT(!strchr(match, BREAK) && (c->rules.both_strands || !row->reverse) &&
               oracle_distance(c->x + i, row->length, oriented, length, c->rules.edit) <=
                   c->rules.errors,
           "seed %d: position %zu has no match there", seed, i);
    EXPECT(row->reverse || !oracle_excludes(c->x, i, start, c->rules), "seed %d: excluded", seed);
    free(match);
    free(oriented);
}

/* Straight from the definition. */
static void check_mappability(const char *x, const int *plcp, const kacs_table *table, int seed)
{
    kacs_mappability *mappability = NULL;
    EXPECT(kacs_mappability_compute(table, &mappability, NULL) == KACS_OK, "no mappability");
    const size_t n = strlen(x);
    uint64_t mu = 1;
    for (size_t length = 1; length <= n; length++) {
        uint64_t unique = 0;
        for (size_t i = 0; i < n; i++)
            unique += length > (size_t)plcp[i] && length <= strcspn(x + i, (char[]){BREAK, '\0'});
        for (; mu <= unique; mu++)
            EXPECT(kacs_mappability_length(mappability, mu) == length, "seed %d: mu", seed);
    }
    EXPECT(kacs_mappability_length(mappability, mu) == 0, "seed %d: past the last mu", seed);
    kacs_mappability_free(mappability);
}

/* The rows of the alignment spell the two strings, and differ in no more than the errors. */
static void check_alignment(const pair_case *c, const kacs_table *table, size_t i, int seed)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    EXPECT(kacs_table_write_alignment(table, 0, stream, NULL) == KACS_OK && fclose(stream) == 0,
           "writing");
    kacs_row row;
    kacs_table_row(table, 0, &row);
    size_t used[2] = {0, 0};
    int errors = 0;
    for (const char *x = strchr(text, 'X'); x; x = strchr(x, 'X')) {
        const char *y = strstr(x, "\nY") + 14;
        for (x += 13; *x != '\n'; x++, y++) {
            EXPECT(*x == '-' || *x == c->x[i + used[0]], "seed %d: a letter", seed);
            errors += *x != *y;
            used[0] += *x != '-';
            used[1] += *y != '-';
        }
    }
    EXPECT(errors <= c->rules.errors && used[0] == row.length &&
               used[1] == row.match_end - row.match_start,
           "seed %d: the alignment", seed);
    free(text);
}

static void check_lcs(const pair_case *c, const char *y, const kacs_genomes *genomes,
                      const int *lambda, int seed)
{
    size_t best = 0;
    for (size_t i = 0; c->x[i]; i++)
        best = lambda[i] > lambda[best] ? i : best;
    kacs_options options = options_of(c);
    kacs_table *table = NULL;
    EXPECT(kacs_lcs_compute(genomes, 0, 1, &options, &table, NULL) == KACS_OK, "no table");
    kacs_row row;
    kacs_table_row(table, 0, &row);
    EXPECT(kacs_table_count(table) == 1 && row.length == (uint64_t)lambda[best], "seed %d: lcs",
           seed);
    if (row.match_record)
        check_match(c, y, best, &row, seed);
    check_alignment(c, table, best, seed);
    kacs_table_free(table);
}

static void check_case(int seed, kacs_method method, bool self)
{
    pair_case c = make_case((uint64_t)seed, self);
    char *x = write_genome("x", c.x);
    char *y = write_genome("y", c.y);
    kacs_options options = options_of(&c);
    options.method = method;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"x", "y", NULL});
    kacs_table *table = NULL;
    EXPECT((self ? kacs_plcp_compute(genomes, 0, &options, &table, NULL)
                 : kacs_lambda_compute(genomes, 0, 1, &options, &table, NULL)) == KACS_OK,
           "no table");
    int *expected = oracle_lambda(c.x, c.y, c.rules);
    uint64_t index = 0;
    for (size_t i = 0; c.x[i]; i++) {
        if (c.x[i] == BREAK)
            continue;
        kacs_row row;
        kacs_table_row(table, index++, &row);
        EXPECT(record_offset(x, row.record) + row.position == i, "seed %d: a position", seed);
        EXPECT(method == KACS_METHOD_GREEDY || row.length == (uint64_t)expected[i],
               "seed %d: a length", seed);
        EXPECT(!row.match_record == !row.length, "seed %d: a missing place", seed);
        if (row.match_record)
            check_match(&c, y, i, &row, seed);
    }
    EXPECT(index == kacs_table_count(table), "seed %d: the count", seed);
    if (self)
        check_mappability(c.x, expected, table, seed);
    else if (method == KACS_METHOD_AUTO)
        check_lcs(&c, y, genomes, expected, seed);
    free(expected);
    free(x);
    free(y);
    kacs_table_free(table);
    kacs_genomes_free(genomes);
    free_case(&c);
}

START_TEST(each_row_has_the_oracles_length_and_a_real_match)
{
    for (int seed = 0; seed < 200; seed++)
        check_case(seed, _i == 1 ? KACS_METHOD_GREEDY : KACS_METHOD_AUTO, _i == 2);
}

#define HUMAN " \"$EXAMPLES\"/mitochondria/human.fa "

/* By brute force. */
static const struct {
    const char *options;
    const char *sum;
} plcp_sums[] = {{"-k 1", "165640\n"},
                 {"-k 2", "204045\n"},
                 {"-k 3", "240170\n"},
                 {"-k 1 -m edit", "173170\n"},
                 {"-k 2 -m edit", "219362\n"}};

START_TEST(plcp_of_a_real_genome_has_the_known_sum)
{
    const outcome *o =
        shell("kacs plcp --strand forward %s" HUMAN "| awk '{ sum += $3 } END { print sum }'",
              plcp_sums[_i].options);
    ck_assert_str_eq(o->out, plcp_sums[_i].sum);
}

START_TEST(places_are_the_same_at_any_thread_count)
{
    shell_ok("for run in plcp \"lcs $EXAMPLES/mitochondria/fugu.fa\"; do"
             "  kacs $run -m edit -t 1" HUMAN ">one; kacs $run -m edit -t 3" HUMAN
             "| cmp - one; done");
}

START_TEST(tracks_have_their_exact_bytes)
{
    write_file("x.fa", ">a\nACGTACGGNGG\n>b\nTTA\n");
    ck_assert_str_eq(
        shell_ok("kacs plcp -k 0 --strand forward -f bedgraph x.fa | tr '\\t\\n' ' ,'"),
        "a 0 1 3,a 1 2 2,a 2 3 1,a 3 4 2,a 4 5 3,a 5 7 2,a 7 8 1,a 9 10 2,a 10 11 1,"
        "b 0 1 1,b 1 2 2,b 2 3 1,");
    ck_assert_str_eq(shell_ok("kacs mappability -k 0 --strand forward --length 3 x.fa"),
                     "a\t1\t6\na\t5\t8\nb\t0\t3\n");
    ck_assert_str_eq(shell_ok("kacs mappability -k 0 --strand forward --mu 5,2,6 x.fa"),
                     "mu\tlength\n5\t3\n2\t2\n6\tnone\n");
}

/* The starts that bedtools finds unique in the bedGraph are those of the BED regions. */
START_TEST(bedtools_reads_both_tracks)
{
    shell_ok(
        "kacs plcp -f bedgraph" HUMAN ">graph; kacs mappability --length 14" HUMAN ">bed;"
        "awk '$4 < 14 && $2 <= 16571 - 14' graph | bedtools merge -i - | head -n -1 >starts;"
        "bedtools sort -i bed | awk -v OFS='\\t' '{ $3 -= 13; print }' | head -n -1 | cmp - starts;"
        "test $(wc -l <starts) -gt 100");
}

START_TEST(lcs_shows_its_alignment)
{
    write_file("x.fa", ">x\nGGGGACGTTACAGGATC\n");
    write_file("y.fa", ">y\nNNGATCCTGTACGTNN\n");
    ck_assert_str_eq(shell_ok("kacs lcs -k 1 -m edit --alignment x.fa y.fa | tail -n +2"),
                     "x\t4\t13\ty\t2\t14\t-\n\n"
                     "X          4 ACGTTACAGGATC\n"
                     "             |||| ||||||||\n"
                     "Y         13 ACGT-ACAGGATC\n");
}

SUITE("table")
{
    tcase_add_loop_test(tests, each_row_has_the_oracles_length_and_a_real_match, 0, 3);
    tcase_add_loop_test(tests, plcp_of_a_real_genome_has_the_known_sum, 0, COUNT(plcp_sums));
    tcase_add_test(tests, places_are_the_same_at_any_thread_count);
    tcase_add_test(tests, tracks_have_their_exact_bytes);
    tcase_add_test(tests, bedtools_reads_both_tracks);
    tcase_add_test(tests, lcs_shows_its_alignment);
}
