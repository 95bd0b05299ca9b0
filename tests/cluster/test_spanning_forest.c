#include "cluster/spanning_forest.h"
#include "core/components.h"
#include "support/pitfalls.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST = 16 /* genomes */
};

/* As the report does it: the links within the threshold make sets, and a genome that is then alone
 * or bad takes its attachment. Each edge joins two sets, so they are the clusters if none leaves
 * its cluster and their number is right. */
static void expect_clusters(const kacs_matrix *matrix, const kacs_link *links, double threshold)
{
    kacs_options options = on_threads(1);
    options.threshold = threshold;
    kacs_clusters *clusters = NULL;
    ck_assert_int_eq(kacs_clusters_compute(matrix, &options, &clusters, NULL), KACS_OK);
    uint32_t parents[MOST];
    bool is_linked[MOST] = {false};
    kacs_components_init(parents, matrix->count);
    size_t sets = matrix->count;
    for (const kacs_link *link = links; link < links + 2 * matrix->count; link++) {
        const bool is_attachment = link >= links + matrix->count;
        if (link->distance > threshold ||
            (is_attachment && is_linked[link->taxon] &&
             kacs_clusters_status(clusters, link->taxon) == KACS_SAMPLE_OK))
            continue;
        if (!is_attachment)
            is_linked[link->taxon] = is_linked[link->other] = true;
        sets -= kacs_component_of(parents, link->taxon) != kacs_component_of(parents, link->other);
        kacs_components_join(parents, link->taxon, link->other);
        ck_assert_uint_eq(kacs_clusters_number(clusters, link->taxon),
                          kacs_clusters_number(clusters, link->other));
    }
    ck_assert_uint_eq(sets, kacs_clusters_count(clusters));
    kacs_clusters_free(clusters);
}

static const char *const folders[] = {"groups", "dirty", "plasmid", "halves"};

START_TEST(the_links_give_the_clusters_of_every_threshold)
{
    write_pitfalls();
    kacs_options options = on_threads(1);
    options.distance = KACS_DISTANCE_SUBS;
    options.check_samples = true;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){folders[_i], NULL});
    kacs_matrix *matrix = matrix_of(genomes, &options);
    kacs_context context;
    ck_assert_int_eq(kacs_context_start(&context, &(const kacs_options *){&options}, NULL),
                     KACS_OK);
    kacs_link *links = kacs_spanning_forest(matrix, &context);
    expect_clusters(matrix, links, 0.99);
    for (const kacs_link *link = links; link < links + 2 * matrix->count; link++) {
        if (isinf(link->distance))
            continue;
        expect_clusters(matrix, links, link->distance);
        expect_clusters(matrix, links, nextafter(link->distance, 0));
    }
    free(links);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

SUITE("spanning-forest")
{
    tcase_add_loop_test(tests, the_links_give_the_clusters_of_every_threshold, 0, COUNT(folders));
}
