/* The genomes are loaded a tile at a time, as many as the plan holds, and the engine gets each tile
 * whole. Filled cells go to the store as the engine reports them. Everything that can be refused
 * comes before the first pair. */
#include "compare/engine/scheduler.h"

#include "compare/engine/bootstrap.h"
#include "compare/engine/plan.h"
#include "compare/engine/shard.h"
#include "core/threads.h"
#include "match/model/cost_model.h"
#include "match/search.h"
#include "store/store.h"

enum {
    /* A genome of a list has few partners, so a larger tile would save few indexes. */
    LISTED_TILE_BYTES = 256 << 20
};

typedef struct scheduler {
    const kacs_engine *engine;
    kacs_evidence *evidence;
    kacs_rows rows;
    kacs_evidence_key key;
    kacs_plan plan;
    kacs_store_writer *store; /* or NULL */
    kacs_tile tile;
    kacs_member *members;
    double pace; /* of a dry run; else 0 */
    kacs_engine_forecast forecast;
} scheduler;

static kacs_evidence_key key_of(const kacs_engine *engine, const kacs_rows *rows)
{
    kacs_evidence_key key = engine->key(rows);
    key.engine = engine->id;
    if (rows->params->bootstrap) {
        key.bootstrap_revision = KACS_BOOTSTRAP_REVISION;
        key.replicates = (uint32_t)rows->params->bootstrap;
        key.seed = rows->params->seed;
    }
    return key;
}

/* The table is filled from its last row on while the evidence shrinks. With a share t of the rows
 * to go, t of the evidence and 1 - t * t of the table are in memory. */
static int64_t peak_of_filling(int64_t evidence, int64_t table)
{
    return evidence >= 2 * table
               ? evidence
               : table + (int64_t)((double)evidence * (double)evidence / (double)(4 * table));
}

static bool prepare(scheduler *s, int64_t table_bytes)
{
    const kacs_engine_params *params = s->rows.params;
    kacs_context *context = s->rows.context;
    kacs_evidence *evidence = s->evidence;
    evidence->cells =
        kacs_shard_cells(evidence->genomes, evidence->selection, params->shard, params->shards);
    evidence->replicates = params->bootstrap;
    s->key = key_of(s->engine, &s->rows);
    if (!kacs_plan_make(&s->plan, s->engine, &s->rows,
                        peak_of_filling(kacs_evidence_bytes(evidence), table_bytes)))
        return false;
    if (evidence->selection->partners)
        s->plan.tile_bytes = kacs_min(s->plan.tile_bytes, LISTED_TILE_BYTES);
    if (s->plan.resources.threads < context->threads)
        kacs_say(context, KACS_LEVEL_NOTE,
                 "using only %d of %d threads, because of the limit on virtual memory (ulimit -v)",
                 s->plan.resources.threads, context->threads);
    context->threads = s->plan.resources.threads;
    return kacs_context_require(context, kacs_evidence_allocate(evidence)) &&
           (!params->store || kacs_store_load(params->store, evidence, &s->key, context));
}

/* Counts the pairs that lack a cell, and sets the context's total work. */
static uint64_t count_work(const scheduler *s)
{
    const kacs_evidence *evidence = s->evidence;
    kacs_progress progress = {s->rows.context, 0};
    uint64_t pairs = 0;
    double letters = 0;
    for (int64_t y = 0; y < (int64_t)evidence->genomes->count; y++) {
        const kacs_partners row = kacs_evidence_row(evidence, y);
        for (size_t n = row.first; n < row.end && kacs_progress_step(&progress, 1); n++) {
            const int64_t x = (int64_t)kacs_partner(row, n);
            if (!kacs_evidence_lacks(evidence, x, y))
                continue;
            letters += (double)evidence->genomes->items[x].text.length;
            pairs += x < y || !kacs_evidence_lacks(evidence, y, x);
        }
    }
    progress.context->total = letters;
    kacs_say(progress.context, KACS_LEVEL_DETAIL,
             "%llu pairs to compute; genomes indexed at a time: %d", (unsigned long long)pairs,
             s->plan.resources.groups);
    return pairs;
}

static void keep_cells(void *data, int64_t y, const int64_t *xs, size_t count)
{
    const scheduler *s = data;
    kacs_error failure;
    if (s->store)
        kacs_context_check(s->rows.context,
                           kacs_store_add(s->store, s->evidence, y, xs, count, &failure), &failure);
}

static kacs_span next_tile(const scheduler *s, int64_t first)
{
    const kacs_genomes *genomes = s->evidence->genomes;
    int64_t end = first;
    for (int64_t bytes = 0; end < (int64_t)genomes->count; end++) {
        bytes += kacs_member_bytes(&genomes->items[end], s->evidence->replicates > 0);
        if (bytes > s->plan.tile_bytes && end > first)
            break;
    }
    return (kacs_span){first, end};
}

static void load_member(void *data, size_t number, int worker)
{
    (void)worker;
    const scheduler *s = data;
    const kacs_evidence *evidence = s->evidence;
    const int64_t x = s->tile.xs.start + (int64_t)number;
    const kacs_partners row = kacs_selection_row(evidence->selection, (size_t)x);
    bool needed = false;
    for (size_t n = row.first; n < row.end && !needed; n++) {
        const int64_t y = (int64_t)kacs_partner(row, n);
        needed = kacs_evidence_lacks(evidence, x, y) ||
                 (s->engine->fills_both_cells && kacs_evidence_lacks(evidence, y, x));
    }
    if (needed)
        kacs_member_load(&s->members[x], &evidence->genomes->items[x], evidence->replicates > 0,
                         s->rows.context);
}

static void run_tiles(void *data)
{
    scheduler *s = data;
    kacs_context *context = s->rows.context;
    kacs_span *xs = &s->tile.xs;
    while (xs->end < (int64_t)s->evidence->genomes->count && !(s->forecast.seconds > 0) &&
           kacs_context_running(context)) {
        *xs = next_tile(s, xs->end);
        const bool loaded = kacs_parallel_for(context, context->threads,
                                              (size_t)(xs->end - xs->start), load_member, s);
        if (loaded && s->pace > 0)
            s->forecast = s->engine->forecast(&s->rows, &s->tile, s->pace);
        else if (loaded)
            s->engine->gather(&s->rows, &s->tile);
        for (int64_t x = xs->start; x < xs->end; x++)
            kacs_member_unload(&s->members[x]);
    }
}

static void run(scheduler *s)
{
    kacs_context *context = s->rows.context;
    uint16_t *weights = kacs_bootstrap_weights(s->evidence->replicates, s->rows.params->seed);
    s->members = kacs_allocate_zeroed(s->evidence->genomes->count, sizeof *s->members);
    s->tile =
        (kacs_tile){s->evidence, {0, 0}, s->members, weights, s->plan.resources, keep_cells, s};
    if (kacs_context_require(context, weights && s->members))
        kacs_threads_run(context, context->threads, run_tiles, s);
    free(s->members);
    free(weights);
}

static void gather(scheduler *s)
{
    kacs_context *context = s->rows.context;
    const char *store = s->rows.params->store;
    kacs_error failure;
    if (!store ||
        kacs_context_check(context, kacs_store_open(store, &s->key, &s->store, &failure), &failure))
        run(s);
    if (kacs_context_check(context, kacs_store_close(s->store, &failure), &failure) &&
        kacs_context_running(context))
        kacs_search_say_tally(&s->rows.settings, &s->rows.tally, context);
}

/* If there are several tiles, a later one may use all the memory that the first does not. */
static void forecast_run(scheduler *s, kacs_forecast *forecast)
{
    s->pace = kacs_pace_measure(&kacs_default_costs, s->rows.context);
    if (!kacs_context_running(s->rows.context))
        return;
    run(s);
    const kacs_evidence *evidence = s->evidence;
    const double values =
        (double)(evidence->cells.end - evidence->cells.start) * (1 + evidence->replicates);
    forecast->seconds =
        s->forecast.seconds + s->pace * 1e-9 * kacs_default_costs.written_value * values;
    if (s->tile.xs.start == 0 && s->tile.xs.end == (int64_t)evidence->genomes->count)
        forecast->bytes -=
            (uint64_t)(s->plan.resources.groups * s->plan.resources.scratch - s->forecast.scratch);
}

bool kacs_engine_run(const kacs_engine *engine, const kacs_engine_params *params,
                     kacs_evidence *evidence, int64_t table_bytes, kacs_forecast *forecast,
                     kacs_context *context)
{
    scheduler s = {engine, evidence, .rows = {context, evidence->genomes, .params = params}};
    if (!kacs_settings_of(&params->search, evidence->genomes->alphabet, &s.rows.settings,
                          context) ||
        !prepare(&s, table_bytes))
        return false;
    const uint64_t pairs = count_work(&s);
    if (forecast)
        *forecast = (kacs_forecast){pairs, (uint64_t)s.plan.peak_bytes, 0};
    if (pairs > 0 && forecast)
        forecast_run(&s, forecast);
    else if (pairs > 0)
        gather(&s);
    return kacs_context_running(context);
}
