/* The descent: the queries and all k-mers of y, the targets, are split by the same letters until
 * the sets are small enough to compare all against all.
 *
 * The first letters of a target are cut into blocks, and k errors can spoil at most k of them. At
 * each block the descent either splits both sets by it, or skips it and spends an error. The keys
 * of a cover may stand in for those choices. This file does the top level, which streams through
 * memory: one round for each way to keep a few letters. descent_group.c does the rest in the cache.
 *
 * Invariant: a match that covers all the blocks shares a bucket with its query in some leaf.
 * Cost: linear in the queries and targets for each leaf, and no access waits for another. */
#include "match/bulk/descent.h"

#include "core/parallel.h"

#include <string.h>

enum {
    RUN = 1024 /* k-mers whose keys are extracted at a time */
};

/* How one round divides the k-mers. Its tables hold counts, and then cursors. They are
 * [slice][group], where a slice is one thread's share of the targets or the queries. */
typedef struct split {
    const kacs_round *round; /* NULL before the first round, and after the last */
    size_t groups;
    uint32_t *targets;
    uint32_t *queries;
} split;

typedef struct state {
    const kacs_bulk_task *task;
    const kacs_block_plan *plan;
    split now;
    split next; /* is counted while `now` is scattered, since the k-mers are then at hand */
    double leaf_work;
    kacs_kmers targets;
    kacs_kmers queries;
    uint32_t *slots; /* where each query went */
    uint8_t *lengths;
    uint32_t *places;
    kacs_group_space *spaces;
} state;

static kacs_span share_of(const state *s, size_t count, int thread)
{
    return kacs_slice_of(count, (size_t)thread, (size_t)s->task->threads);
}

static uint32_t *target_cursors(const split *by, int thread)
{
    return by->targets + (size_t)thread * by->groups;
}

static uint32_t *query_cursors(const split *by, int thread)
{
    return by->queries + (size_t)thread * by->groups;
}

static void scatter_targets(const state *s, int thread, kacs_progress *progress)
{
    const kacs_kernel *kernel = s->task->kernel;
    const kacs_text *y = &s->task->index->text;
    kacs_kmer_planes kmers[RUN + KACS_KERNEL_SLACK] = {0};
    uint32_t places[RUN];
    uint16_t keys[RUN + KACS_KERNEL_SLACK];
    kacs_span share = share_of(s, s->targets.count, thread);
    for (int64_t start = share.start; start < share.end && kacs_progress_step(progress, RUN);
         start += RUN) {
        kacs_kmers run = {kmers, s->now.round && s->targets.places ? places : NULL,
                          (size_t)kacs_min(share.end - start, RUN)};
        kacs_kmers_extract(&run, kernel, y, start);
        kacs_kmers_mark_short(&run, y, start);
        if (s->now.round) {
            kernel->extract_keys(kmers, run.count, &s->now.round->shape, keys);
            kacs_kmers_scatter_uncached(&run, keys, target_cursors(&s->now, thread), &s->targets,
                                        NULL);
        }
        if (s->next.round) {
            kernel->extract_keys(kmers, run.count, &s->next.round->shape, keys);
            kacs_keys_count(keys, run.count, target_cursors(&s->next, thread));
        }
    }
}

static void scatter_queries(const state *s, int thread, kacs_progress *progress)
{
    const kacs_kmers *queries = &s->task->queries;
    uint16_t keys[RUN + KACS_KERNEL_SLACK];
    kacs_span share = share_of(s, queries->count, thread);
    for (int64_t start = share.start; start < share.end && kacs_progress_step(progress, RUN);
         start += RUN) {
        kacs_kmers run =
            kacs_kmers_slice(queries, (size_t)start, (size_t)kacs_min(start + RUN, share.end));
        if (s->now.round) {
            s->task->kernel->extract_keys(run.kmers, run.count, &s->now.round->shape, keys);
            kacs_kmers_scatter_uncached(&run, keys, query_cursors(&s->now, thread), &s->queries,
                                        s->slots + start);
        }
        if (s->next.round) {
            s->task->kernel->extract_keys(run.kmers, run.count, &s->next.round->shape, keys);
            kacs_keys_count(keys, run.count, query_cursors(&s->next, thread));
        }
    }
}

static void scatter_share(void *data, size_t thread, int worker)
{
    (void)worker;
    const state *s = data;
    kacs_progress progress = {s->task->context, 0};
    scatter_targets(s, (int)thread, &progress);
    scatter_queries(s, (int)thread, &progress);
}

/* After scattering, the cursors of the last slice are the ends of the groups. */
static kacs_group group_of(const state *s, size_t number)
{
    const kacs_bulk_task *task = s->task;
    const int last = task->threads - 1;
    const uint32_t *target_ends = target_cursors(&s->now, last);
    const uint32_t *query_ends = query_cursors(&s->now, last);
    size_t first = number ? query_ends[number - 1] : 0;
    return (kacs_group){.kernel = task->kernel,
                        .plan = s->plan,
                        .round = s->now.round,
                        .exclusion = task->exclusion,
                        .targets = kacs_kmers_slice(
                            &s->targets, number ? target_ends[number - 1] : 0, target_ends[number]),
                        .queries = kacs_kmers_slice(&s->queries, first, query_ends[number]),
                        .lengths = s->lengths + first,
                        .places = task->places ? s->places + first : NULL};
}

/* The groups are gone through twice: first for those above the mean size, so that no thread is
 * left alone with a large one, and then for the others. */
static void compare_group(void *data, size_t turn, int worker)
{
    const state *s = data;
    kacs_context *context = s->task->context;
    const bool first_time = turn < s->now.groups;
    kacs_group group = group_of(s, first_time ? turn : turn - s->now.groups);
    if ((group.targets.count > s->targets.count / s->now.groups) != first_time)
        return;
    group.progress = &(kacs_progress){context, 0};
    /* A tandem repeat gives runs of equal targets, and one outside the exclusion zone serves for
     * all. */
    kacs_kmers_thin(&group.targets, group.queries.places ? 2 * (size_t)group.exclusion + 2 : 1);
    kacs_context_require(context, kacs_group_compare(&group, &s->spaces[worker]));
    kacs_context_advance(context,
                         s->leaf_work * (double)s->now.round->leaf_count / (double)s->now.groups);
}

/* Keeps, for some queries, the better of the answer so far and that in the slot. */
static void collect(const state *s, kacs_span share)
{
    const uint32_t *slots = s->slots;
    const uint8_t *found = s->lengths;
    uint8_t *restrict lengths = s->task->lengths;
    uint32_t *places = s->task->places;
    for (int64_t q = share.start; places && q < share.end; q++) {
        uint32_t place = s->places[slots[q]];
        uint32_t better = found[slots[q]] >= lengths[q] ? UINT32_MAX : 0;
        places[q] = (place & better) | (places[q] & ~better);
    }
    for (int64_t q = share.start; q < share.end; q++) {
        __builtin_prefetch(found + slots[q] + 32);
        lengths[q] = found[slots[q]] > lengths[q] ? found[slots[q]] : lengths[q];
    }
}

static void collect_share(void *data, size_t thread, int worker)
{
    (void)worker;
    const state *s = data;
    const kacs_span share = share_of(s, s->task->queries.count, (int)thread);
    for (int64_t start = share.start; start < share.end && kacs_context_poll(s->task->context);
         start += KACS_POLL_EFFORT)
        collect(s, (kacs_span){start, kacs_min(start + KACS_POLL_EFFORT, share.end)});
}

/* No round gives no split. False if memory ran out. */
static bool split_init(split *by, const kacs_round *round, size_t threads)
{
    *by = (split){.round = round};
    if (!round)
        return true;
    by->groups = kacs_shape_key_count(&round->shape);
    by->targets = kacs_allocate_zeroed(2 * threads * by->groups, sizeof(uint32_t));
    by->queries = by->targets ? by->targets + threads * by->groups : NULL;
    return by->targets != NULL;
}

/* Runs the round that has been counted, if there is one, and counts the next. */
static void advance(state *s, const kacs_round *next)
{
    const kacs_bulk_task *task = s->task;
    const size_t threads = (size_t)task->threads;
    s->now = s->next;
    kacs_context_require(task->context, split_init(&s->next, next, threads));
    kacs_counts_to_cursors(s->now.targets, threads, s->now.groups, 0);
    kacs_counts_to_cursors(s->now.queries, threads, s->now.groups, 0);
    kacs_parallel_for(task->context, task->threads, threads, scatter_share, s);
    if (s->now.round) {
        kacs_parallel_for(task->context, task->threads, 2 * s->now.groups, compare_group, s);
        kacs_parallel_for(task->context, task->threads, threads, collect_share, s);
    }
    free(s->now.targets);
}

static bool lay_out(state *s)
{
    const kacs_bulk_task *task = s->task;
    const size_t room = (size_t)kacs_max((int64_t)task->queries.count, (int64_t)task->least_room);
    const size_t place_count = task->places ? room : 0;
    s->slots = kacs_buffer_fit(&task->space->results, 5 * room + 4 * place_count, 1);
    if (!s->slots)
        return false;
    s->places = s->slots + room;
    s->lengths = (uint8_t *)(s->places + place_count);
    s->spaces = kacs_allocate_zeroed((size_t)task->threads, sizeof *s->spaces);
    return s->spaces &&
           kacs_kmers_fit(&s->targets, &task->space->targets, (size_t)task->index->text.length,
                          task->places != NULL) &&
           kacs_kmers_fit(&s->queries, &task->space->queries, room, task->queries.places != NULL);
}

static bool touch(const kacs_bulk_task *task, const kacs_kmers *room, size_t count)
{
    return kacs_parallel_touch(task->context, task->threads, room->kmers,
                               count * sizeof *room->kmers) &&
           kacs_parallel_touch(task->context, task->threads, room->places,
                               room->places ? count * sizeof *room->places : 0);
}

void kacs_descent_run(const kacs_bulk_task *task, const kacs_block_plan *plan)
{
    state s = {.task = task, .plan = plan};
    kacs_rounds rounds;
    const bool ready =
        kacs_context_require(task->context, kacs_rounds_list(plan, &rounds) && lay_out(&s)) &&
        touch(task, &s.targets, s.targets.count) && touch(task, &s.queries, task->queries.count);
    memset(task->lengths, 0, task->queries.count);
    s.leaf_work = ready ? task->work / (double)rounds.leaf_count : 0;
    for (size_t r = 0; ready && r <= rounds.count && kacs_context_running(task->context); r++)
        advance(&s, r < rounds.count ? &rounds.items[r] : NULL);
    free(s.next.targets);
    for (int thread = 0; s.spaces && thread < task->threads; thread++)
        kacs_group_space_free(&s.spaces[thread]);
    free(s.spaces);
    kacs_rounds_free(&rounds);
}
