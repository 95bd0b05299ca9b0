/* The history of single linkage against the clusters that are found for one threshold at a time. */
#include "cluster/history.h"
#include "support/pitfalls.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST = 24, /* genomes */
    SITES = 12
};

/* As the report replays it. */
typedef struct replay {
    const kacs_matrix *matrix;
    double threshold; /* of the last step; negative before the first */
    uint32_t labels[MOST];
    double least[MOST]; /* by label */
    double greatest[MOST];
} replay;

static void expect_range(const replay *r, size_t label)
{
    double least = NAN;
    double greatest = NAN;
    for (size_t x = 0; x < r->matrix->count; x++) {
        for (size_t y = 0; r->labels[x] == label && y < x; y++) {
            const double distance =
                r->labels[y] == label ? kacs_matrix_distance(r->matrix, x, y) : NAN;
            least = fmin(least, distance);
            greatest = fmax(greatest, distance);
        }
    }
    ck_assert(isnan(least) ? isnan(r->least[label])
                           : least == r->least[label] && greatest == r->greatest[label]);
}

static void expect_clusters(const replay *r, double threshold)
{
    kacs_options options = on_threads(1);
    options.threshold = threshold;
    kacs_clusters *clusters = NULL;
    ck_assert_int_eq(kacs_clusters_compute(r->matrix, &options, &clusters, NULL), KACS_OK);
    bool agree = true;
    for (size_t x = 0; x < r->matrix->count; x++) {
        for (size_t y = 0; y < x; y++)
            agree &= (r->labels[x] == r->labels[y]) ==
                     (kacs_clusters_number(clusters, x) == kacs_clusters_number(clusters, y));
        if (r->labels[x] == x)
            expect_range(r, x);
    }
    EXPECT(agree, "the clusters within %g differ", threshold);
    kacs_clusters_free(clusters);
}

static void take_step(void *data, const kacs_cluster_step *step)
{
    replay *r = data;
    const bool counts = kacs_matrix_has_counts(r->matrix);
    if (step->threshold > r->threshold && step->threshold > 0) {
        expect_clusters(r, fmax(r->threshold, 0));
        expect_clusters(r, counts ? step->threshold - 1 : nextafter(step->threshold, 0));
    }
    r->threshold = step->threshold;
    for (size_t m = step->kept; m < step->count; m++)
        r->labels[step->members[m]] = step->label;
    r->least[step->label] = step->least;
    r->greatest[step->label] = step->greatest;
}

static void expect_history(const kacs_matrix *matrix, double last)
{
    const kacs_options *options = NULL;
    kacs_context context;
    ck_assert_int_eq(kacs_context_start(&context, &options, NULL), KACS_OK);
    replay r = {matrix, .threshold = -1};
    for (uint32_t x = 0; x < matrix->count; x++) {
        r.labels[x] = x;
        r.least[x] = NAN;
    }
    kacs_link *forest = kacs_spanning_forest(matrix, &context);
    ck_assert(forest && kacs_history_visit(matrix, forest, take_step, &r, &context));
    expect_clusters(&r, last);
    free(forest);
}

static const char *const folders[] = {"groups", "dirty", "plasmid", "halves"};

START_TEST(the_history_gives_the_clusters_and_their_ranges_at_every_threshold)
{
    write_pitfalls();
    kacs_options options = on_threads(1);
    options.distance = KACS_DISTANCE_SUBS;
    options.check_samples = true;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){folders[_i], NULL});
    kacs_matrix *matrix = matrix_of(genomes, &options);
    expect_history(matrix, 0.99);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

/* Genomes of a few sites, with many gaps. Those make attachments, which genomes later give up. */
static void make_counts(kacs_matrix *matrix, rng *r)
{
    uint64_t alleles[MOST];
    uint64_t known[MOST];
    for (size_t x = 0; x < matrix->count; x++) {
        alleles[x] = random_below(r, 1 << SITES);
        known[x] = random_chance(r, 0.5) ? random_below(r, 1 << SITES) : UINT64_MAX;
        matrix->verdicts[x] =
            random_chance(r, 0.25)
                ? (kacs_verdict){KACS_SAMPLE_PARTIAL, .lacking = 0.1 * (double)random_below(r, 5)}
                : (kacs_verdict){KACS_SAMPLE_OK};
        for (size_t y = 0; y < x; y++)
            matrix->snps[kacs_triangle_cell(x, y)] =
                random_chance(r, 0.03) ? KACS_NO_COUNT
                                       : (uint32_t)__builtin_popcountll((alleles[x] ^ alleles[y]) &
                                                                        known[x] & known[y]);
    }
}

START_TEST(so_it_does_where_gaps_and_bad_samples_move_genomes_between_clusters)
{
    shell_ok("for n in $(seq 24); do printf '>g%s\\nACGTTGCAACGT\\n' $n; done >g.fa");
    kacs_options options = on_threads(1);
    options.records = true;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"g.fa", NULL});
    kacs_matrix *matrix = kacs_matrix_create(genomes, (kacs_selection){.genomes = MOST});
    matrix->unit = KACS_UNIT_SNPS;
    matrix->verdicts = calloc(MOST, sizeof *matrix->verdicts);
    ck_assert(matrix->verdicts && kacs_matrix_allocate(matrix, KACS_DETAILS_NONE));
    for (uint64_t seed = 1; seed <= 300; seed++) {
        make_counts(matrix, &(rng){seed});
        expect_history(matrix, 1000);
    }
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

SUITE("history")
{
    tcase_add_loop_test(tests, the_history_gives_the_clusters_and_their_ranges_at_every_threshold,
                        0, COUNT(folders));
    tcase_add_test(tests, so_it_does_where_gaps_and_bad_samples_move_genomes_between_clusters);
}
