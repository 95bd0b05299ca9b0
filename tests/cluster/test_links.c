/* Genomes with runs of N are close to both sides of a SNP, and must not chain them. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    LENGTH = 8000,
    GENOMES = 24,
    DROPOUT = 400 /* too little to make a genome partial */
};

/* The SNPs lie in the first few amplicons, of which a genome may lack one. */
static kacs_genomes *make_viruses(rng *r)
{
    char *whole[GENOMES] = {random_letters(r, DNA, LENGTH)};
    for (size_t g = 1; g < GENOMES; g++) {
        whole[g] = must_copy(whole[random_below(r, g)]);
        if (random_chance(r, 0.4))
            substitute(whole[g] + DROPOUT + random_below(r, 3 * (size_t)DROPOUT));
    }
    for (size_t g = 0; g < GENOMES; g++)
        if (random_chance(r, 0.5))
            memset(whole[g] + DROPOUT * (1 + random_below(r, 3)), 'N', DROPOUT);
    kacs_genomes *genomes = genomes_of((const char *const *)whole, GENOMES, NULL);
    for (size_t g = 0; g < GENOMES; g++)
        free(whole[g]);
    return genomes;
}

START_TEST(no_two_members_differ_at_a_threshold_of_0)
{
    kacs_genomes *genomes = make_viruses(&(rng){(uint64_t)_i});
    kacs_options options = on_threads(1);
    options.threshold = 0;
    kacs_matrix *matrix = matrix_of(genomes, &options);
    kacs_clusters *clusters = NULL;
    ck_assert_int_eq(kacs_clusters_compute(matrix, &options, &clusters, NULL), KACS_OK);
    ck_assert_uint_lt(kacs_clusters_count(clusters), GENOMES);
    for (size_t x = 0; x < GENOMES; x++) {
        const double nearest =
            kacs_matrix_distance(matrix, x, (size_t)kacs_clusters_nearest(clusters, x));
        for (size_t y = 0; y < GENOMES; y++) {
            const double count = kacs_matrix_distance(matrix, x, y);
            EXPECT(kacs_clusters_number(clusters, x) != kacs_clusters_number(clusters, y) ||
                       count == 0,
                   "seed %d: g%zu and g%zu are %g apart", _i, x, y, count);
            EXPECT(x == y || count >= nearest, "seed %d: g%zu is nearer to g%zu", _i, y, x);
        }
    }
    kacs_clusters_free(clusters);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

START_TEST(whole_genomes_chain_and_a_gap_does_not)
{
    char *genome = random_letters(&(rng){1}, DNA, LENGTH);
    write_records("a.fa", genome);
    plant_snps(genome, 1000, 5, 30);
    if (!_i)
        write_records("between.fa", genome);
    plant_snps(genome, 1150, 5, 30);
    write_records("c.fa", genome);
    memset(genome + 990, 'N', 300);
    if (_i)
        write_records("between.fa", genome);
    ck_assert_str_eq(
        shell_ok("kacs cluster --threshold 5 *.fa | grep '^[ac]' | cut -f 2 | uniq | wc -l"),
        _i ? "2\n" : "1\n");
    free(genome);
}

SUITE("links")
{
    tcase_add_loop_test(tests, no_two_members_differ_at_a_threshold_of_0, 0, 20);
    tcase_add_loop_test(tests, whole_genomes_chain_and_a_gap_does_not, 0, 2);
}
