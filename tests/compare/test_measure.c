/* A distance that the product does not have, to show that a measure needs nothing outside itself.
 */
#include "compare/measure.h"
#include "support/forced.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

static double both_sites(const kacs_comparison *pair)
{
    return kacs_site_count_of(*pair->xy.cell.record).sites +
           kacs_site_count_of(*pair->yx.cell.record).sites;
}

static double uncovered(const kacs_comparison *pair, int replicate)
{
    (void)replicate;
    return 1 -
           both_sites(pair) / (double)(pair->xy.genome->text.length + pair->yx.genome->text.length);
}

static const kacs_measure measure = {&kacs_site_engine, .distance = uncovered};
static const kacs_distance_method gene_content = {"content", KACS_UNIT_SUBSTITUTIONS,
                                                  kacs_measure_fill, .measure = &measure};

START_TEST(a_new_formula_reuses_stored_evidence_and_reaches_every_writer)
{
    shell_ok("kacs dist --distance subs --store s \"$EXAMPLES\"/mitochondria; ls s >before");
    kacs_genomes *genomes = read_mitochondria();
    kacs_options options = on_threads(1);
    options.store = "s";
    kacs_matrix *matrix = NULL;
    kacs_tree *tree = NULL;
    FILE *stream = fopen("out", "w");
    ck_assert(matrix_by(&gene_content, genomes, &options, &matrix, NULL) == KACS_OK &&
              kacs_matrix_write(matrix, KACS_FORMAT_TSV, NULL, stream, NULL) == KACS_OK &&
              kacs_tree_compute(matrix, NULL, &tree, NULL) == KACS_OK &&
              kacs_report_write(tree, NULL, NULL, NULL, stream, NULL) == KACS_OK &&
              fclose(stream) == 0);
    kacs_clusters *clusters = NULL;
    options.threshold = 0.5;
    ck_assert(kacs_clusters_compute(matrix, &options, &clusters, NULL) == KACS_OK &&
              kacs_clusters_count(clusters) == 1);
    kacs_clusters_free(clusters);
    const char *out = shell_ok("ls s | cmp - before; cat out");
    ck_assert_ptr_nonnull(strstr(out, "human\tmouse\t0.1072406450\tNA\tNA\t16571\t16299\n"));
    ck_assert_ptr_nonnull(strstr(out, "joining on substitutions per site"));
    kacs_tree_free(tree);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

START_TEST(the_table_follows_the_public_numbers)
{
    ck_assert_str_eq(kacs_distance_name(KACS_DISTANCE_ACS), "acs");
    ck_assert_str_eq(kacs_distance_name(KACS_DISTANCE_SUBS), "subs");
    ck_assert_str_eq(kacs_distance_name(KACS_DISTANCE_SNPS), "snps");
    ck_assert_str_eq(kacs_distance_name(KACS_DISTANCE_AUTO), "auto");
    ck_assert_ptr_null(kacs_distance_name((kacs_distance)-1));
    for (kacs_distance d = KACS_DISTANCE_ACS; kacs_distance_name(d); d++)
        ck_assert(kacs_method_of(d)->fill && kacs_distance_of(kacs_method_of(d)) == d);
}

START_TEST(what_needs_the_counts_of_sites_refuses_bare_distances)
{
    kacs_genomes *genomes = read_mitochondria();
    kacs_options options = on_threads(1);
    options.distance = KACS_DISTANCE_SUBS;
    options.distances_only = true;
    options.queries = (size_t)_i;
    kacs_matrix *matrix = matrix_of(genomes, &options);
    ck_assert(kacs_matrix_distance(matrix, 0, 1) > 0 && isnan(kacs_matrix_sites(matrix, 0, 1)));
    options.nearest = 1;
    options.threshold = 0.5;
    kacs_clusters *clusters = NULL;
    kacs_error error;
    ck_assert((_i ? kacs_matrix_write(matrix, KACS_FORMAT_TSV, &options, stdout, &error)
                  : kacs_clusters_compute(matrix, &options, &clusters, &error)) ==
              KACS_ERROR_ARGUMENT);
    ck_assert_ptr_nonnull(strstr(error.message, "has its distances only"));
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

SUITE("measure")
{
    tcase_add_loop_test(tests, what_needs_the_counts_of_sites_refuses_bare_distances, 0, 2);
    tcase_add_test(tests, a_new_formula_reuses_stored_evidence_and_reaches_every_writer);
    tcase_add_test(tests, the_table_follows_the_public_numbers);
}
