/* A run: plan the cells, take what the store has, and have the engine gather the rest. */
#include "compare/compute.h"

#include "compare/engine/bootstrap.h"
#include "compare/engine/scheduler.h"
#include "compare/engine/shard.h"
#include "compare/measured_matrix.h"
#include "compare/snp_matrix.h"
#include "core/options.h"
#include "pairs/outgroup.h"

typedef struct run {
    const kacs_measure *measure;
    const kacs_genomes *genomes;
    kacs_context context;
    kacs_evidence_key key;
    kacs_matrix *matrix;
    kacs_schedule schedule;
} run;

static kacs_evidence_key key_of(const kacs_engine *engine, const void *state,
                                const kacs_options *options)
{
    kacs_evidence_key key = engine->key(state);
    key.engine = engine->id;
    if (options->bootstrap) {
        key.bootstrap_revision = KACS_BOOTSTRAP_REVISION;
        key.replicates = (uint32_t)options->bootstrap;
        key.seed = options->seed;
    }
    return key;
}

/* Everything that can be refused comes before the first pair. */
static kacs_status prepare(run *r, kacs_error *error)
{
    kacs_options *options = &r->context.options;
    kacs_evidence *evidence = NULL;
    r->matrix = kacs_measured_matrix_create(
        r->measure, r->genomes, kacs_plan_cells(r->genomes, options), options, &evidence);
    if (!r->matrix)
        return kacs_fail_memory(error);
    r->schedule.evidence = evidence;
    r->key = key_of(evidence->engine, r->schedule.state, options);
    kacs_status status =
        options->outgroup ? kacs_outgroup_mark(r->matrix, options->outgroup, NULL, error) : KACS_OK;
    if (status == KACS_OK)
        status = kacs_budget_of(evidence, r->schedule.state, options, &r->schedule.budget, error);
    if (status != KACS_OK)
        return status;
    const int threads = r->schedule.budget.resources.threads;
    if (threads < options->threads)
        kacs_say(options, KACS_LEVEL_NOTE,
                 "the limit on address space leaves room for %d of %d threads", threads,
                 options->threads);
    options->threads = threads;
    if (!kacs_evidence_allocate(evidence))
        return kacs_fail_memory(error);
    return options->store ? kacs_store_load(evidence, &r->key, &r->context, error) : KACS_OK;
}

/* Counts the pairs that lack a cell, and sets the context's total work. */
static uint64_t count_work(run *r)
{
    const kacs_evidence *evidence = r->schedule.evidence;
    kacs_progress progress = {&r->context, 0};
    uint64_t pairs = 0;
    double letters = 0;
    for (int64_t y = 0; y < evidence->cells.genomes; y++) {
        const kacs_span row = kacs_cells_row(&evidence->cells, y);
        for (int64_t x = row.start; x < row.end && kacs_progress_step(&progress, 1); x++) {
            if (!kacs_evidence_lacks(evidence, x, y))
                continue;
            letters += (double)r->genomes->items[x].text.length;
            pairs += x < y || !kacs_evidence_lacks(evidence, y, x);
        }
    }
    r->context.total = letters;
    kacs_say(&r->context.options, KACS_LEVEL_DETAIL, "%llu pairs to compute; rows side by side: %d",
             (unsigned long long)pairs, r->schedule.budget.resources.teams);
    return pairs;
}

static void gather(run *r)
{
    kacs_context *context = &r->context;
    kacs_store_writer **writer = &r->schedule.store;
    const char *store = context->options.store;
    kacs_error failure;
    if (!store ||
        kacs_context_check(context, kacs_store_open(store, &r->key, writer, &failure), &failure))
        kacs_schedule_run(&r->schedule);
    kacs_context_check(context, kacs_store_close(*writer, &failure), &failure);
}

/* Gathers the evidence or, if `forecast` is not NULL, says what that would take. Even on failure,
 * the caller frees the matrix. */
static kacs_status perform(run *r, const kacs_options *options, kacs_forecast *forecast,
                           kacs_error *error)
{
    kacs_status status = kacs_context_start(&r->context, options, error);
    if (status != KACS_OK)
        return status;
    const kacs_distance distance = r->context.options.distance;
    if (!r->measure && !(r->measure = kacs_measure_of(distance)))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "option 'distance' is %d, which names no distance", (int)distance);
    if (r->measure->for_protein && r->genomes->alphabet == KACS_ALPHABET_PROTEIN)
        r->measure = r->measure->for_protein;
    const kacs_engine *engine = r->measure->engine;
    if (!engine)
        return kacs_snp_matrix_compute(r->genomes, &r->context, forecast, &r->matrix, error);
    r->schedule.context = &r->context;
    status = engine->start(&r->context, r->genomes, &r->schedule.state, error);
    if (status != KACS_OK)
        return status;
    status = kacs_genomes_check_names(r->genomes, &r->context.options, error);
    if (status == KACS_OK)
        status = prepare(r, error);
    const uint64_t pairs = status == KACS_OK ? count_work(r) : 0;
    if (forecast)
        *forecast = (kacs_forecast){pairs, (uint64_t)r->schedule.budget.peak_bytes, 0};
    if (pairs > 0 && forecast)
        kacs_schedule_forecast(&r->schedule, forecast);
    else if (pairs > 0)
        gather(r);
    engine->finish(r->schedule.state);
    if (status == KACS_OK && !forecast && r->context.options.shards == 0)
        kacs_measured_matrix_warn(r->matrix, &r->context);
    return status == KACS_OK ? kacs_context_finish(&r->context, error) : status;
}

kacs_status kacs_matrix_run(const kacs_measure *measure, const kacs_genomes *genomes,
                            const kacs_options *options, kacs_forecast *forecast,
                            kacs_matrix **matrix, kacs_error *error)
{
    run r = {.measure = measure, .genomes = genomes};
    const kacs_status status = perform(&r, options, forecast, error);
    *matrix = status == KACS_OK && !forecast ? r.matrix : NULL;
    if (!*matrix)
        kacs_matrix_free(r.matrix);
    return status;
}
