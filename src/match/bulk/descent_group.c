/* For each leaf, the queries and the targets of a group are split into buckets by the leaf's other
 * blocks. The queries are then taken in panels, in bucket order, and a panel meets the targets of
 * every bucket that it touches. A narrow plan takes one bucket at a time instead.
 *
 * Invariant: a query meets every target of its bucket, or else gets a length past the cap. The
 * targets of other buckets that it meets can only add true matches.
 * Cost: two counting sorts for each leaf, and one comparison for each panel and target. */
#include "match/bulk/descent.h"

#include <string.h>

enum {
    MOST_KEYS = 1 << KACS_LEAF_BITS,
    LEAST_BATCH = 1 << 14, /* queries that are split at a time, if there are fewer targets */
    KMER_EFFORT = 8        /* for kacs_progress_step */
};

/* The arrays of a space. */
typedef struct scratch {
    kacs_kmers targets;
    kacs_kmers queries;
    uint32_t *cursors;
    uint32_t *best;  /* for each query of the group, its greatest reach so far */
    uint32_t *slots; /* where each query of a batch went */
    uint32_t *reach; /* for each slot: 2^length - 1, so that OR takes the maximum */
    uint32_t *places;
    kacs_range *ranges;
    uint16_t *keys;
    uint16_t *narrowed; /* lies over the last three, which compare_buckets does not need */
} scratch;

void kacs_group_space_free(kacs_group_space *space)
{
    kacs_buffer_free(&space->targets);
    kacs_buffer_free(&space->queries);
    kacs_buffer_free(&space->numbers);
}

/* A panel must visit each target of its buckets however few queries they hold, so a batch should
 * have at least as many queries as there are targets. */
static size_t batch_size(const kacs_group *group)
{
    return (size_t)kacs_max(2 * (int64_t)group->targets.count, LEAST_BATCH);
}

static bool lay_out(const kacs_group *group, kacs_group_space *owner, scratch *space)
{
    size_t room = (batch_size(group) / KACS_KERNEL_SLACK + 2) * KACS_KERNEL_SLACK;
    size_t cursors = 2 * (size_t)MOST_KEYS + KACS_KERNEL_SLACK;
    space->cursors = kacs_buffer_fit(&owner->numbers, cursors + 4 * room + group->queries.count,
                                     sizeof(uint32_t));
    if (!space->cursors)
        return false;
    space->slots = space->cursors + cursors;
    space->reach = space->slots + room;
    space->places = space->reach + room;
    space->keys = (void *)(space->places + room);
    space->ranges = (void *)(space->keys + room);
    space->narrowed = (void *)space->places;
    space->best = space->places + 2 * room;
    return kacs_kmers_fit(&space->targets, &owner->targets, group->targets.count,
                          group->targets.places != NULL) &&
           kacs_kmers_fit(&space->queries, &owner->queries, room, group->queries.places != NULL);
}

/* Sorts some k-mers into the buckets of a leaf, after which bucket b ends at ends[b]. */
static void split(const kacs_group *group, const kacs_shape *leaf, const kacs_kmers *from,
                  uint16_t *keys, uint32_t *ends, const kacs_kmers *to, uint32_t *slots)
{
    const size_t buckets = kacs_shape_key_count(leaf);
    group->kernel->extract_keys(from->kmers, from->count, leaf, keys);
    memset(ends, 0, buckets * sizeof *ends);
    kacs_keys_count(keys, from->count, ends);
    kacs_counts_to_cursors(ends, 1, buckets, 0);
    kacs_kmers_scatter(from, keys, ends, to, slots);
}

/* Gives each panel the targets from the bucket of its first query to that of its last. Panel t
 * starts in the last bucket to start at or before query t * KACS_PANEL, and ends in the first to
 * end at or after the panel does. */
static void find_ranges(const uint32_t *target_bounds, const uint32_t *query_ends, size_t count,
                        kacs_range *ranges)
{
    size_t bucket = 0;
    for (size_t first = 0; first < count; first += KACS_PANEL) {
        while (query_ends[bucket] <= first)
            bucket++;
        uint32_t start = target_bounds[bucket];
        while (query_ends[bucket] < first + KACS_PANEL && query_ends[bucket] < count)
            bucket++;
        *ranges++ = (kacs_range){start, target_bounds[bucket + 1]};
    }
}

/* A crowded panel gets an empty range, with its start past its end as a mark, and then the greatest
 * reach, which sends its queries to the staircase. */
static void compare_panels(const kacs_group *group, const scratch *space, size_t count)
{
    size_t panels = (count + KACS_PANEL - 1) / KACS_PANEL;
    bool crowded = false;
    for (size_t t = 0; t < panels; t++) {
        if (space->ranges[t].end - space->ranges[t].start > KACS_CROWDED_TARGETS) {
            space->ranges[t].end = space->ranges[t].start++;
            crowded = true;
        }
    }
    group->kernel->compare_panels(&(kacs_panels){.count = panels,
                                                 .ranges = space->ranges,
                                                 .queries = space->queries.kmers,
                                                 .targets = space->targets.kmers,
                                                 .target_count = group->targets.count,
                                                 .errors = group->plan->errors,
                                                 .protein = group->plan->protein,
                                                 .reach = space->reach,
                                                 .target_places = space->targets.places,
                                                 .query_places = space->queries.places,
                                                 .exclusion = (uint32_t)group->exclusion,
                                                 .places = space->places});
    for (size_t t = 0; crowded && t < panels; t++)
        if (space->ranges[t].start > space->ranges[t].end)
            memset(space->reach + t * KACS_PANEL, 0xff, KACS_PANEL * sizeof *space->reach);
}

static void compare_buckets(const kacs_group *group, const kacs_shape *leaf, const scratch *space,
                            const uint32_t *target_bounds, const uint32_t *query_ends)
{
    group->kernel->compare_buckets(&(kacs_buckets){
        .count = kacs_shape_key_count(leaf),
        .query_ends = query_ends,
        .target_bounds = target_bounds,
        .queries = space->queries.kmers,
        .targets = space->targets.kmers,
        .shared = kacs_shape_letters(&group->round->shape) | kacs_shape_letters(leaf),
        .errors = group->plan->errors,
        .reach = space->reach,
        .scratch = space->narrowed});
}

static void merge_results(const kacs_group *group, const scratch *space, kacs_span batch)
{
    const uint32_t *slots = space->slots;
    uint32_t *best = space->best + batch.start;
    const uint32_t *reach = space->reach;
    const size_t count = (size_t)(batch.end - batch.start);
    if (group->places) {
        uint32_t *places = group->places + batch.start;
        for (size_t q = 0; q < count; q++) {
            uint32_t place = space->places[slots[q]];
            uint32_t better = reach[slots[q]] > best[q] ? UINT32_MAX : 0;
            places[q] = (place & better) | (places[q] & ~better);
        }
    }
#pragma GCC unroll 4
    for (size_t q = 0; q < count; q++)
        best[q] |= reach[slots[q]];
}

static void compare_leaf(const kacs_group *group, const kacs_shape *leaf, const scratch *space)
{
    uint32_t *target_bounds = space->cursors;
    uint32_t *query_ends = target_bounds + kacs_shape_key_count(leaf) + 1;
    target_bounds[0] = 0;
    split(group, leaf, &group->targets, space->keys, target_bounds + 1, &space->targets, NULL);
    const int64_t count = (int64_t)group->queries.count;
    int64_t batches = kacs_divide_up(count, (int64_t)batch_size(group));
    for (int64_t b = 0; b < batches; b++) {
        kacs_span batch = {count * b / batches, count * (b + 1) / batches};
        size_t size = (size_t)(batch.end - batch.start);
        if (!kacs_progress_step(group->progress, KMER_EFFORT * (int64_t)size))
            return;
        const kacs_kmers queries =
            kacs_kmers_slice(&group->queries, (size_t)batch.start, (size_t)batch.end);
        split(group, leaf, &queries, space->keys, query_ends, &space->queries, space->slots);
        if (group->plan->narrow) {
            compare_buckets(group, leaf, space, target_bounds, query_ends);
        } else {
            find_ranges(target_bounds, query_ends, size, space->ranges);
            compare_panels(group, space, size);
        }
        merge_results(group, space, batch);
    }
}

bool kacs_group_compare(const kacs_group *group, kacs_group_space *space)
{
    if (group->queries.count == 0)
        return true;
    scratch arrays;
    if (!lay_out(group, space, &arrays))
        return false;
    memset(arrays.best, 0, group->queries.count * sizeof *arrays.best);
    if (group->places)
        memset(group->places, 0, group->queries.count * sizeof *group->places);
    for (size_t leaf = 0; group->targets.count > 0 && leaf < group->round->leaf_count; leaf++)
        compare_leaf(group, &group->round->leaves[leaf], &arrays);
    uint8_t *restrict lengths = group->lengths;
    const uint32_t *best = arrays.best;
    for (size_t q = 0, count = group->queries.count; q < count; q++)
        lengths[q] = (uint8_t)__builtin_ctzll((uint64_t)best[q] + 1);
    return true;
}
