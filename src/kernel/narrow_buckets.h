/* All against all within each bucket of the descent, for DNA under Hamming distance.
 *
 * The k-mers of a bucket agree in the letters of its key, so those are left out. The next 16 open
 * letters fit 16-bit lanes, and a vector compares twice as many pairs as in panels.h: each query
 * fills two lanes, and meets two targets at once.
 *
 * Whole k-mers are compared instead where that is not enough: for a match through all 16 letters,
 * and in a bucket that has a short target or very many. */
#ifndef KACS_KERNEL_NARROW_BUCKETS_H
#define KACS_KERNEL_NARROW_BUCKETS_H

#include "kernel/panels.h"

enum {
    NARROW_LETTERS = 16,
    NARROW_MASK = (1 << NARROW_LETTERS) - 1,
    NARROW_TARGETS = 2048, /* their planes take a quarter of the first-level cache */
    NARROW_VECTORS = 2     /* of queries, that share the loading of a target */
};

/* The first 16 open letters, as runs. Shifting a plane right brings a run under its mask. */
typedef struct open_letters {
    int runs;
    int shift[NARROW_LETTERS];
    uint32_t mask[NARROW_LETTERS];
} open_letters;

typedef struct narrow_kmers {
    lanes32 low;
    lanes32 high;
} narrow_kmers;

/* The targets of one bucket. */
typedef struct narrow_targets {
    const kacs_kmer *kmers;
    size_t count;
    uint16_t low[NARROW_TARGETS + LANES32];
    uint16_t high[NARROW_TARGETS + LANES32];
} narrow_targets;

static open_letters find_open_letters(uint32_t shared)
{
    open_letters open = {0};
    for (int letter = 0, taken = 0; taken < NARROW_LETTERS; letter++) {
        if (shared >> letter & 1)
            continue;
        if (open.runs == 0 || open.shift[open.runs - 1] != letter - taken)
            open.shift[open.runs++] = letter - taken;
        open.mask[open.runs - 1] |= 1U << taken++;
    }
    return open;
}

KACS_INLINE narrow_kmers narrow(lanes64 first, lanes64 second, const open_letters *open)
{
    const lanes32 low = low_halves(first, second);
    const lanes32 high = high_halves(first, second);
    narrow_kmers kmers = {{0}, {0}};
    for (int r = 0; r < open->runs; r++) {
        kmers.low |= shift_down(low, open->shift[r]) & open->mask[r];
        kmers.high |= shift_down(high, open->shift[r]) & open->mask[r];
    }
    return kmers;
}

/* Moves the mismatch that ends each match back to its place in the whole k-mer. */
KACS_INLINE lanes32 widen_reach(lanes32 reach, const open_letters *open)
{
    lanes32 mismatch = {0};
    for (int r = 0; r < open->runs; r++)
        mismatch |= shift_up((reach + 1) & open->mask[r], open->shift[r]);
    return mismatch - 1;
}

/* Fills in the planes, with the last target twice so that all come in pairs. False if that cannot
 * be done; a short target just past the bucket counts too, which costs only time. */
KACS_INLINE bool narrow_the_targets(narrow_targets *targets, const open_letters *open)
{
    const size_t count = targets->count;
    if (count > NARROW_TARGETS)
        return false;
    lanes64 seen = {0};
    for (size_t t = 0; t < count; t += LANES32) {
        const lanes64 first = load64(targets->kmers + t);
        const lanes64 second = load64(targets->kmers + t + LANES64);
        const narrow_kmers some = narrow(first, second, open);
        store_narrow(targets->low + t, some.low);
        store_narrow(targets->high + t, some.high);
        seen |= first | second;
    }
    targets->low[count] = targets->low[count - 1];
    targets->high[count] = targets->high[count - 1];
    return !any_bit(seen & KACS_KMER_SHORT);
}

KACS_INLINE uint32_t load_pair(const uint16_t *plane)
{
    uint32_t pair = 0;
    memcpy(&pair, plane, sizeof pair);
    return pair;
}

KACS_INLINE lanes16 narrow_reach(narrow_kmers queries, uint32_t low, uint32_t high, int k)
{
    lanes16 differ = (lanes16)mark_differences(queries.low ^ low, queries.high, high);
#pragma GCC unroll 8
    for (int e = 0; e < k; e++)
        differ &= differ - 1;
    return (differ - 1) & ~differ;
}

/* One vector of queries against whole k-mers. */
KACS_INLINE lanes32 wide_reach(const kacs_kmer *kmers, const narrow_targets *targets, int k,
                               bool may_be_short)
{
    shifted_queries queries;
    shift_queries(&queries, kmers, 0);
    lanes32 best = {0};
    for (size_t t = 0; t < targets->count; t++)
        best |= hamming_reach(&queries, load_target(targets->kmers + t, may_be_short), k);
    return best;
}

/* Some vectors of queries, of which the first `count` lanes belong to the bucket. */
KACS_INLINE void measure_narrow(const kacs_kmer *kmers, size_t count, int vectors,
                                const narrow_targets *targets, const open_letters *open, int k,
                                uint32_t *reach)
{
    narrow_kmers queries[NARROW_VECTORS];
    lanes16 best[NARROW_VECTORS] = {{0}};
#pragma GCC unroll 2
    for (int v = 0; v < vectors; v++) {
        const narrow_kmers once =
            narrow(load64(kmers + v * LANES32), load64(kmers + v * LANES32 + LANES64), open);
        queries[v] = (narrow_kmers){once.low | once.low << 16, once.high | once.high << 16};
    }
    for (size_t t = 0; t < targets->count; t += 2) {
#pragma GCC unroll 2
        for (int v = 0; v < vectors; v++)
            best[v] |= narrow_reach(queries[v], load_pair(targets->low + t),
                                    load_pair(targets->high + t), k);
    }
#pragma GCC unroll 2
    for (int v = 0; v < vectors; v++) {
        const lanes32 found = ((lanes32)best[v] | (lanes32)best[v] >> 16) & NARROW_MASK;
        const bool outgrown = any_bit((lanes64)(found == NARROW_MASK));
        (void)count;
        store32(reach + v * LANES32, outgrown ? wide_reach(kmers + v * LANES32, targets, k, false)
                                              : widen_reach(found, open));
    }
}

/* The last vector spills into the next buckets, which come later and overwrite it. */
KACS_INLINE void measure_bucket(const kacs_kmer *queries, size_t count, narrow_targets *targets,
                                const open_letters *open, int k, uint32_t *reach)
{
    size_t q = 0;
    if (targets->count == 0 || targets->count > KACS_CROWDED_TARGETS) {
        for (; q < count; q += LANES32)
            store32(reach + q, broadcast32(targets->count ? UINT32_MAX : 0));
    } else if (narrow_the_targets(targets, open)) {
        for (; q + LANES32 < count; q += NARROW_VECTORS * LANES32)
            measure_narrow(queries + q, count - q, NARROW_VECTORS, targets, open, k, reach + q);
        if (q < count)
            measure_narrow(queries + q, count - q, 1, targets, open, k, reach + q);
    } else {
        for (; q < count; q += LANES32)
            store32(reach + q, wide_reach(queries + q, targets, k, true));
    }
}

KACS_INLINE void measure_buckets(const kacs_buckets *buckets, int k)
{
    const kacs_buckets own = *buckets; /* a copy that the stores cannot alias */
    const open_letters open = find_open_letters(own.shared);
    narrow_targets targets;
    size_t first = 0;
    for (size_t b = 0; b < own.count; first = own.query_ends[b++]) {
        if (first == own.query_ends[b])
            continue;
        targets.kmers = own.targets + own.target_bounds[b];
        targets.count = own.target_bounds[b + 1] - own.target_bounds[b];
        measure_bucket(own.queries + first, own.query_ends[b] - first, &targets, &open, k,
                       own.reach + first);
    }
}

/* A constant k unrolls the loop over the errors. */
static void compare_buckets(const kacs_buckets *buckets)
{
    if (buckets->errors == 1)
        measure_buckets(buckets, 1);
    else if (buckets->errors == 2)
        measure_buckets(buckets, 2);
    else if (buckets->errors == 3)
        measure_buckets(buckets, 3);
    else if (buckets->errors == 4)
        measure_buckets(buckets, 4);
    else if (buckets->errors == 5)
        measure_buckets(buckets, 5);
    else
        measure_buckets(buckets, buckets->errors);
}

#endif
