#include "support/forced.h"

#include "compare/compute.h"
#include "compare/engine/lambda_engine.h"
#include "compare/engine/rows.h"
#include "pairs/matrix.h"

static forced *current;

forced force(bool cohorts)
{
    forced how = {cohorts, .costs = kacs_default_costs};
    *(cohorts ? &how.costs.collection.plain_start : &how.costs.collection.start) = 1e12;
    return how;
}

static kacs_status start(kacs_context *context, const kacs_genomes *genomes, void **state,
                         kacs_error *error)
{
    const kacs_status status = kacs_lambda_engine.start(context, genomes, state, error);
    if (status == KACS_OK) {
        kacs_settings *settings = &((kacs_rows *)*state)->settings;
        settings->costs = &current->costs;
        settings->kernel = current->kernel ? current->kernel : settings->kernel;
    }
    return status;
}

static void gather(void *state, const kacs_tile *tile)
{
    kacs_tile granted = *tile;
    if (current->memory)
        granted.resources.scratch = current->memory / granted.resources.teams;
    kacs_lambda_engine.gather(state, &granted);
    const kacs_tally *tally = &((const kacs_rows *)state)->tally;
    current->starts = tally->starts;
    current->shared_starts = tally->shared_starts;
    current->windows = tally->trie_windows + tally->scan_windows;
}

kacs_status forced_matrix(forced *how, const kacs_genomes *genomes, const kacs_options *options,
                          kacs_matrix **matrix, kacs_error *error)
{
    static kacs_engine engine;
    static kacs_measure measure;
    engine = kacs_lambda_engine;
    engine.start = start;
    engine.gather = gather;
    measure = *kacs_measure_of(KACS_DISTANCE_ACS);
    measure.engine = &engine;
    current = how;
    const kacs_status status = kacs_matrix_run(&measure, genomes, options, NULL, matrix, error);
    current = NULL;
    return status;
}

uint64_t sum_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_lambda_record *record =
        kacs_evidence_filled(&matrix->basis->evidence, (int64_t)x, (int64_t)y).record;
    return record ? record->sum : UINT64_MAX;
}
