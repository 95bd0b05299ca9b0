/* How many queries a descent leaves unsettled is hard to foresee: between genomes of unlike
 * composition it is ten or a hundred times what chance says. Afterwards they can be counted. If
 * they are many, they go down again with shorter keys, which few queries can afford.
 *
 * Invariant: an answer of `sure - 1` letters or more is exact, for the `sure` of the last descent.
 * It either passed that of an earlier one, or went through the last.
 * Cost: a pass over the answers, and any descents that the cost model chooses. */
#include "match/bulk/retry.h"

#include "match/bulk/block_choice.h"
#include "match/bulk/block_cost.h"
#include "match/bulk/descent.h"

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
    if (alone <= kacs_block_plan_retry_cost(load))
        return sure;
    const kacs_block_plan plan = kacs_block_plan_choose(&rest);
    if (plan.cost >= alone || kacs_block_plan_sure(&plan) >= sure)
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
    kacs_descent_run(&retry, &plan);
    /* If most are still unsettled, it is the ends of segments that keep their matches short. */
    sure = kacs_block_plan_sure(&plan);
    if (count_unsettled(&retry, sure) < count / 2)
        sure = kacs_retry_unsettled(&retry, load, sure);
    if (kacs_context_running(task->context))
        keep_longer(task, &retry, origins);
    free(origins);
    return sure;
}
