/* Whatever computes only the pairs that can matter, against all pairs. */
#include "pairs/matrix.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    GENOMES = 40,
    LENGTH = 12000,
    SEEDS = 6
};

/* Each genome is new, or descends from an earlier one over any distance up to `most`. A quarter of
 * some is foreign, and those are in contigs. */
static kacs_genomes *random_collection(uint64_t seed, double most)
{
    rng r = {seed};
    char *letters[GENOMES];
    char *texts[GENOMES];
    for (size_t g = 0; g < GENOMES; g++) {
        const double distance = most / (double)(1 << random_below(&r, 7));
        letters[g] = g % 10 == 0 ? random_letters(&r, DNA, LENGTH >> random_below(&r, 3))
                                 : evolved(&r, letters[random_below(&r, g)], distance, true);
        texts[g] = random_chance(&r, 0.15)  ? made_messy(&r, letters[g])
                   : random_chance(&r, 0.5) ? reverse_complement(letters[g])
                                            : must_copy(letters[g]);
    }
    kacs_genomes *genomes = genomes_of((const char *const *)texts, GENOMES, NULL);
    for (size_t g = 0; g < GENOMES; g++) {
        free(letters[g]);
        free(texts[g]);
    }
    return genomes;
}

static char *table_of(const kacs_genomes *genomes, kacs_options options, bool screen)
{
    options.screen = screen;
    kacs_matrix *matrix = matrix_of(genomes, &options);
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    ck_assert(kacs_matrix_write(matrix, KACS_FORMAT_TSV, &options, stream, NULL) == KACS_OK &&
              fclose(stream) == 0);
    kacs_matrix_free(matrix);
    return text;
}

static const struct {
    double max_distance;
    size_t queries;
    int nearest;
    kacs_distance distance;
} tables[] = {{0.002, 0, 0, KACS_DISTANCE_SUBS}, {0.05, 0, 0, KACS_DISTANCE_SUBS},
              {0.02, 10, 0, KACS_DISTANCE_SUBS}, {-1, 10, 1, KACS_DISTANCE_SUBS},
              {-1, 10, 4, KACS_DISTANCE_SUBS},   {30, 0, 0, KACS_DISTANCE_SNPS}};

START_TEST(a_screened_table_has_the_same_rows)
{
    kacs_genomes *genomes = random_collection((uint64_t)_i, 0.1);
    for (int t = 0; t < COUNT(tables); t++) {
        kacs_options options = on_threads(1 + _i % 2);
        options.distance = tables[t].distance;
        options.max_distance = tables[t].max_distance;
        options.queries = tables[t].queries;
        options.nearest = tables[t].nearest;
        char *all = table_of(genomes, options, false);
        char *screened = table_of(genomes, options, true);
        EXPECT(strstr(all, "\ng") && strcmp(all, screened) == 0, "table %d:\n%.1500s\n%.1500s", t,
               all, screened);
        free(all);
        free(screened);
    }
    kacs_genomes_free(genomes);
}

static bool is_link(const kacs_matrix *matrix, size_t x, size_t y, double ani)
{
    const double shorter = (double)(kacs_matrix_length(matrix, x) < kacs_matrix_length(matrix, y)
                                        ? kacs_matrix_length(matrix, x)
                                        : kacs_matrix_length(matrix, y));
    return kacs_matrix_ani(matrix, x, y) >= ani && 2 * kacs_matrix_sites(matrix, x, y) >= shorter;
}

static void expect_representatives(const kacs_clusters *found, const kacs_matrix *all, double ani)
{
    for (size_t x = 0; x < GENOMES; x++) {
        const size_t own =
            (size_t)kacs_clusters_representative(found, kacs_clusters_number(found, x));
        EXPECT(own == x || is_link(all, x, own, ani), "%zu is far from %zu", x, own);
        for (size_t n = 1; own == x && n <= kacs_clusters_count(found); n++) {
            const size_t other = (size_t)kacs_clusters_representative(found, n);
            EXPECT(other == x || !is_link(all, x, other, ani), "%zu is near %zu", x, other);
        }
    }
}

static void expect_same_clusters(const kacs_clusters *found, const kacs_matrix *all,
                                 const kacs_options *options)
{
    kacs_clusters *expected = NULL;
    ck_assert_int_eq(kacs_clusters_compute(all, options, &expected, NULL), KACS_OK);
    for (size_t x = 0; x < GENOMES; x++)
        EXPECT(kacs_clusters_number(found, x) == kacs_clusters_number(expected, x) &&
                   (options->distance == KACS_DISTANCE_SUBS ||
                    kacs_clusters_nearest(found, x) == kacs_clusters_nearest(expected, x)),
               "linkage %d: genome %zu", options->linkage, x);
    kacs_clusters_free(expected);
}

START_TEST(clusters_by_ani_are_those_of_all_pairs)
{
    kacs_genomes *genomes = random_collection((uint64_t)_i + SEEDS, 0.1);
    kacs_options options = on_threads(1 + _i % 2);
    options.distance = KACS_DISTANCE_SUBS;
    options.ani = (const double[]){90, 95, 99.5}[_i % 3];
    kacs_matrix *all = matrix_of(genomes, &options);
    const kacs_linkage linkages[] = {KACS_LINKAGE_SINGLE, KACS_LINKAGE_COMPLETE,
                                     KACS_LINKAGE_AVERAGE, KACS_LINKAGE_DEFAULT};
    for (int n = 0; n < COUNT(linkages); n++) {
        options.linkage = linkages[n];
        kacs_clusters *found = NULL;
        ck_assert_int_eq(kacs_clusters_find(genomes, &options, &found, NULL), KACS_OK);
        ck_assert(kacs_clusters_count(found) > 3 && kacs_clusters_count(found) < GENOMES);
        if (linkages[n] == KACS_LINKAGE_DEFAULT)
            expect_representatives(found, all, options.ani);
        else
            expect_same_clusters(found, all, &options);
        kacs_clusters_free(found);
    }
    kacs_matrix_free(all);
    kacs_genomes_free(genomes);
}

START_TEST(clusters_by_snps_are_those_of_all_pairs)
{
    kacs_genomes *genomes = random_collection((uint64_t)_i, 0.005);
    kacs_options options = on_threads(1 + _i % 2);
    options.distance = KACS_DISTANCE_SNPS;
    options.threshold = 2 << _i;
    kacs_matrix *all = matrix_of(genomes, &options);
    for (int linkage = KACS_LINKAGE_SINGLE; linkage <= KACS_LINKAGE_AVERAGE; linkage++) {
        options.linkage = (kacs_linkage)linkage;
        kacs_clusters *found = NULL;
        ck_assert_int_eq(kacs_clusters_find(genomes, &options, &found, NULL), KACS_OK);
        expect_same_clusters(found, all, &options);
        kacs_clusters_free(found);
    }
    kacs_matrix_free(all);
    kacs_genomes_free(genomes);
}

START_TEST(genomes_of_different_species_are_not_aligned)
{
    rng r = {1};
    shell_ok("mkdir g");
    for (int species = 0; species < 20; species++) {
        char *genome = random_letters(&r, DNA, LENGTH);
        char *relative = evolved(&r, genome, 0.01, true);
        write_records((char[]){'g', '/', (char)('a' + species), '1', '.', 'f', 'a', '\0'}, genome);
        write_records((char[]){'g', '/', (char)('a' + species), '2', '.', 'f', 'a', '\0'},
                      relative);
        free(genome);
        free(relative);
    }
    const outcome *o =
        shell("kacs %s -v g 2>&1 >out | sed -n 's/.* \\([0-9]*\\) pairs to compute.*/\\1/p' |"
              "awk '{ sum += $1 } END { print sum }'",
              _i ? "cluster --ani 95" : "dist --distance subs --max-distance 0.05");
    ck_assert_str_eq(o->out, "20\n");
}

SUITE("screen")
{
    tcase_add_loop_test(tests, a_screened_table_has_the_same_rows, 0, SEEDS);
    tcase_add_loop_test(tests, clusters_by_ani_are_those_of_all_pairs, 0, SEEDS);
    tcase_add_loop_test(tests, clusters_by_snps_are_those_of_all_pairs, 0, SEEDS);
    tcase_add_loop_test(tests, genomes_of_different_species_are_not_aligned, 0, 2);
}
