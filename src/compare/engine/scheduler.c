/* The genomes are loaded a tile at a time, as many as the budget holds, and the engine gets each
 * tile whole. Filled cells go to the store as the engine reports them. */
#include "compare/engine/scheduler.h"

#include "compare/engine/bootstrap.h"
#include "core/parallel.h"
#include "core/threads.h"
#include "match/model/pace.h"

typedef struct scheduler {
    const kacs_schedule *schedule;
    kacs_tile tile;
    kacs_member *members;
    bool dry;
    double pace; /* these two are of a dry run */
    kacs_engine_forecast forecast;
} scheduler;

static void keep_cells(void *data, int64_t y, const int64_t *xs, size_t count)
{
    const kacs_schedule *schedule = ((const scheduler *)data)->schedule;
    kacs_error failure;
    if (schedule->store)
        kacs_context_check(
            schedule->context,
            kacs_store_add(schedule->store, schedule->evidence, y, xs, count, &failure), &failure);
}

static kacs_span next_tile(const kacs_schedule *schedule, int64_t first)
{
    const kacs_evidence *evidence = schedule->evidence;
    int64_t end = first;
    for (int64_t bytes = 0; end < evidence->cells.genomes; end++) {
        bytes += kacs_member_bytes(&evidence->genomes->items[end], evidence->replicates > 0);
        if (bytes > schedule->budget.tile_bytes && end > first)
            break;
    }
    return (kacs_span){first, end};
}

static void load_member(void *data, size_t number, int worker)
{
    (void)worker;
    const scheduler *s = data;
    const kacs_evidence *evidence = s->schedule->evidence;
    const int64_t x = s->tile.xs.start + (int64_t)number;
    bool needed = false;
    for (int64_t y = 0; y < evidence->cells.genomes && !needed; y++)
        needed = kacs_evidence_lacks(evidence, x, y) ||
                 (evidence->engine->fills_both_cells && kacs_evidence_lacks(evidence, y, x));
    if (needed)
        kacs_member_load(&s->members[x], &evidence->genomes->items[x], evidence->replicates > 0,
                         s->schedule->context);
}

static void run_tiles(void *data)
{
    scheduler *s = data;
    const kacs_schedule *schedule = s->schedule;
    const kacs_engine *engine = schedule->evidence->engine;
    kacs_span *xs = &s->tile.xs;
    while (xs->end < schedule->evidence->cells.genomes && !(s->forecast.seconds > 0) &&
           kacs_context_running(schedule->context)) {
        *xs = next_tile(schedule, xs->end);
        const bool loaded = kacs_parallel_for(schedule->context, s->tile.resources.threads,
                                              (size_t)(xs->end - xs->start), load_member, s);
        if (loaded && s->dry)
            s->forecast = engine->forecast(schedule->state, &s->tile, s->pace);
        else if (loaded)
            engine->gather(schedule->state, &s->tile);
        for (int64_t x = xs->start; x < xs->end; x++)
            kacs_member_unload(&s->members[x]);
    }
}

static scheduler run(const kacs_schedule *schedule, bool dry)
{
    const kacs_evidence *evidence = schedule->evidence;
    kacs_context *context = schedule->context;
    uint16_t *weights = kacs_bootstrap_weights(evidence->replicates, context->options.seed);
    scheduler s = {schedule,
                   .members = kacs_allocate_zeroed(evidence->genomes->count, sizeof *s.members),
                   .dry = dry, .pace = dry ? kacs_pace_measure(&kacs_default_costs, context) : 1};
    s.tile = (kacs_tile){evidence,   {0, 0}, s.members, weights, schedule->budget.resources,
                         keep_cells, &s};
    if (kacs_context_require(context, weights && s.members))
        kacs_threads_run(context, s.tile.resources.threads, run_tiles, &s);
    free(s.members);
    free(weights);
    return s;
}

void kacs_schedule_run(const kacs_schedule *schedule)
{
    run(schedule, false);
}

/* If there are several tiles, a later one may use all the memory that the first does not. */
void kacs_schedule_forecast(const kacs_schedule *schedule, kacs_forecast *forecast)
{
    const scheduler s = run(schedule, true);
    const kacs_resources *resources = &schedule->budget.resources;
    const bool one_tile =
        s.tile.xs.start == 0 && s.tile.xs.end == schedule->evidence->cells.genomes;
    const double values =
        (double)kacs_cells_count(&schedule->evidence->cells) * (1 + schedule->evidence->replicates);
    forecast->seconds =
        s.forecast.seconds + s.pace * 1e-9 * kacs_default_costs.written_value * values;
    if (one_tile)
        forecast->bytes -= (uint64_t)(resources->teams * resources->scratch - s.forecast.scratch);
}
