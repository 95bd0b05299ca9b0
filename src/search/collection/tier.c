/* Each round splits both lists into groups, streaming through memory. For each leaf of the round, a
 * group's targets are then sorted into buckets within the cache, and each query meets its bucket.
 *
 * Invariant: a query lies in one group of a round, so no two threads raise the same row.
 * Cost: a split for each round, a counting sort for each leaf, and the pairs in the buckets. */
#include "search/collection/tier.h"

#include <string.h>

enum {
    RUN = 1024, /* words whose keys are extracted at a time */
    MOST_BUCKETS = 1 << 2 * KACS_BUCKET_LETTERS
};

typedef struct round_state {
    const kacs_tier *tier;
    const kacs_join_leaf *leaves;
    size_t leaf_count;
    kacs_buffer *spaces; /* for each thread */
} round_state;

/* A group's targets, by bucket. */
typedef struct buckets {
    uint32_t *bounds;
    uint32_t *low;
    uint32_t *high;
    uint32_t *colors;
    uint16_t *keys;
} buckets;

static bool lay_out(buckets *b, kacs_buffer *space, size_t targets)
{
    const size_t room = targets + KACS_KERNEL_SLACK;
    b->bounds = kacs_buffer_fit(space, MOST_BUCKETS + 1 + 4 * room, sizeof *b->bounds);
    if (!b->bounds)
        return false;
    b->low = b->bounds + MOST_BUCKETS + 1;
    b->high = b->low + room;
    b->colors = b->high + room;
    b->keys = (uint16_t *)(b->colors + room);
    for (size_t t = targets; t < room; t++) {
        b->low[t] = 1; /* the empty word */
        b->high[t] = b->colors[t] = 0;
    }
    return true;
}

static void fill_buckets(buckets b, kacs_kmers targets, const kacs_shape *shape,
                         const kacs_kernel *kernel)
{
    const size_t count = kacs_shape_key_count(shape);
    uint32_t *cursors = (uint32_t *)memset(b.bounds, 0, (count + 1) * sizeof *b.bounds) + 1;
    kernel->extract_keys(targets.kmers, targets.count, shape, b.keys);
    kacs_keys_count(b.keys, targets.count, cursors);
    kacs_counts_to_cursors(cursors, 1, count, 0);
    for (size_t t = 0; t < targets.count; t++) {
        const kacs_word word = targets.kmers[t];
        const uint32_t color = targets.places[t];
        const uint32_t slot = cursors[b.keys[t]]++;
        b.low[slot] = (uint32_t)word;
        b.high[slot] = (uint32_t)(word >> 32);
        b.colors[slot] = color;
    }
}

static void join_leaf(const kacs_tier *tier, const kacs_join_leaf *leaf, size_t group, buckets b)
{
    const kacs_kernel *kernel = tier->crew->kernel;
    const kacs_kmers queries = kacs_word_list_group(tier->queries, group);
    const kacs_shape shape = kacs_shape_of(leaf->bucket_letters);
    fill_buckets(b, kacs_word_list_group(tier->targets, group), &shape, kernel);
    uint16_t keys[RUN + KACS_KERNEL_SLACK];
    for (size_t first = 0; first < queries.count && kacs_monitor_running(tier->crew->monitor);
         first += RUN) {
        const size_t count = (size_t)kacs_min((int64_t)(queries.count - first), RUN);
        kernel->extract_keys(queries.kmers + first, count, &shape, keys);
        kernel->join_buckets(&(kacs_color_buckets){leaf->pairs, count, queries.kmers + first, keys,
                                                   queries.places + first, tier->rows, b.bounds,
                                                   b.low, b.high, b.colors, tier->plan->crowd});
    }
}

static void join_group(void *context, size_t group, int worker)
{
    const round_state *r = context;
    const kacs_tier *tier = r->tier;
    kacs_monitor *monitor = tier->crew->monitor;
    const size_t targets = kacs_word_list_group(tier->targets, group).count;
    buckets b;
    if (targets > 0 && kacs_word_list_group(tier->queries, group).count > 0 &&
        kacs_monitor_require(monitor, lay_out(&b, &r->spaces[worker], targets)))
        for (size_t leaf = 0; leaf < r->leaf_count; leaf++)
            join_leaf(tier, &r->leaves[leaf], group, b);
    kacs_monitor_advance(monitor, tier->work * (double)r->leaf_count /
                                      (double)(tier->plan->count * tier->targets->groups));
}

bool kacs_tier_join(const kacs_tier *tier)
{
    const kacs_crew *crew = tier->crew;
    const kacs_join_leaf *end = tier->plan->leaves + tier->plan->count;
    round_state r = {tier, tier->plan->leaves,
                     .spaces = kacs_allocate_zeroed((size_t)crew->threads, sizeof *r.spaces)};
    bool ok = kacs_monitor_require(crew->monitor, r.spaces != NULL);
    for (; ok && r.leaves < end; r.leaves += r.leaf_count) {
        const uint32_t letters = r.leaves->group_letters;
        for (r.leaf_count = 1;
             r.leaves + r.leaf_count < end && r.leaves[r.leaf_count].group_letters == letters;)
            r.leaf_count++;
        ok = kacs_word_list_split(tier->targets, letters, crew) &&
             kacs_word_list_split(tier->queries, letters, crew) &&
             kacs_crew_for(crew, tier->targets->groups, join_group, &r);
        kacs_word_list_keep_order(tier->targets);
        kacs_word_list_keep_order(tier->queries);
    }
    for (int thread = 0; r.spaces && thread < crew->threads; thread++)
        kacs_buffer_free(&r.spaces[thread]);
    free(r.spaces);
    return ok;
}
