/* Collections without indels, whose true alignment is their letters. */
#include "compare/snps/pair_counts.h"
#include "core/triangle.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

enum {
    LENGTH = 6000,
    MOST_GENOMES = 75,
    CELL = 200 /* letters; a run of N takes a whole one, and no SNP lies near its ends */
};

typedef struct collection {
    size_t count;
    char *letters[MOST_GENOMES]; /* forward, with N */
    kacs_genomes *genomes;       /* every other one as its reverse complement */
    kacs_genomes *reference;
    kacs_options options;
} collection;

static size_t snp_position(rng *r, size_t spacing)
{
    return CELL * random_below(r, LENGTH / CELL) + 20 +
           spacing * random_below(r, (CELL - 40) / spacing);
}

/* Each genome descends from an earlier one. Few positions change, so many have three letters. */
static collection collection_of(uint64_t seed, size_t count, int snps, size_t spacing)
{
    rng r = {seed};
    collection c = {count, .options = on_threads(1 + (int)(seed % 3))};
    char *ancestor = random_letters(&r, DNA, LENGTH);
    char *stranded[MOST_GENOMES];
    for (size_t g = 0; g < count; g++) {
        c.letters[g] = must_copy(g ? c.letters[random_below(&r, g)] : ancestor);
        for (int s = 0; s < snps; s++)
            c.letters[g][snp_position(&r, spacing)] = DNA[random_below(&r, 4)];
    }
    for (size_t g = 0; g < count; g++) {
        stranded[g] = g % 2 ? reverse_complement(c.letters[g]) : must_copy(c.letters[g]);
        for (size_t runs = random_below(&r, 4); runs > 0; runs--) {
            const size_t start = CELL * random_below(&r, LENGTH / CELL);
            memset(c.letters[g] + start, 'N', CELL);
            memset(stranded[g] + (g % 2 ? LENGTH - CELL - start : start), 'N', CELL);
        }
    }
    c.genomes = genomes_of((const char *const *)stranded, count, NULL);
    c.options.reference = c.reference = genomes_of((const char *[]){ancestor}, 1, NULL);
    c.options.distance = KACS_DISTANCE_SNPS;
    c.options.core = 0;
    c.options.no_filter = true;
    for (size_t g = 0; g < count; g++)
        free(stranded[g]);
    free(ancestor);
    return c;
}

static void collection_free(collection *c)
{
    for (size_t g = 0; g < c->count; g++)
        free(c->letters[g]);
    kacs_genomes_free(c->genomes);
    kacs_genomes_free(c->reference);
}

static bool differ(const collection *c, size_t x, size_t y, size_t position)
{
    const char a = c->letters[x][position];
    const char b = c->letters[y][position];
    return a != b && a != 'N' && b != 'N';
}

static const size_t counts[] = {2, 7, 17, 48, MOST_GENOMES};

static void keep_row(void *triangle, size_t row, uint32_t *values, int worker)
{
    (void)worker;
    memcpy((uint32_t *)triangle + kacs_triangle_size(row), values, row * sizeof *values);
}

START_TEST(unfiltered_counts_equal_those_of_the_true_alignment)
{
    collection c = collection_of((uint64_t)_i, counts[_i], 6, 16);
    kacs_matrix *matrix = matrix_of(c.genomes, &c.options);
    double total = 0;
    for (size_t x = 1; x < c.count; x++) {
        for (size_t y = 0; y < x; y++) {
            int differences = 0;
            int sites = 0;
            for (size_t p = 0; p < LENGTH; p++) {
                differences += differ(&c, x, y, p);
                sites += c.letters[x][p] != 'N' && c.letters[y][p] != 'N';
            }
            EXPECT(kacs_matrix_distance(matrix, x, y) == differences &&
                       kacs_matrix_differences(matrix, y, x) == differences &&
                       kacs_matrix_sites(matrix, x, y) == sites,
                   "%zu and %zu: %g on %g, not %d on %d", x, y, kacs_matrix_distance(matrix, x, y),
                   kacs_matrix_sites(matrix, x, y), differences, sites);
            total += differences;
        }
    }
    ck_assert_double_gt(total, 0);
    kacs_matrix_free(matrix);
    collection_free(&c);
}

START_TEST(the_accessors_give_the_true_letters)
{
    collection c = collection_of(7, 20, 150, 1);
    kacs_snps *snps = NULL;
    ck_assert_int_eq(kacs_snps_compute(c.genomes, &c.options, &snps, NULL), KACS_OK);
    const uint64_t count = kacs_snps_count(snps);
    ck_assert(count > 1500 && kacs_snps_core(snps) == LENGTH &&
              strcmp(kacs_snps_reference(snps), "g0") == 0);
    char letters[LENGTH];
    kacs_site site;
    for (size_t g = 0; g < c.count; g++) {
        ck_assert_int_eq(kacs_snps_copy(snps, g, g, count - g, letters, NULL), KACS_OK);
        for (uint64_t s = g; s < count; s++) {
            kacs_snps_site(snps, s, &site);
            EXPECT(letters[s - g] == c.letters[g][site.position], "genome %zu, site %d", g, (int)s);
        }
    }
    kacs_snps_site(snps, count, &site);
    ck_assert_ptr_null(site.record);
    ck_assert_int_eq(kacs_snps_copy(snps, 0, 1, count, letters, NULL), KACS_ERROR_ARGUMENT);
    ck_assert_int_eq(kacs_snps_copy(snps, c.count, 0, 1, letters, NULL), KACS_ERROR_ARGUMENT);
    kacs_snps_free(snps);
    collection_free(&c);
}

/* The second collection has more common sites than a kernel counts in bytes. */
START_TEST(every_kernel_counts_weighted_sites)
{
    collection c = _i ? collection_of(8, 11, 400, 1) : collection_of(9, 50, 6, 16);
    kacs_snps *snps = NULL;
    kacs_context context;
    ck_assert(kacs_snps_compute(c.genomes, &c.options, &snps, NULL) == KACS_OK &&
              kacs_context_start(&context, &(const kacs_options *){NULL}, NULL) == KACS_OK);
    const size_t sites = kacs_snps_count(snps);
    uint8_t weights[LENGTH];

    for (size_t s = 0; s < sites; s++)
        weights[s] = (uint8_t)(s * s % 7 % 4);
    for (size_t g = 0; g < c.count; g++)
        kacs_snps_copy(snps, g, 0, sites, c.letters[g], NULL);
    for (size_t rank = 0; kacs_kernel_available(rank); rank++) {
        uint32_t triangle[MOST_GENOMES * MOST_GENOMES / 2];
        ck_assert(kacs_pair_counts((kacs_pair_counting){{snps, .weights = weights},
                                                        kacs_kernel_available(rank),
                                                        keep_row,
                                                        .data = triangle},
                                   &context));
        for (size_t x = 1; x < c.count; x++) {
            for (size_t y = 0; y < x; y++) {
                uint32_t expected = 0;
                for (size_t s = 0; s < sites; s++)
                    expected += differ(&c, x, y, s) ? weights[s] : 0;
                EXPECT(triangle[kacs_triangle_cell(x, y)] == expected, "kernel %zu: %zu and %zu",
                       rank, x, y);
            }
        }
    }
    ck_assert_uint_gt(sites, _i ? 2000 : 100);

    kacs_snps_free(snps);
    collection_free(&c);
}

static void keep_first(void *firsts, size_t row, uint32_t *values, int worker)
{
    (void)worker;
    memcpy((uint32_t *)firsts + row, values, sizeof *values);
}

/* One leading genome has a way of its own. */
START_TEST(the_counts_with_a_few_leading_genomes_are_the_same)
{
    collection c = collection_of((uint64_t)_i, 30, 60, 4);
    kacs_snps *snps = NULL;
    kacs_context context;
    uint32_t firsts[MOST_GENOMES];
    ck_assert(
        kacs_snps_compute(c.genomes, &c.options, &snps, NULL) == KACS_OK &&
        kacs_context_start(&context, &(const kacs_options *){NULL}, NULL) == KACS_OK &&
        kacs_pair_counts(
            (kacs_pair_counting){
                {.snps = snps}, kacs_kernel_available(0), keep_first, firsts, 1 + (size_t)_i % 2},
            &context));
    for (size_t x = 1; x < c.count; x++) {
        uint32_t expected = 0;
        for (size_t p = 0; p < LENGTH; p++)
            expected += differ(&c, x, 0, p);
        EXPECT(firsts[x] == expected, "genome %zu: %u, not %u", x, firsts[x], expected);
    }
    kacs_snps_free(snps);
    collection_free(&c);
}

SUITE("pair-counts")
{
    tcase_add_loop_test(tests, unfiltered_counts_equal_those_of_the_true_alignment, 0,
                        COUNT(counts));
    tcase_add_test(tests, the_accessors_give_the_true_letters);
    tcase_add_loop_test(tests, every_kernel_counts_weighted_sites, 0, 2);
    tcase_add_loop_test(tests, the_counts_with_a_few_leading_genomes_are_the_same, 0, 6);
}
