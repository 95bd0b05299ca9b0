/* The descent passes over all of y for each leaf, and so suits many queries. The sorted lookup pays
 * more for each query, and so suits few. Each prices its own best plan. Under edit distance there
 * is only the join.
 *
 * Invariant: the choice depends on the data and the cost model, not on threads or the kernel.
 * Cost: some hundreds of plans are priced, once for each pass. */
#include "match/bulk/bulk.h"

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

/* The best plan of the method that suits many queries. */
static kacs_bulk_plan plan_for_many(const kacs_bulk_load *load)
{
    kacs_bulk_plan plan = {.method = load->chance->edit ? KACS_BULK_JOIN : KACS_BULK_DESCENT};
    if (load->chance->edit) {
        plan.cost = kacs_edit_plan_choose(load, &plan.join);
        plan.sure = plan.join.depth;
    } else {
        plan.descent = kacs_block_plan_choose(load);
        plan.cost = plan.descent.cost;
        plan.sure = plan.descent.depth;
    }
    return plan;
}

kacs_bulk_plan kacs_bulk_choose(kacs_finder *finder, size_t queries, bool with_places, double alone)
{
    const kacs_bulk_plan none = {KACS_BULK_NONE, .cost = alone};
    if (queries == 0)
        return none;
    const kacs_bulk_load load = kacs_bulk_load_of(finder, queries, with_places);
    const kacs_lookup_plan halves = kacs_lookup_plan_choose(&load, finder->index);
    const bool forced = finder->route != KACS_ROUTE_CHEAPEST;
    kacs_bulk_plan plan = plan_for_many(&load);
    if (forced ? finder->route == KACS_ROUTE_LOOKUP : halves.cost < plan.cost)
        plan = (kacs_bulk_plan){KACS_BULK_LOOKUP, halves.cost, halves.depth, .lookup = halves};
    return plan.cost < (forced ? INFINITY : alone) ? plan : none;
}

void kacs_bulk_run(const kacs_bulk_task *task, const kacs_bulk_plan *plan)
{
    if (plan->method == KACS_BULK_LOOKUP)
        kacs_sorted_lookup_run(task, &plan->lookup);
    else if (plan->method == KACS_BULK_JOIN)
        kacs_edit_join_run(task, &plan->join);
    else
        kacs_descent_run(task, &plan->descent);
}

/* Retries, for the queries that a descent or a join left unsettled.
 *
 * How many those are is hard to foresee: between genomes of unlike composition it is ten or a
 * hundred times what chance says. Afterwards they can be counted. If they are many, they are
 * searched again with shorter keys, which few queries can afford.
 *
 * Invariant: an answer of `sure - 1` letters or more is exact, for the `sure` of the last search.
 * It either passed that of an earlier one, or went through the last.
 * Cost: a pass over the answers, and any retries that the cost model chooses. */

static size_t count_unsettled(const kacs_bulk_task *task, int sure)
{
    size_t count = 0;
    for (size_t q = 0; q < task->queries.count; q++)
        count += task->lengths[q] < sure - 1;
    return count;
}

/* Moves the unsettled queries to the front, and notes where each came from. */
static void gather_unsettled(const kacs_bulk_task *task, int sure, uint32_t *origins)
{
    const kacs_kmers queries = task->queries;
    size_t count = 0;
    for (size_t q = 0; q < queries.count; q++) {
        if (task->lengths[q] >= sure - 1)
            continue;
        queries.kmers[count] = queries.kmers[q];
        if (queries.places)
            queries.places[count] = queries.places[q];
        origins[count++] = (uint32_t)q;
    }
}

static void keep_longer(const kacs_bulk_task *task, const kacs_bulk_task *retry,
                        const uint32_t *origins)
{
    for (size_t q = 0; q < retry->queries.count; q++) {
        if (retry->lengths[q] <= task->lengths[origins[q]])
            continue;
        task->lengths[origins[q]] = retry->lengths[q];
        if (task->places)
            task->places[origins[q]] = retry->places[q];
    }
}

int kacs_retry_unsettled(const kacs_bulk_task *task, const kacs_bulk_load *load, int sure)
{
    if (!kacs_context_running(task->context))
        return sure;
    kacs_bulk_load rest = *load;
    const size_t count = rest.queries = count_unsettled(task, sure);
    rest.tried = sure;
    const double alone =
        (double)count * load->costs->unsettled_searches * load->window_costs[sure - 1];
    if (alone <= kacs_bulk_retry_cost(load))
        return sure;
    const kacs_bulk_plan plan = plan_for_many(&rest);
    if (plan.cost >= alone || plan.sure >= sure)
        return sure;

    /* One array holds the origins, the places if any, and then the lengths. */
    uint32_t *origins = kacs_allocate(count, task->places ? 9 : 5);
    if (!kacs_context_require(task->context, origins != NULL))
        return sure;
    kacs_bulk_task retry = *task;
    retry.queries.count = count;
    retry.least_room = (size_t)kacs_max((int64_t)task->least_room, (int64_t)task->queries.count);
    retry.work = 0;
    retry.places = task->places ? origins + count : NULL;
    retry.lengths = (uint8_t *)(origins + (task->places ? 2 : 1) * count);
    gather_unsettled(task, sure, origins);
    kacs_bulk_run(&retry, &plan);
    /* If most are still unsettled, it is the ends of segments that keep their matches short. */
    sure = plan.sure;
    if (count_unsettled(&retry, sure) < count / 2)
        sure = kacs_retry_unsettled(&retry, load, sure);
    if (kacs_context_running(task->context))
        keep_longer(task, &retry, origins);
    free(origins);
    return sure;
}
