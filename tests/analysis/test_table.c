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
    free(match);
    free(oriented);
}

static void check_case(int seed, kacs_method method)
{
    pair_case c = make_case((uint64_t)seed, false);
    char *x = write_genome("x", c.x);
    char *y = write_genome("y", c.y);
    kacs_options options = options_of(&c);
    options.method = method;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"x", "y", NULL});
    kacs_table *table = NULL;
    EXPECT(kacs_lambda_compute(genomes, 0, 1, &options, &table, NULL) == KACS_OK, "no table");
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
        check_case(seed, _i ? KACS_METHOD_GREEDY : KACS_METHOD_AUTO);
}

SUITE("table")
{
    tcase_add_loop_test(tests, each_row_has_the_oracles_length_and_a_real_match, 0, 2);
}
