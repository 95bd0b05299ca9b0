/* The batched descent: many short windows go down the trie of words together.
 *
 * The first letters of a target are cut into blocks, and k errors can spoil at most k of them. At
 * each block the descent either splits both sets of k-mers by it, or skips it and spends an error;
 * under edit distance a skipped block also shifts the query by -1, 0 or +1. A match that covers all
 * the blocks therefore shares a bucket with its query in some leaf.
 *
 * This file does the top level, which streams through memory: one round for each way to keep the
 * first few letters. group.c does the rest in the cache. The cost is linear in the number of k-mers
 * for each leaf, and no access waits for another. */
#include "search/bulk/descent.h"

#include "core/memory.h"
#include "search/bulk/descent_group.h"

#include <omp.h>
#include <string.h>

enum {
    RUN = 1024 /* k-mers whose keys are cut at a time */
};

/* Cursors are [slice][group], where a slice is one thread's share of the targets, or of the queries
 * at one shift. */
typedef struct state {
    const kacs_descent *job;
    kacs_round round;
    double leaf_work;
    size_t groups;
    int shifts;
    kacs_kmers targets;
    kacs_kmers queries;
    uint32_t *slots; /* [shift][query]: where the query went */
    uint8_t *lengths;
    uint32_t *places;
    uint32_t *target_cursors;
    uint32_t *query_cursors;
    kacs_group_space *spaces;
} state;

static kacs_span share_of(const state *s, size_t count, int thread)
{
    int64_t threads = s->job->threads;
    return (kacs_span){(int64_t)count * thread / threads, (int64_t)count * (thread + 1) / threads};
}

/* Counts a share of the targets by group or, once the counts are cursors, stores them. */
static void scatter_targets(const state *s, int thread, bool store)
{
    uint32_t *cursors = s->target_cursors + (size_t)thread * s->groups;
    kacs_kmer kmers[RUN + KACS_KERNEL_SLACK] = {0};
    uint32_t places[RUN];
    uint16_t keys[RUN + KACS_KERNEL_SLACK];
    kacs_span share = share_of(s, s->targets.count, thread);
    for (int64_t start = share.start; start < share.end; start += RUN) {
        kacs_kmers run = {kmers, store && s->targets.places ? places : NULL,
                          (size_t)kacs_min(share.end - start, RUN)};
        kacs_kmers_extract(&run, s->job->kernel, s->job->y, start);
        kacs_kmers_mark_short(&run, s->job->y, start);
        s->job->kernel->extract_keys(kmers, run.count, &s->round.shape, keys);
        if (store)
            kacs_kmers_scatter_uncached(&run, keys, cursors, &s->targets, NULL);
        else
            kacs_keys_count(keys, run.count, cursors);
    }
}

static uint32_t *query_cursors(const state *s, int shift, int thread)
{
    return s->query_cursors + (size_t)(shift * s->job->threads + thread) * s->groups;
}

/* The same for the queries, at one shift. */
static void scatter_queries(const state *s, int shift, int thread, bool store)
{
    const kacs_kmers *queries = &s->job->queries;
    uint32_t *cursors = query_cursors(s, shift, thread);
    kacs_shape shape = s->round.shape;
    shape.field[0].offset += shift - s->round.drift;
    uint16_t keys[RUN + KACS_KERNEL_SLACK];
    kacs_span share = share_of(s, queries->count, thread);
    for (int64_t start = share.start; start < share.end; start += RUN) {
        kacs_kmers run =
            kacs_kmers_slice(queries, (size_t)start, (size_t)kacs_min(start + RUN, share.end));
        s->job->kernel->extract_keys(run.kmers, run.count, &shape, keys);
        if (store)
            kacs_kmers_scatter_uncached(&run, keys, cursors, &s->queries,
                                        s->slots + (size_t)shift * queries->count + start);
        else
            kacs_keys_count(keys, run.count, cursors);
    }
}

static void scatter_all(const state *s, bool store)
{
#pragma omp parallel for num_threads(s->job->threads)
    for (int thread = 0; thread < s->job->threads; thread++) {
        scatter_targets(s, thread, store);
        for (int shift = 0; shift < s->shifts; shift++)
            scatter_queries(s, shift, thread, store);
    }
}

/* After scattering, the cursors of the last slice are the ends of the groups. */
static kacs_group group_of(const state *s, size_t number)
{
    const kacs_descent *job = s->job;
    const int last = job->threads - 1;
    const uint32_t *target_ends = s->target_cursors + (size_t)last * s->groups;
    const uint32_t *query_ends = query_cursors(s, s->shifts - 1, last);
    size_t first = number ? query_ends[number - 1] : 0;
    kacs_group group = {.kernel = job->kernel,
                        .plan = &job->plan,
                        .round = &s->round,
                        .band = job->band,
                        .targets = kacs_kmers_slice(
                            &s->targets, number ? target_ends[number - 1] : 0, target_ends[number]),
                        .queries = kacs_kmers_slice(&s->queries, first, query_ends[number]),
                        .lengths = s->lengths + first,
                        .places = job->places ? s->places + first : NULL};
    for (int shift = 0; shift < s->shifts; shift++)
        group.shift_ends[shift] = query_cursors(s, shift, last)[number] - first;
    return group;
}

/* Starts with the groups above the mean size, so that no thread is left alone with a large one. */
static void compare_groups(const state *s)
{
    kacs_monitor *monitor = s->job->monitor;
    double work = s->leaf_work * (double)s->round.leaf_count / (double)s->groups;
    const size_t mean = s->targets.count / s->groups;
#pragma omp parallel for num_threads(s->job->threads) schedule(dynamic)
    for (size_t turn = 0; turn < 2 * s->groups; turn++) {
        kacs_group group = group_of(s, turn < s->groups ? turn : turn - s->groups);
        if ((group.targets.count > mean) != (turn < s->groups) || !kacs_monitor_running(monitor))
            continue;
        /* A tandem repeat gives runs of equal targets, and one outside the band serves for all. */
        kacs_kmers_thin(&group.targets, group.queries.places ? 2 * (size_t)group.band + 2 : 1);
        kacs_monitor_require(monitor, kacs_group_compare(&group, &s->spaces[omp_get_thread_num()]));
        kacs_monitor_advance(monitor, work);
    }
}

static void collect_share(const state *s, const uint32_t *slots, kacs_span share)
{
    const uint8_t *found = s->lengths;
    uint8_t *restrict lengths = s->job->lengths;
    uint32_t *places = s->job->places;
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

static void run_round(state *s)
{
    const kacs_descent *job = s->job;
    const size_t threads = (size_t)job->threads;
    s->groups = kacs_shape_key_count(&s->round.shape);
    s->shifts = 2 * s->round.drift + 1;
    size_t slices = threads * (size_t)s->shifts;
    s->target_cursors = kacs_allocate_zeroed((threads + slices) * s->groups, sizeof(uint32_t));
    if (!kacs_monitor_require(job->monitor, s->target_cursors != NULL))
        return;
    s->query_cursors = s->target_cursors + threads * s->groups;
    scatter_all(s, false);
    kacs_counts_to_cursors(s->target_cursors, threads, s->groups, 0);
    kacs_counts_to_cursors(s->query_cursors, slices, s->groups, 0);
    scatter_all(s, true);
    compare_groups(s);
    free(s->target_cursors);
    if (!kacs_monitor_running(job->monitor))
        return;
#pragma omp parallel for num_threads(job->threads)
    for (int thread = 0; thread < job->threads; thread++)
        for (int shift = 0; shift < s->shifts; shift++)
            collect_share(s, s->slots + (size_t)shift * job->queries.count,
                          share_of(s, job->queries.count, thread));
}

static bool lay_out(state *s)
{
    const kacs_descent *job = s->job;
    const size_t copies =
        job->queries.count * (job->plan.edit ? 2 * (size_t)job->plan.errors + 1 : 1);
    const size_t place_count = job->places ? copies : 0;
    s->slots = kacs_buffer_fit(&job->space->results, 5 * copies + 4 * place_count, 1);
    if (!s->slots)
        return false;
    s->places = s->slots + copies;
    s->lengths = (uint8_t *)(s->places + place_count);
    s->spaces = kacs_allocate_zeroed((size_t)job->threads, sizeof *s->spaces);
    return s->spaces &&
           kacs_kmers_fit(&s->targets, &job->space->targets, (size_t)job->y->length,
                          job->places != NULL) &&
           kacs_kmers_fit(&s->queries, &job->space->queries, copies, job->queries.places != NULL);
}

void kacs_descent_run(const kacs_descent *descent)
{
    state s = {.job = descent};
    kacs_rounds rounds;
    const bool ready = kacs_monitor_require(
        descent->monitor, kacs_block_plan_rounds(&descent->plan, &rounds) && lay_out(&s));
    memset(descent->lengths, 0, descent->queries.count);
    for (size_t r = 0; ready && r < rounds.count && kacs_monitor_running(descent->monitor); r++) {
        s.round = rounds.items[r];
        s.leaf_work = descent->work / (double)rounds.leaf_count;
        run_round(&s);
    }
    for (int thread = 0; s.spaces && thread < descent->threads; thread++)
        kacs_group_space_free(&s.spaces[thread]);
    free(s.spaces);
    kacs_rounds_free(&rounds);
}

void kacs_descent_space_free(kacs_descent_space *space)
{
    kacs_buffer_free(&space->targets);
    kacs_buffer_free(&space->queries);
    kacs_buffer_free(&space->results);
}
