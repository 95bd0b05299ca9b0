#include "compare/engine/resources.h"

#include "core/budget.h"
#include "core/machine.h"
#include "core/options.h"
#include "core/thread_limit.h"
#include "input/files/on_demand.h"

typedef struct needs {
    kacs_engine_needs engine;
    int threads;
    int64_t fixed;      /* however the rest is shared out */
    int64_t least_tile; /* for the largest genome alone, */
    int64_t whole_tile; /* and for all at once */
} needs;

static needs needs_of(const kacs_evidence *evidence, const void *state, int threads)
{
    needs n = {evidence->engine->needs(state, threads), .threads = threads};
    n.fixed = KACS_PROGRAM_BYTES + threads * (KACS_THREAD_BYTES + n.engine.for_thread) +
              kacs_evidence_bytes(evidence) + kacs_genomes_bytes(evidence->genomes);
    for (size_t number = 0; number < evidence->genomes->count; number++) {
        const kacs_genome *g = &evidence->genomes->items[number];
        const int64_t in_tile = kacs_member_bytes(g, evidence->replicates > 0);
        n.least_tile = kacs_max(n.least_tile, in_tile);
        n.whole_tile += in_tile;
    }
    return n;
}

static int64_t least_bytes(const needs *n)
{
    return n->fixed + n->least_tile + n->engine.for_team + n->engine.least_scratch;
}

/* Half of what is spare may go to more teams, half of the rest to a larger tile, and what is left
 * to scratch memory. */
static kacs_budget share_out(const needs *n, int64_t granted)
{
    const kacs_engine_needs *engine = &n->engine;
    const int64_t team = engine->for_team + engine->least_scratch;
    int64_t spare = granted - n->fixed - n->least_tile;
    const int64_t teams = kacs_max(kacs_min(engine->teams, spare / 2 / team), 1);
    spare -= teams * team;
    const int64_t more_tile = kacs_min(n->whole_tile - n->least_tile, spare / 2);
    const int64_t scratch = kacs_min(engine->least_scratch + (spare - more_tile) / teams,
                                     kacs_max(engine->most_scratch, engine->least_scratch));
    const int64_t tile = n->least_tile + more_tile;
    return (kacs_budget){{n->threads, (int)teams, scratch},
                         tile,
                         n->fixed + tile + teams * (engine->for_team + scratch)};
}

static int64_t as_signed(uint64_t bytes)
{
    return bytes >> 62 ? INT64_C(1) << 62 : (int64_t)bytes;
}

/* What `ulimit -v` leaves beside the threads' stacks and arenas. */
static int64_t address_room(int threads)
{
    return as_signed(kacs_machine_address_space()) - as_signed(kacs_threads_address_space(threads));
}

kacs_status kacs_budget_of(const kacs_evidence *evidence, const void *state,
                           const kacs_options *options, kacs_budget *budget, kacs_error *error)
{
    needs n = needs_of(evidence, state, kacs_threads_affordable(options->threads));
    while (n.threads > 1 && least_bytes(&n) > address_room(n.threads))
        n = needs_of(evidence, state, n.threads / 2);
    /* On one thread the caller's word stands, even above the limit: the needs are upper bounds. */
    int64_t granted = kacs_granted_bytes(options);
    if (n.threads > 1)
        granted = kacs_min(granted, address_room(n.threads));
    int64_t needed = least_bytes(&n);
    if (needed <= granted) {
        *budget = share_out(&n, granted);
        return KACS_OK;
    }
    /* With more memory the reader would also hold on to more letters. */
    needed += kacs_min(n.whole_tile, needed / (KACS_HELD_PARTS - 1));
    return kacs_fail(error, KACS_ERROR_MEMORY,
                     "these genomes need at least %lldM of memory, and %lldM are granted; see %s",
                     (long long)kacs_divide_up(needed, 1 << 20), (long long)(granted >> 20),
                     kacs_term_text(options, KACS_TERM_MAX_MEMORY));
}
