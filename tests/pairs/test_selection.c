/* A selection of pairs has the values that they have among all, and costs only its own. */
#include "pairs/selection.h"

#include "support/outbreak.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST = 12,
    MANY = 20000
};

static size_t draw_pairs(rng *r, size_t genomes, kacs_genome_pair *pairs, bool listed[MOST][MOST])
{
    const size_t count = random_below(r, 2 * genomes);
    for (size_t n = 0; n < count; n++) {
        const size_t x = random_below(r, genomes);
        const size_t y = (x + 1 + random_below(r, genomes - 1)) % genomes;
        pairs[n] = (kacs_genome_pair){x, y};
        listed[x][y] = listed[y][x] = true;
    }
    return count;
}

START_TEST(pairs_are_numbered_in_turn_by_their_later_genome)
{
    rng r = {(uint64_t)_i};
    const size_t genomes = 2 + random_below(&r, MOST - 1);
    kacs_selection s = {genomes, .queries = _i % 3 == 1 ? 1 + random_below(&r, genomes - 1) : 0};
    kacs_genome_pair pairs[2 * MOST];
    bool listed[MOST][MOST] = {{false}};
    if (_i % 3 == 2)
        ck_assert(kacs_selection_list(&s, pairs, draw_pairs(&r, genomes, pairs, listed), NULL) ==
                  KACS_OK);
    size_t next = 0;
    for (size_t x = 0; x < genomes; x++) {
        ck_assert_uint_eq(kacs_selection_pairs(&s, x), next);
        for (size_t y = 0; y < x; y++) {
            const bool selected =
                s.partners ? listed[x][y] : !s.queries || (y < s.queries && x >= s.queries);
            const size_t number = selected ? next++ : KACS_NOT_SELECTED;
            EXPECT(kacs_selection_find(&s, x, y) == number &&
                       kacs_selection_find(&s, y, x) == number,
                   "seed %d: %zu and %zu", _i, x, y);
        }
    }
    ck_assert_uint_eq(kacs_selection_count(&s), next);
    kacs_selection_free(&s);
}

static bool agree(double value, double expected)
{
    return value == expected || (isnan(value) && isnan(expected));
}

static void expect_part_of(const kacs_matrix *part, const kacs_matrix *all, bool listed[MOST][MOST])
{
    double (*const columns[])(const kacs_matrix *, size_t, size_t) = {
        kacs_matrix_distance, kacs_matrix_acs, kacs_matrix_differences, kacs_matrix_sites,
        kacs_matrix_covered,  kacs_matrix_ani, kacs_matrix_aai,         NULL};
    for (size_t x = 0; x < ISOLATES; x++) {
        for (size_t y = 0; y < ISOLATES; y++) {
            for (size_t c = 0; x != y && columns[c]; c++)
                EXPECT(agree(columns[c](part, x, y), listed[x][y] ? columns[c](all, x, y) : NAN),
                       "column %zu of %zu and %zu", c, x, y);
            ck_assert(!listed[x][y] ||
                      kacs_matrix_replicate(part, 1, x, y) == kacs_matrix_replicate(all, 1, x, y));
        }
    }
}

static const struct {
    kacs_distance distance;
    bool translate;
    kacs_unit unit;
} methods[] = {{KACS_DISTANCE_ACS, false, KACS_UNIT_ACS},
               {KACS_DISTANCE_SUBS, false, KACS_UNIT_SUBSTITUTIONS},
               {KACS_DISTANCE_SUBS, true, KACS_UNIT_PROTEIN_SUBSTITUTIONS},
               {KACS_DISTANCE_SNPS, false, KACS_UNIT_SNPS}};

START_TEST(every_method_fills_a_list_as_it_fills_all_pairs)
{
    outbreak o = outbreak_create();
    kacs_genomes *genomes = genomes_of((const char *const *)o.isolates, ISOLATES, NULL);
    kacs_options options = on_threads(2);
    options.distance = methods[_i].distance;
    options.translate = methods[_i].translate;
    options.bootstrap = 2;
    kacs_matrix *all = matrix_of(genomes, &options);
    ck_assert_int_eq(kacs_matrix_unit(all), methods[_i].unit);

    kacs_genome_pair pairs[2 * MOST];
    bool listed[MOST][MOST] = {{false}};
    options.pairs = pairs;
    while (options.pair_count < 4)
        options.pair_count = draw_pairs(&o.r, ISOLATES, pairs, memset(listed, 0, sizeof listed));
    options.store = "store";
    options.shards = 2;
    for (options.shard = 1; options.shard <= options.shards; options.shard++)
        kacs_matrix_free(matrix_of(genomes, &options));
    options.shard = options.shards = 0;
    kacs_forecast forecast;
    ck_assert(kacs_matrix_forecast(genomes, &options, &forecast, NULL) == KACS_OK);
    ck_assert((forecast.pairs == 0) == (options.distance != KACS_DISTANCE_SNPS));
    kacs_matrix *part = matrix_of(genomes, &options);
    expect_part_of(part, all, listed);

    kacs_matrix_free(part);
    kacs_matrix_free(all);
    kacs_genomes_free(genomes);
    outbreak_free(&o);
}

/* All their pairs would take 4 GB. */
START_TEST(a_sparse_list_fits_where_all_pairs_do_not)
{
    rng r = {1};
    FILE *file = fopen("many.fa", "w");
    kacs_genome_pair *pairs = must_allocate(MANY, sizeof *pairs);
    for (size_t g = 0; g < MANY; g++) {
        char *bases = random_letters(&r, "ACGT", 60);
        (void)fprintf(file, ">g%zu\n%s\n", g, bases);
        free(bases);
        pairs[g] = (kacs_genome_pair){g, (g + MANY / 3) % MANY};
    }
    ck_assert_int_eq(fclose(file), 0);
    kacs_options options = on_threads(1);
    options.records = true;
    options.errors = 0;
    options.max_memory = 100 << 20;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"many.fa", NULL});
    kacs_matrix *matrix = NULL;
    ck_assert_int_eq(kacs_matrix_compute(genomes, &options, &matrix, NULL), KACS_ERROR_MEMORY);
    options.pairs = pairs;
    options.pair_count = MANY / 10;
    matrix = matrix_of(genomes, &options);
    file = fopen("out", "w");
    ck_assert(kacs_matrix_write(matrix, KACS_FORMAT_TSV, NULL, file, NULL) == KACS_OK &&
              fclose(file) == 0);
    ck_assert_str_eq(shell_ok("wc -l <out; sed -n 2p out | cut -f 1,2"), "2001\ng0\tg6666\n");
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
    free(pairs);
}

START_TEST(a_list_must_name_two_genomes_of_the_run)
{
    kacs_genomes *genomes = genomes_of((const char *[]){"ACGTACGGT", "TTACGACGGA"}, 2, NULL);
    kacs_options options = on_threads(1);
    options.pairs = &(kacs_genome_pair){1, (size_t)_i + 1};
    options.pair_count = 1;
    kacs_matrix *matrix = NULL;
    ck_assert(kacs_matrix_compute(genomes, &options, &matrix, NULL) == KACS_ERROR_ARGUMENT &&
              !matrix);
    kacs_genomes_free(genomes);
}

SUITE("selection")
{
    tcase_add_loop_test(tests, pairs_are_numbered_in_turn_by_their_later_genome, 0, 30);
    tcase_add_loop_test(tests, every_method_fills_a_list_as_it_fills_all_pairs, 0,
                        sizeof methods / sizeof *methods);
    tcase_add_test(tests, a_sparse_list_fits_where_all_pairs_do_not);
    tcase_add_loop_test(tests, a_list_must_name_two_genomes_of_the_run, 0, 2);
}
