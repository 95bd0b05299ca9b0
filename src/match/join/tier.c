/* Each round splits both lists into groups, streaming through memory. For each leaf of the round, a
 * group's targets are then sorted into buckets within the cache, and each query meets its bucket.
 * Under edit distance it does so once for each variant, and the queries take a round for each way
 * to shift the letters of the groups.
 *
 * Invariant: a query lies in one group of a round, so no two threads raise the same row.
 * Cost: a split for each round, a counting sort for each leaf, and the pairs in the buckets. */
#include "match/join/tier.h"

#include <string.h>

enum {
    RUN = 1024, /* words whose keys are extracted at a time */
    MOST_BUCKETS = 1 << 2 * KACS_BUCKET_LETTERS
};

/* A thread has a buffer for each of these. */
enum {
    FOR_TARGETS,
    FOR_QUERIES,
    FOR_BUCKETS,
    BUFFERS
};

typedef struct round_state {
    const kacs_tier *tier;
    const kacs_join_leaf *leaves;
    size_t leaf_count;
    int group_variant;
    double variant_work; /* to report, for all the groups */
    kacs_buffer *spaces;
} round_state;

/* A group's targets by bucket, as in kacs_join_buckets. */
typedef struct buckets {
    uint32_t *bounds;
    uint32_t *ranks;
    uint8_t *low;
    uint8_t *high;
    uint16_t *keys; /* these two are by rank */
    uint16_t *filters;
} buckets;

static bool lay_out(buckets *b, kacs_buffer *buffer, size_t targets)
{
    const size_t room = targets + KACS_KERNEL_SLACK;
    b->bounds = kacs_buffer_fit(buffer, MOST_BUCKETS + 1 + 3 * room, sizeof *b->bounds);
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

/* Gives the filter those spoiled sets that it has all the letters of. */
static void narrow_spoiled(kacs_join_buckets *run, uint32_t filter)
{
    int count = 0;
    for (int s = 0; s < run->leaf.spoiled_count && count < run->leaf.errors; s++) {
        const uint32_t letters = run->leaf.spoiled[s];
        if (letters & ~filter)
            continue;
        for (uint32_t rest = letters; rest; rest &= rest - 1)
            run->spoiled[count] |= (uint8_t)(1U << kacs_popcount(filter & ((rest & -rest) - 1)));
        count++;
    }
}

/* See `asked` in kacs_join_buckets. */
static void set_asked(kacs_join_buckets *run, uint32_t filter)
{
    memset(run->asked, UINT8_MAX, sizeof run->asked);
    for (int known = 0; known < KACS_KMER_BASES; known++) {
        const uint64_t wanted = kacs_low_bits(kacs_max(known + 1, run->leaf.least));
        run->asked[known] = (uint8_t)kacs_low_bits(kacs_popcount(filter & wanted));
    }
}

static void extract(const kacs_kernel *kernel, kacs_tagged words, kacs_join_letters letters,
                    uint16_t *keys, uint16_t *filters)
{
    const kacs_shape key = kacs_shape_of(letters.bucket);
    kacs_shape filter = kacs_shape_of(letters.filter);
    filter.second_plane = KACS_FILTER_LETTERS;
    kernel->extract_keys(words.words, words.count, &key, keys);
    kernel->extract_keys(words.words, words.count, &filter, filters);
}

static void join_variant(const kacs_tier *tier, kacs_join_leaf leaf, kacs_tagged queries,
                         kacs_tagged targets, buckets b)
{
    uint16_t keys[RUN + KACS_KERNEL_SLACK];
    uint16_t filters[RUN + KACS_KERNEL_SLACK];
    kacs_join_buckets run = {leaf.rule,
                             .targets = targets.words,
                             targets.tags,
                             b.bounds,
                             b.ranks,
                             b.low,
                             b.high,
                             tier->plan->crowd,
                             .keys = keys,
                             .filters = filters,
                             .found = tier->found};
    (leaf.rule.edit ? set_asked : narrow_spoiled)(&run, leaf.letters.filter);
    for (size_t first = 0; first < queries.count && kacs_context_running(tier->workers->context);
         first += RUN) {
        run.count = (size_t)kacs_min((int64_t)(queries.count - first), RUN);
        run.queries = queries.words + first;
        run.numbers = queries.tags + first;
        extract(tier->workers->kernel, (kacs_tagged){queries.words + first, NULL, run.count},
                leaf.letters, keys, filters);
        tier->workers->kernel->join_buckets(&run);
    }
}

static void join_leaves(const round_state *r, size_t group, kacs_buffer *own)
{
    const kacs_tier *tier = r->tier;
    kacs_context *context = tier->workers->context;
    const kacs_tagged targets = kacs_word_list_read(tier->targets, group, own + FOR_TARGETS);
    const kacs_tagged queries = kacs_word_list_read(tier->queries, group, own + FOR_QUERIES);
    buckets b;
    if (!kacs_context_require(context, targets.words && queries.words &&
                                           lay_out(&b, own + FOR_BUCKETS, targets.count)))
        return;
    for (const kacs_join_leaf *leaf = r->leaves; leaf < r->leaves + r->leaf_count; leaf++) {
        extract(tier->workers->kernel, targets, leaf->letters, b.keys, b.filters);
        fill_buckets(b, targets.count,
                     (size_t)1 << KACS_DNA_PLANES * kacs_popcount(leaf->letters.bucket));
        for (int v = r->group_variant; v < leaf->variants && kacs_context_poll(context);
             v += leaf->group_variants)
            join_variant(tier, kacs_join_leaf_variant(leaf, v), queries, targets, b);
    }
}

static int variants_of(const kacs_join_leaf *leaves, size_t count)
{
    int variants = 0;
    for (size_t leaf = 0; leaf < count; leaf++)
        variants += leaves[leaf].variants;
    return variants;
}

/* The groups are gone through twice: first for those above the mean size, so that no thread is left
 * alone with a large one, and then for the others. */
static void join_group(void *data, size_t turn, int worker)
{
    const round_state *r = data;
    const kacs_tier *tier = r->tier;
    const size_t groups = tier->targets->groups;
    const size_t group = turn % groups;
    const size_t blocks = kacs_word_list_blocks(tier->targets, group);
    if ((blocks > tier->targets->used / groups) != (turn < groups))
        return;
    if (blocks > 0 && kacs_word_list_blocks(tier->queries, group) > 0)
        join_leaves(r, group, r->spaces + worker * BUFFERS);
    kacs_context_advance(tier->workers->context, r->variant_work *
                                                     variants_of(r->leaves, r->leaf_count) /
                                                     r->leaves->group_variants / (double)groups);
}

/* The rounds of the leaves that share their groups. */
static bool run_rounds(round_state *r)
{
    const kacs_tier *tier = r->tier;
    bool ok = kacs_word_list_split(tier->targets, r->leaves->letters.group, tier->workers);
    for (r->group_variant = 0; ok && r->group_variant < r->leaves->group_variants;
         r->group_variant++) {
        const kacs_join_leaf query = kacs_join_leaf_variant(r->leaves, r->group_variant);
        ok = kacs_word_list_split(tier->queries, query.letters.group, tier->workers) &&
             kacs_workers_for(tier->workers, 2 * tier->targets->groups, join_group, r);
    }
    return ok;
}

bool kacs_tier_join(const kacs_tier *tier)
{
    const kacs_workers *workers = tier->workers;
    const kacs_join_plan *plan = tier->plan;
    const kacs_join_leaf *end = plan->leaves + plan->count;
    round_state r = {tier, plan->leaves,
                     .variant_work = tier->work / variants_of(plan->leaves, plan->count),
                     kacs_buffers_create(BUFFERS * workers->threads)};
    bool ok = kacs_context_require(workers->context, r.spaces != NULL);
    for (; ok && r.leaves < end; r.leaves += r.leaf_count) {
        for (r.leaf_count = 1; r.leaves + r.leaf_count < end &&
                               r.leaves[r.leaf_count].letters.group == r.leaves->letters.group;)
            r.leaf_count++;
        ok = run_rounds(&r);
    }
    kacs_buffers_free(r.spaces, BUFFERS * workers->threads);
    return ok;
}
