#include "support/forced.h"

#include "compare/acs_caveats.h"
#include "compare/engine/rows.h"

static forced *current;

forced force(bool cohorts)
{
    forced how = {cohorts, .costs = kacs_default_costs};
    *(cohorts ? &how.costs.collection.plain_start : &how.costs.collection.start) = 1e12;
    return how;
}

static void gather(kacs_rows *rows, const kacs_tile *tile)
{
    rows->settings.costs = &current->costs;
    rows->settings.kernel = current->kernel ? current->kernel : rows->settings.kernel;
    kacs_tile granted = *tile;
    if (current->memory) {
        granted.resources.scratch = current->memory / granted.resources.groups;
        granted.resources.for_group = 0;
    }
    kacs_lambda_engine.gather(rows, &granted);
    current->starts = rows->tally.starts;
    current->shared_starts = rows->tally.shared_starts;
    current->windows = rows->tally.trie_windows + rows->tally.scan_windows;
}

/* Unlike the product, this does not raise a mean to 1. */
static void fill_means(const kacs_comparison *pair, kacs_matrix *matrix, size_t number)
{
    matrix->acs_xy[number] = kacs_lambda_mean(&pair->xy, KACS_NO_REPLICATE);
    matrix->acs_yx[number] = kacs_lambda_mean(&pair->yx, KACS_NO_REPLICATE);
}

kacs_status forced_matrix(forced *how, const kacs_genomes *genomes, const kacs_options *options,
                          kacs_matrix **matrix, kacs_error *error)
{
    kacs_engine engine = kacs_lambda_engine;

    engine.gather = gather;
    kacs_distance_method method = *kacs_method_of(KACS_DISTANCE_ACS);
    kacs_measure measure = *method.measure;
    measure.engine = &engine;
    measure.fill_details = fill_means;
    method.measure = &measure;
    current = how;
    const kacs_status status = matrix_by(&method, genomes, options, matrix, error);
    current = NULL;
    return status;
}

kacs_status matrix_by(const kacs_distance_method *method, const kacs_genomes *genomes,
                      const kacs_options *options, kacs_matrix **matrix, kacs_error *error)
{
    kacs_context context;
    *matrix = NULL;
    kacs_status status = kacs_context_start(&context, &options, error);
    const kacs_options *o = options;
    const kacs_compare_params params = {method, .min_covered = -1,
                                        .run = {{o->errors, o->model, o->strand, o->method},
                                                o->bootstrap,
                                                o->seed,
                                                o->store,
                                                o->shard,
                                                o->shards}};
    kacs_selection selection = {genomes->count, .queries = o->queries};
    if (status == KACS_OK && o->pairs)
        status = kacs_selection_list(&selection, o->pairs, o->pair_count, error);
    kacs_matrix *result = kacs_matrix_create(genomes, selection);
    if (status == KACS_OK && kacs_context_require(&context, result != NULL))
        kacs_compare(result, &params, NULL, &context);
    status = status == KACS_OK ? kacs_context_finish(&context, error) : status;
    if (status == KACS_OK)
        *matrix = result;
    else
        kacs_matrix_free(result);
    return status;
}

uint64_t sum_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    const double sum = kacs_matrix_acs(matrix, x, y) * (double)kacs_matrix_length(matrix, x);
    return isnan(sum) || x == y ? UINT64_MAX : (uint64_t)llround(sum);
}
