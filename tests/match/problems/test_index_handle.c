#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static void expect_oracles_lengths(const kacs_table *table, const pair_case *c, int seed)
{
    const uint64_t count = kacs_table_count(table);
    uint64_t *lengths = must_allocate(count, sizeof *lengths);
    kacs_row *rows = must_allocate(count, sizeof *rows);
    const uint64_t half = count / 2;
    EXPECT(kacs_table_copy_lengths(table, 0, half, lengths, NULL) == KACS_OK &&
               kacs_table_copy_lengths(table, half, count - half, lengths + half, NULL) ==
                   KACS_OK &&
               kacs_table_copy_rows(table, 0, count, rows, NULL) == KACS_OK,
           "seed %d: copying", seed);
    int *expected = oracle_lambda(c->x, c->y, c->rules);
    for (uint64_t n = 0; n < count; n++)
        EXPECT(lengths[n] == rows[n].length && (int)lengths[n] == expected[rows[n].position],
               "seed %d, row %d", seed, (int)n);
    free(expected);
    free(rows);
    free(lengths);
}

/* One index answers under two values of k, for queries of other genomes than its own. */
START_TEST(an_index_gives_the_oracles_values)
{
    for (int seed = 0; seed < 60; seed++) {
        pair_case c = make_case((uint64_t)seed, false);
        kacs_options options = options_of(&c);
        kacs_genomes *indexed = genomes_of((const char *[]){c.y}, 1, &options);
        kacs_genomes *queries = genomes_of((const char *[]){c.y, c.x}, 2, &options);
        kacs_index *index = NULL;
        ck_assert_int_eq(kacs_index_build(indexed, 0, &options, &index, NULL), KACS_OK);
        options.strand = KACS_STRAND_AUTO;
        for (int turn = 0; turn < 2; turn++) {
            options.errors = c.rules.errors = (c.rules.errors + turn) % 6;
            kacs_table *table = NULL;
            uint64_t sums[2];
            EXPECT(kacs_index_lambda(index, queries, 1, &options, &table, NULL) == KACS_OK &&
                       kacs_index_sums(index, queries, 0, 2, &options, sums, NULL) == KACS_OK &&
                       sums[0] == oracle_sum(c.y, c.y, c.rules) &&
                       sums[1] == oracle_sum(c.x, c.y, c.rules),
                   "seed %d", seed);
            expect_oracles_lengths(table, &c, seed);
            kacs_table_free(table);
        }
        kacs_index_free(index);
        kacs_genomes_free(queries);
        kacs_genomes_free(indexed);
        free_case(&c);
    }
}

typedef struct asker {
    const kacs_index *index;
    const kacs_genomes *genomes;
    size_t x;
    kacs_table *lcs;
} asker;

static void *ask(void *context)
{
    asker *a = context;
    kacs_index_lcs(a->index, a->genomes, a->x, NULL, &a->lcs, NULL);
    return NULL;
}

START_TEST(threads_share_an_index_and_its_tables_outlive_it)
{
    kacs_genomes *genomes = read_mitochondria();
    kacs_index *index = NULL;
    ck_assert_int_eq(kacs_index_build(genomes, 3, NULL, &index, NULL), KACS_OK);
    asker askers[3];
    pthread_t threads[3];
    for (size_t x = 0; x < 3; x++) {
        askers[x] = (asker){index, genomes, x, NULL};
        ck_assert_int_eq(pthread_create(&threads[x], NULL, ask, &askers[x]), 0);
    }
    for (size_t x = 0; x < 3; x++)
        pthread_join(threads[x], NULL);
    kacs_index_free(index);
    for (size_t x = 0; x < 3; x++) {
        kacs_table *expected = NULL;
        kacs_row rows[2];
        ck_assert(askers[x].lcs &&
                  kacs_lcs_compute(genomes, x, 3, NULL, &expected, NULL) == KACS_OK);
        kacs_table_row(askers[x].lcs, 0, &rows[0]);
        kacs_table_row(expected, 0, &rows[1]);
        ck_assert(rows[0].length > 30 && rows[0].length == rows[1].length &&
                  rows[0].match_start == rows[1].match_start);
        kacs_table_free(expected);
        kacs_table_free(askers[x].lcs);
    }
    kacs_genomes_free(genomes);
}

START_TEST(queries_that_do_not_fit_the_index_are_refused)
{
    kacs_genomes *dna = genomes_of((const char *[]){"ACGTACGGT"}, 1, NULL);
    kacs_genomes *protein = genomes_of((const char *[]){"MKVLEQFPIL"}, 1, NULL);
    kacs_index *index = NULL;
    kacs_table *table = NULL;
    kacs_options forward = on_threads(1);
    forward.strand = KACS_STRAND_FORWARD;
    uint64_t sums[2];
    ck_assert_int_eq(kacs_index_build(dna, 1, NULL, &index, NULL), KACS_ERROR_ARGUMENT);
    ck_assert_int_eq(kacs_index_build(dna, 0, NULL, &index, NULL), KACS_OK);
    ck_assert_int_eq(kacs_index_lambda(index, protein, 0, NULL, &table, NULL), KACS_ERROR_INPUT);
    ck_assert_int_eq(kacs_index_lambda(index, dna, 0, &forward, &table, NULL), KACS_ERROR_ARGUMENT);
    ck_assert_int_eq(kacs_index_lambda(index, dna, 1, NULL, &table, NULL), KACS_ERROR_ARGUMENT);
    ck_assert_int_eq(kacs_index_sums(index, dna, 0, 2, NULL, sums, NULL), KACS_ERROR_ARGUMENT);
    ck_assert_int_eq(kacs_index_sums(index, dna, 1, 0, NULL, sums, NULL), KACS_OK);
    kacs_index_free(index);
    kacs_genomes_free(protein);
    kacs_genomes_free(dna);
}

SUITE("index-handle")
{
    tcase_add_test(tests, an_index_gives_the_oracles_values);
    tcase_add_test(tests, threads_share_an_index_and_its_tables_outlive_it);
    tcase_add_test(tests, queries_that_do_not_fit_the_index_are_refused);
}
