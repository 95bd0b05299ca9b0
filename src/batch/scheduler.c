/* The genomes are loaded a tile at a time, as many as the budget holds, and the engine gets each
 * tile whole. Filled cells go to the store as the engine reports them. */
#include "batch/scheduler.h"

#include "core/parallel.h"
#include "core/team.h"
#include "measure/bootstrap.h"
#include "search/model/pace.h"

typedef struct scheduler {
    const kacs_schedule *schedule;
    kacs_tile tile;
    kacs_member *members;
    bool dry;
    double pace; /* these two are of a dry run */
    kacs_engine_forecast forecast;
} scheduler;

static void keep_cells(void *context, int64_t y, const int64_t *xs, size_t count)
{
    const kacs_schedule *schedule = ((const scheduler *)context)->schedule;
    kacs_error failure;
    if (schedule->store)
        kacs_monitor_check(
            schedule->monitor,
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

static void load_member(void *context, size_t number, int worker)
{
    (void)worker;
    const scheduler *s = context;
    const kacs_evidence *evidence = s->schedule->evidence;
    const int64_t x = s->tile.xs.start + (int64_t)number;
    bool needed = false;
    for (int64_t y = 0; y < evidence->cells.genomes && !needed; y++)
        needed = kacs_evidence_lacks(evidence, x, y) ||
                 (evidence->engine->fills_both_cells && kacs_evidence_lacks(evidence, y, x));
    if (needed)
        kacs_member_load(&s->members[x], &evidence->genomes->items[x], evidence->replicates > 0,
                         s->schedule->monitor);
}

static void run_tiles(void *context)
{
    scheduler *s = context;
    const kacs_schedule *schedule = s->schedule;
    const kacs_engine *engine = schedule->evidence->engine;
    kacs_span *xs = &s->tile.xs;
    while (xs->end < schedule->evidence->cells.genomes && !(s->forecast.seconds > 0) &&
           kacs_monitor_running(schedule->monitor)) {
        *xs = next_tile(schedule, xs->end);
        const bool loaded = kacs_parallel_for(schedule->monitor, s->tile.grant.threads,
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
    kacs_monitor *monitor = schedule->monitor;
    uint16_t *weights = kacs_bootstrap_weights(evidence->replicates, monitor->options.seed);
    scheduler s = {schedule,
                   .members = kacs_allocate_zeroed(evidence->genomes->count, sizeof *s.members),
                   .dry = dry, .pace = dry ? kacs_pace_measure(&kacs_default_costs, monitor) : 1};
    s.tile =
        (kacs_tile){evidence, {0, 0}, s.members, weights, schedule->budget.grant, keep_cells, &s};
    if (kacs_monitor_require(monitor, weights && s.members))
        kacs_team_run(monitor, s.tile.grant.threads, run_tiles, &s);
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
    const kacs_grant *grant = &schedule->budget.grant;
    const bool one_tile =
        s.tile.xs.start == 0 && s.tile.xs.end == schedule->evidence->cells.genomes;
    const double values =
        (double)kacs_cells_count(&schedule->evidence->cells) * (1 + schedule->evidence->replicates);
    forecast->seconds =
        s.forecast.seconds + s.pace * 1e-9 * kacs_default_costs.written_value * values;
    if (one_tile)
        forecast->bytes -= (uint64_t)(grant->teams * grant->scratch - s.forecast.scratch);
}
