/* The descent passes over all of y for each leaf, and so suits many queries. The sorted lookup pays
 * more for each query, and so suits few. Each prices its own best plan.
 *
 * Invariant: the choice depends on the data and the cost model, not on threads or the kernel.
 * Cost: some hundreds of plans are priced, once for each pass. */
#include "match/bulk/bulk.h"

#include "match/bulk/block_choice.h"
#include "match/bulk/descent.h"

/* A scan passes the starts between two such queries too, so they are priced at their spacing. */
static double outgrown_cost(kacs_finder *finder)
{
    const kacs_chance *chance = &finder->planner.chance;
    const int cap = kacs_bulk_cap(finder->index->text.planes, chance->errors, chance->edit);
    const double share = -expm1(-kacs_chance_occurrences(chance, cap));
    const int64_t spacing = (int64_t)(1 / fmax(share, 1.0 / cap));
    return share * finder->planner.costs->searches_per_start *
           kacs_window_cost(finder, cap, spacing);
}

kacs_bulk_load kacs_bulk_load_of(kacs_finder *finder, size_t queries, bool with_places)
{
    kacs_bulk_load load = {&finder->planner.chance, finder->planner.costs, &finder->index->text,
                           queries, .with_places = with_places};
    for (int length = 0; length < kacs_kmer_letters(load.targets->planes); length++) {
        load.agreement[length] = pow(load.chance->collision, length);
        load.window_costs[length] =
            kacs_window_cost(finder, kacs_max(length, load.chance->errors + 1), 1);
    }
    load.outgrown_cost = outgrown_cost(finder);
    return load;
}

kacs_bulk_plan kacs_bulk_choose(kacs_finder *finder, size_t queries, bool with_places, double alone)
{
    const kacs_bulk_plan none = {KACS_BULK_NONE, .cost = alone};
    if (queries == 0)
        return none;
    const kacs_bulk_load load = kacs_bulk_load_of(finder, queries, with_places);
    const kacs_block_plan blocks = kacs_block_plan_choose(&load);
    const kacs_lookup_plan halves = kacs_lookup_plan_choose(&load, finder->index);
    const bool forced = finder->route != KACS_ROUTE_CHEAPEST;
    kacs_bulk_plan plan = {KACS_BULK_DESCENT, blocks.cost, kacs_block_plan_sure(&blocks),
                           .descent = blocks};
    if (forced ? finder->route == KACS_ROUTE_LOOKUP : halves.cost < blocks.cost)
        plan = (kacs_bulk_plan){KACS_BULK_LOOKUP, halves.cost, halves.depth, .lookup = halves};
    return plan.cost < (forced ? INFINITY : alone) ? plan : none;
}

void kacs_bulk_run(const kacs_bulk_task *task, const kacs_bulk_plan *plan)
{
    if (plan->method == KACS_BULK_LOOKUP)
        kacs_sorted_lookup_run(task, &plan->lookup);
    else
        kacs_descent_run(task, &plan->descent);
}
