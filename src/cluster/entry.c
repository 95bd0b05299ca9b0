/* The public ways to clusters: from a whole matrix, or from genomes and only some of their pairs.
 */
#include "cluster/rounds.h"

#include "cluster/links.h"
#include "compare/snps/samples.h"
#include "compare/subs.h"
#include "core/options.h"

/* A matrix that was computed without a limit for clusters may lack them. */
static bool find_verdicts(kacs_clusters *c, kacs_strand strand, kacs_context *context)
{
    const kacs_genomes *genomes = c->matrix->genomes;
    if (c->criterion.verdicts || !genomes || genomes->alphabet != KACS_ALPHABET_DNA)
        return true;
    kacs_context_begin_part(context, 0, 0);
    c->criterion.verdicts = c->own_verdicts = kacs_samples_check(genomes, strand, NULL, context);
    kacs_context_begin_part(context, 0, 1);
    return c->own_verdicts != NULL;
}

static void cluster_table(kacs_clusters *c, const kacs_options *options, kacs_context *context)
{
    context->held = c->matrix->bytes;
    if (kacs_criterion_of(c->matrix, options, &c->criterion, context) &&
        find_verdicts(c, options->strand, context))
        kacs_clusters_fill(c, options->previous, context);
}

static kacs_status finish(kacs_clusters *result, kacs_clusters **clusters,
                          const kacs_context *context, kacs_error *error)
{
    const kacs_status status = kacs_context_finish(context, error);
    if (status == KACS_OK)
        *clusters = result;
    else
        kacs_clusters_free(result);
    return status;
}

kacs_status kacs_clusters_compute(const kacs_matrix *matrix, const kacs_options *options,
                                  kacs_clusters **clusters, kacs_error *error)
{
    *clusters = NULL;
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    if (!kacs_matrix_is_whole(matrix))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the matrix lacks some pairs, so it has no clusters");
    kacs_clusters *result = kacs_clusters_create(matrix);
    if (kacs_context_require(&context, result != NULL))
        cluster_table(result, options, &context);
    return finish(result, clusters, &context, error);
}

/* Complete and average linkage need every pair within a cluster, however far apart. */
static kacs_reach reach_of_counts(const kacs_options *options)
{
    const bool needs_all =
        options->linkage == KACS_LINKAGE_COMPLETE || options->linkage == KACS_LINKAGE_AVERAGE;
    return (kacs_reach){true, true, needs_all ? INFINITY : kacs_links_reach(options->threshold)};
}

static void cluster_genomes(kacs_clusters *c, kacs_comparing *comparing, kacs_forecast *forecast)
{
    const kacs_distance_method *method = comparing->params.method;
    if (method && kacs_compares_bases(&comparing->params, comparing->matrix->genomes)) {
        kacs_clusters_in_rounds(c, comparing, forecast);
        return;
    }
    if (method && method->unit == KACS_UNIT_SNPS && comparing->options.threshold >= 0)
        comparing->matrix->reach = reach_of_counts(&comparing->options);
    if (kacs_comparing_fill(comparing, forecast) && !forecast) {
        kacs_context_begin_part(&comparing->context, 1, 0);
        cluster_table(c, &comparing->options, &comparing->context);
    }
}

static kacs_status find(const kacs_genomes *genomes, const kacs_options *given,
                        kacs_forecast *forecast, kacs_clusters **clusters, kacs_error *error)
{
    *clusters = NULL;
    kacs_options options = given ? *given : kacs_default_options;
    if (options.queries || options.pairs || options.shards)
        return kacs_fail(
            error, KACS_ERROR_ARGUMENT,
            "clusters are of all the genomes, so they take no queries, pairs or shard");
    options.no_tree = true;
    options.tree_only = options.screen = false;
    options.distances_only = options.distance == KACS_DISTANCE_ACS;
    options.bootstrap = 0;
    kacs_comparing comparing;
    kacs_status status = kacs_comparing_start(&comparing, genomes, &options, error);
    kacs_clusters *result = status == KACS_OK ? kacs_clusters_create(comparing.matrix) : NULL;
    if (!result) {
        kacs_matrix_free(comparing.matrix);
        return status == KACS_OK ? kacs_fail_memory(error) : status;
    }
    result->own_matrix = comparing.matrix;
    if (kacs_limits_check(&options, &comparing.context))
        cluster_genomes(result, &comparing, forecast);
    return finish(result, clusters, &comparing.context, error);
}

kacs_status kacs_clusters_find(const kacs_genomes *genomes, const kacs_options *options,
                               kacs_clusters **clusters, kacs_error *error)
{
    return find(genomes, options, NULL, clusters, error);
}

kacs_status kacs_clusters_forecast(const kacs_genomes *genomes, const kacs_options *options,
                                   kacs_forecast *forecast, kacs_error *error)
{
    *forecast = (kacs_forecast){0};
    kacs_clusters *empty = NULL;
    const kacs_status status = find(genomes, options, forecast, &empty, error);
    kacs_clusters_free(empty);
    return status;
}
