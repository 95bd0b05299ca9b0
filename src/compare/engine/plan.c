#include "compare/engine/plan.h"

#include "core/budget.h"
#include "core/machine.h"
#include "core/thread_limit.h"
#include "input/files/on_demand.h"

typedef struct needs {
    kacs_engine_needs engine;
    int threads;
    int64_t fixed;      /* however the rest is shared out */
    int64_t least_tile; /* for the largest genome alone, */
    int64_t whole_tile; /* and for all at once */
} needs;

static needs needs_of(const kacs_engine *engine, const kacs_rows *rows, int64_t held, int threads)
{
    needs n = {engine->needs(rows, threads), .threads = threads};
    n.fixed =
        kacs_budget_peak(rows->context, held + threads * (KACS_THREAD_BYTES + n.engine.for_thread));
    for (size_t g = 0; g < rows->genomes->count; g++) {
        const int64_t in_tile =
            kacs_member_bytes(&rows->genomes->items[g], rows->params->bootstrap > 0);
        n.least_tile = kacs_max(n.least_tile, in_tile);
        n.whole_tile += in_tile;
    }
    return n;
}

static int64_t least_bytes(const needs *n)
{
    return n->fixed + n->least_tile + n->engine.for_group + n->engine.least_scratch;
}

/* Half of what is spare may go to more groups, half of the rest to a larger tile, and what is left
 * to scratch memory. */
static kacs_plan share_out(const needs *n, int64_t granted)
{
    const kacs_engine_needs *engine = &n->engine;
    const int64_t group = engine->for_group + engine->least_scratch;
    int64_t spare = granted - n->fixed - n->least_tile;
    const int64_t groups = kacs_max(kacs_min(engine->groups, spare / 2 / group), 1);
    spare -= groups * group;
    const int64_t more_tile = kacs_min(n->whole_tile - n->least_tile, spare / 2);
    const int64_t scratch = kacs_min(engine->least_scratch + (spare - more_tile) / groups,
                                     kacs_max(engine->most_scratch, engine->least_scratch));
    const int64_t tile = n->least_tile + more_tile;
    return (kacs_plan){{n->threads, (int)groups, scratch, engine->for_group},
                       tile,
                       n->fixed + tile + groups * (engine->for_group + scratch)};
}

/* What `ulimit -v` leaves beside the threads' stacks and arenas. */
static int64_t address_room(int threads)
{
    return kacs_bounded_bytes(kacs_machine_address_space()) -
           kacs_bounded_bytes(kacs_threads_address_space(threads));
}

bool kacs_plan_make(kacs_plan *plan, const kacs_engine *engine, const kacs_rows *rows, int64_t held)
{
    kacs_context *context = rows->context;
    needs n = needs_of(engine, rows, held, kacs_threads_affordable(context->threads));
    while (n.threads > 1 && least_bytes(&n) > address_room(n.threads))
        n = needs_of(engine, rows, held, n.threads / 2);
    /* On one thread the caller's word stands, even above the limit: the needs are upper bounds. */
    const int64_t granted = n.threads > 1 ? kacs_min(context->max_memory, address_room(n.threads))
                                          : context->max_memory;
    const int64_t needed = least_bytes(&n);
    if (needed <= granted) {
        *plan = share_out(&n, granted);
        return true;
    }
    /* With more memory the reader would also hold on to more sequence. */
    const int64_t more = kacs_min(n.whole_tile, needed / (KACS_HELD_PARTS - 1));
    return kacs_budget_refuse(context, needed + more - kacs_budget_peak(context, 0), NULL,
                              "these genomes need at least");
}
