/* Each round splits both lists into groups, streaming through memory. For each leaf of the round, a
 * group's targets are then sorted into buckets within the cache, and each query meets its bucket.
 *
 * Invariant: a query lies in one group of a round, so no two threads raise the same row.
 * Cost: a split for each round, a counting sort for each leaf, and the pairs in the buckets. */
#include "match/collection/join.h"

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

/* A group's targets by bucket, as in kacs_color_buckets. */
typedef struct buckets {
    uint32_t *bounds;
    uint32_t *ranks;
    uint8_t *low;
    uint8_t *high;
    uint16_t *keys; /* these two are by rank */
    uint16_t *filters;
} buckets;

static bool lay_out(buckets *b, kacs_buffer *space, size_t targets)
{
    const size_t room = targets + KACS_KERNEL_SLACK;
    b->bounds = kacs_buffer_fit(space, MOST_BUCKETS + 1 + 3 * room, sizeof *b->bounds);
    if (!b->bounds)
        return false;
    b->ranks = b->bounds + MOST_BUCKETS + 1;
    b->keys = (uint16_t *)(b->ranks + room);
    b->filters = b->keys + room;
    b->low = (uint8_t *)(b->filters + room);
    b->high = b->low + room;
    memset(b->low + targets, 0, KACS_KERNEL_SLACK);
    memset(b->high + targets, 0, KACS_KERNEL_SLACK);
    return true;
}

static void fill_buckets(buckets b, size_t targets, size_t count)
{
    uint32_t *cursors = (uint32_t *)memset(b.bounds, 0, (count + 1) * sizeof *b.bounds) + 1;
    kacs_keys_count(b.keys, targets, cursors);
    kacs_counts_to_cursors(cursors, 1, count, 0);
    for (uint32_t t = 0; t < targets; t++) {
        const uint16_t filter = b.filters[t];
        const uint32_t slot = cursors[b.keys[t]]++;
        b.ranks[slot] = t;
        b.low[slot] = (uint8_t)filter;
        b.high[slot] = (uint8_t)(filter >> 8);
    }
}

/* A block as the bits of a filter; 0 unless the filter has all its letters. */
static uint8_t within_filter(uint32_t block, uint32_t filter_letters)
{
    if (block & ~filter_letters)
        return 0;
    const int before = kacs_popcount(filter_letters & (block - 1) & ~block);
    return (uint8_t)(kacs_low_bits(kacs_popcount(block)) << before);
}

static void join_leaf(const kacs_tier *tier, const kacs_join_leaf *leaf, size_t group, buckets b)
{
    const kacs_kernel *kernel = tier->workers->kernel;
    const kacs_tagged targets = kacs_word_list_group(tier->targets, group);
    const kacs_tagged queries = kacs_word_list_group(tier->queries, group);
    const kacs_shape key = kacs_shape_of(leaf->bucket_letters);
    const kacs_shape filter = kacs_shape_of(leaf->filter_letters);
    kernel->extract_keys(targets.words, targets.count, &key, b.keys);
    kernel->extract_filters(targets.words, targets.count, &filter, b.filters);
    fill_buckets(b, targets.count, kacs_shape_key_count(&key));

    uint16_t keys[RUN + KACS_KERNEL_SLACK];
    uint16_t filters[RUN + KACS_KERNEL_SLACK];
    kacs_color_buckets run = {leaf->pairs,
                              {0},
                              targets.words,
                              targets.tags,
                              b.bounds,
                              b.ranks,
                              b.low,
                              b.high,
                              tier->plan->crowd,
                              .keys = keys,
                              .filters = filters,
                              .rows = tier->rows};
    for (int e = 0; e < leaf->pairs.errors; e++)
        run.spoiled[e] = within_filter(leaf->pairs.spoiled[e], leaf->filter_letters);
    for (size_t first = 0; first < queries.count && kacs_context_running(tier->workers->context);
         first += RUN) {
        run.count = (size_t)kacs_min((int64_t)(queries.count - first), RUN);
        run.queries = queries.words + first;
        run.numbers = queries.tags + first;
        kernel->extract_keys(run.queries, run.count, &key, keys);
        kernel->extract_filters(run.queries, run.count, &filter, filters);
        kernel->join_buckets(&run);
    }
}

static void join_group(void *data, size_t group, int worker)
{
    const round_state *r = data;
    const kacs_tier *tier = r->tier;
    kacs_context *context = tier->workers->context;
    const size_t targets = kacs_word_list_group(tier->targets, group).count;
    buckets b;
    if (targets > 0 && kacs_word_list_group(tier->queries, group).count > 0 &&
        kacs_context_require(context, lay_out(&b, &r->spaces[worker], targets)))
        for (size_t leaf = 0; leaf < r->leaf_count; leaf++)
            join_leaf(tier, &r->leaves[leaf], group, b);
    kacs_context_advance(context, tier->work * (double)r->leaf_count /
                                      (double)(tier->plan->count * tier->targets->groups));
}

bool kacs_tier_join(const kacs_tier *tier)
{
    const kacs_workers *workers = tier->workers;
    const kacs_join_leaf *end = tier->plan->leaves + tier->plan->count;
    round_state r = {tier, tier->plan->leaves,
                     .spaces = kacs_allocate_zeroed((size_t)workers->threads, sizeof *r.spaces)};
    bool ok = kacs_context_require(workers->context, r.spaces != NULL);
    for (; ok && r.leaves < end; r.leaves += r.leaf_count) {
        const uint32_t letters = r.leaves->group_letters;
        for (r.leaf_count = 1;
             r.leaves + r.leaf_count < end && r.leaves[r.leaf_count].group_letters == letters;)
            r.leaf_count++;
        ok = kacs_word_list_split(tier->targets, letters, workers) &&
             kacs_word_list_split(tier->queries, letters, workers) &&
             kacs_workers_for(workers, tier->targets->groups, join_group, &r);
        kacs_word_list_keep_order(tier->targets);
        kacs_word_list_keep_order(tier->queries);
    }
    for (int thread = 0; r.spaces && thread < workers->threads; thread++)
        kacs_buffer_free(&r.spaces[thread]);
    free(r.spaces);
    return ok;
}
