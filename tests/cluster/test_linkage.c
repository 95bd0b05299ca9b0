/* The three linkages against the textbook, on matrices that are full of ties. */
#include "pairs/matrix.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST = 400,
    MOST_NAIVE = 30
};

/* Points of a grid, at their Manhattan distances. Point p is named by its number, so the names sort
 * as the points do. The matrix has them in a shuffled order. */
typedef struct grid {
    kacs_matrix matrix;
    int points[MOST][2];
    size_t point_of[MOST]; /* by taxon */
    size_t uninformed;     /* a point, or MOST */
    char texts[MOST][8];
    char *names[MOST];
    kacs_verdict verdicts[MOST];
    uint32_t snps[MOST * MOST / 2];
} grid;

static double between(const grid *g, size_t p, size_t q)
{
    return abs(g->points[p][0] - g->points[q][0]) + abs(g->points[p][1] - g->points[q][1]);
}

static const kacs_column NO_COLUMNS[] = {KACS_COLUMN_END};

static void make_grid(grid *g, rng *r, size_t count, size_t side)
{
    *g = (grid){.matrix = {{.genomes = count},
                           .unit = KACS_UNIT_SNPS,
                           .columns = NO_COLUMNS,
                           .count = count,
                           .names = g->names,
                           .verdicts = g->verdicts,
                           .snps = g->snps},
                .uninformed = random_chance(r, 0.3) ? random_below(r, count) : MOST};
    for (size_t p = 0; p < count; p++) {
        g->points[p][0] = (int)random_below(r, side);
        g->points[p][1] = (int)random_below(r, side);
        (void)snprintf(g->texts[p], sizeof g->texts[p], "%03u", (unsigned)(p % MOST));
        const size_t x = random_below(r, p + 1);
        g->point_of[p] = g->point_of[x];
        g->point_of[x] = p;
    }
    for (size_t x = 0; x < count; x++)
        g->names[x] = g->texts[g->point_of[x]];
    for (size_t x = 0; x < count; x++) {
        g->verdicts[x] = (kacs_verdict){.lacking = g->point_of[x] == g->uninformed};
        for (size_t y = 0; y < x; y++)
            g->snps[kacs_triangle_cell(x, y)] =
                (uint32_t)between(g, g->point_of[x], g->point_of[y]);
    }
}

/* Of two clusters, each of which is labelled by its first point. */
static double naive_gap(const grid *g, const size_t *labels, size_t a, size_t b,
                        kacs_linkage linkage)
{
    double least = INFINITY;
    double most = 0;
    double sum = 0;
    double pairs = 0;
    for (size_t p = a; p < g->matrix.count; p++) {
        for (size_t q = b; labels[p] == a && q < g->matrix.count; q++) {
            if (labels[q] != b)
                continue;
            const double d = p == g->uninformed || q == g->uninformed ? INFINITY : between(g, p, q);
            least = fmin(least, d);
            most = fmax(most, d);
            sum += d;
            pairs++;
        }
    }
    return (double[]){least, most, sum / pairs}[linkage];
}

/* Merges the first of the closest pairs; false if none is within the threshold. */
static bool merge_closest(const grid *g, size_t *labels, const kacs_options *options)
{
    double least = INFINITY;
    size_t pair[2] = {0};
    for (size_t a = 0; a < g->matrix.count; a++) {
        for (size_t b = a + 1; labels[a] == a && b < g->matrix.count; b++) {
            const double gap =
                labels[b] == b ? naive_gap(g, labels, a, b, options->linkage) : INFINITY;
            if (gap < least) {
                least = gap;
                pair[0] = a;
                pair[1] = b;
            }
        }
    }
    for (size_t p = 0; least <= options->threshold && p < g->matrix.count; p++)
        labels[p] = labels[p] == pair[1] ? pair[0] : labels[p];
    return least <= options->threshold;
}

static size_t naive_medoid(const grid *g, const size_t *labels, size_t label)
{
    double least = INFINITY;
    size_t medoid = 0;
    for (size_t p = 0; p < g->matrix.count; p++) {
        double sum = labels[p] == label ? 0 : INFINITY;
        for (size_t q = 0; q < g->matrix.count; q++)
            sum += labels[q] == label ? between(g, p, q) : 0;
        medoid = sum < least ? p : medoid;
        least = fmin(least, sum);
    }
    return medoid;
}

static const char *first_name(const grid *g, const kacs_clusters *clusters, size_t number)
{
    const char *first = "~";
    for (size_t x = 0; x < g->matrix.count; x++)
        if (kacs_clusters_number(clusters, x) == number && strcmp(g->names[x], first) < 0)
            first = g->names[x];
    return first;
}

static void expect_largest_first(const grid *g, const kacs_clusters *clusters)
{
    size_t total = kacs_clusters_size(clusters, 1);
    for (size_t n = 2; n <= kacs_clusters_count(clusters); n++) {
        const size_t before = kacs_clusters_size(clusters, n - 1);
        const size_t size = kacs_clusters_size(clusters, n);
        const int order = strcmp(first_name(g, clusters, n - 1), first_name(g, clusters, n));
        EXPECT(before > size || (before == size && order < 0), "cluster %zu is out of order", n);
        total += size;
    }
    EXPECT(total == g->matrix.count, "the sizes sum to %zu", total);
}

/* A medoid is a member, so equal medoids mean equal partitions. */
START_TEST(clusters_and_medoids_are_the_textbooks_in_any_order)
{
    for (unsigned seed = 0; seed < 200; seed++) {
        rng r = {seed};
        grid g;
        const size_t side = 2 + random_below(&r, 20);
        make_grid(&g, &r, 2 + random_below(&r, MOST_NAIVE), side);
        kacs_options options = on_threads(1);
        options.linkage = (kacs_linkage)_i;
        options.threshold = (double)random_below(&r, side);
        size_t labels[MOST];
        for (size_t p = 0; p < MOST; p++)
            labels[p] = p;
        while (merge_closest(&g, labels, &options))
            continue;
        kacs_clusters *clusters = NULL;
        EXPECT(kacs_clusters_compute(&g.matrix, &options, &clusters, NULL) == KACS_OK, "seed %u",
               seed);
        for (size_t x = 0; x < g.matrix.count; x++) {
            const int64_t chosen =
                kacs_clusters_representative(clusters, kacs_clusters_number(clusters, x));
            EXPECT(g.point_of[chosen] == naive_medoid(&g, labels, labels[g.point_of[x]]),
                   "seed %u, taxon %zu", seed, x);
        }
        expect_largest_first(&g, clusters);
        kacs_clusters_free(clusters);
    }
}

START_TEST(only_single_linkage_does_without_a_triangle)
{
    grid g;
    make_grid(&g, &(rng){1}, MOST, 10);
    kacs_options options = on_threads(1);
    options.threshold = 5;
    options.max_memory = 1 << 20;
    options.linkage = (kacs_linkage)_i;
    kacs_clusters *clusters = NULL;
    kacs_error error;
    const kacs_status status = kacs_clusters_compute(&g.matrix, &options, &clusters, &error);
    if (options.linkage == KACS_LINKAGE_SINGLE)
        ck_assert(status == KACS_OK && kacs_clusters_number(clusters, MOST) == 0 &&
                  kacs_clusters_size(clusters, 0) == 0 &&
                  kacs_clusters_representative(clusters, MOST) == KACS_NO_NODE);
    else
        ck_assert(status == KACS_ERROR_MEMORY && !clusters && strstr(error.message, "needs 13M"));
    kacs_clusters_free(clusters);
}

static const struct {
    double threshold;
    double ani;
    bool whole;
    const char *words;
} refusals[] = {
    {-1, -1, true, "one of the options"}, {1, 99, true, "one of the options"},
    {-1, 0.95, true, "is a percentage"},  {-1, 95, true, "the distance subs has ANI"},
    {1, -1, false, "lacks some pairs"},
};

START_TEST(a_limit_must_suit_the_matrix)
{
    grid g;
    make_grid(&g, &(rng){1}, 3, 10);
    g.matrix.selection.queries = !refusals[_i].whole;
    kacs_options options = on_threads(1);
    options.threshold = refusals[_i].threshold;
    options.ani = refusals[_i].ani;
    kacs_clusters *clusters = NULL;
    kacs_error error;
    ck_assert_int_eq(kacs_clusters_compute(&g.matrix, &options, &clusters, &error),
                     KACS_ERROR_ARGUMENT);
    ck_assert_ptr_nonnull(strstr(error.message, refusals[_i].words));
}

START_TEST(a_mean_at_the_threshold_links_and_names_stay_text)
{
    write_file("m", "4\n=a\nb 0.01\nfar 3 3\nc 0.1 0.2 2\n");
    ck_assert_str_eq(shell_ok("kacs cluster --matrix m --linkage average --threshold 0.15"),
                     "genome\tcluster\trepresentative\tstatus\tnearest\tdistance\n"
                     "'=a\t1\t'=a\tNA\tb\t0.0100000000\nb\t1\t'=a\tNA\t'=a\t0.0100000000\n"
                     "far\t2\tfar\tNA\tc\t2\nc\t1\t'=a\tNA\t'=a\t0.1000000000\n");
}

SUITE("linkage")
{
    tcase_add_loop_test(tests, clusters_and_medoids_are_the_textbooks_in_any_order, 0, 3);
    tcase_add_loop_test(tests, only_single_linkage_does_without_a_triangle, 0, 3);
    tcase_add_loop_test(tests, a_limit_must_suit_the_matrix, 0, COUNT(refusals));
    tcase_add_test(tests, a_mean_at_the_threshold_links_and_names_stay_text);
}
