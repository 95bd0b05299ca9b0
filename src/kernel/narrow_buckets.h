/* All against all within each bucket of the descent, for DNA.
 *
 * The k-mers of a bucket agree in the letters of its key, so those are left out. The next 16 open
 * letters fit 16-bit lanes, and a vector compares twice as many pairs as in panels.h: each query
 * fills two lanes, and meets two targets at once.
 *
 * Whole k-mers are compared instead where that is not enough: for a match through all 16 letters,
 * and in a bucket that has a short target. */
#ifndef KACS_KERNEL_NARROW_BUCKETS_H
#define KACS_KERNEL_NARROW_BUCKETS_H

#include "kernel/panels.h"

enum {
    NARROW_LETTERS = 16,
    NARROW_MASK = (1 << NARROW_LETTERS) - 1,
    NARROW_VECTORS = 2 /* of queries, that share the loading of a target */
};

/* The first 16 open letters, as runs. Shifting a plane right brings a run under its mask. */
typedef struct open_letters {
    int runs;
    int shift[NARROW_LETTERS];
    uint32_t mask[NARROW_LETTERS];
} open_letters;

/* Some queries or targets, whole and as two planes of their open letters. */
typedef struct narrowed {
    const kacs_kmer_planes *kmers;
    const uint16_t *low;
    const uint16_t *high;
    size_t count;
} narrowed;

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

/* Narrowing all buckets at once spares each of them a loop of unforeseeable length. */
static narrowed narrow_all(const kacs_kmer_planes *kmers, size_t count, const open_letters *open,
                           uint16_t *planes)
{
    const open_letters own = *open; /* a copy that the stores cannot alias */
    uint16_t *high_plane = planes + count + KACS_KERNEL_SLACK;
    for (size_t s = 0; s <= count; s += LANES32) {
        const kmer_planes some = load_planes(kmers + s);
        lanes32 open_low = {0};
        lanes32 open_high = {0};
        for (int r = 0; r < own.runs; r++) {
            open_low |= shift_down(some.low, own.shift[r]) & own.mask[r];
            open_high |= shift_down(some.high, own.shift[r]) & own.mask[r];
        }
        store_narrow(planes + s, open_low);
        store_narrow(high_plane + s, open_high);
    }
    return (narrowed){kmers, planes, high_plane, count};
}

KACS_INLINE narrowed slice_narrowed(const narrowed *all, size_t start, size_t end)
{
    return (narrowed){all->kmers + start, all->low + start, all->high + start, end - start};
}

/* Moves the mismatch that ends each match back to its place in the whole k-mer. */
KACS_INLINE lanes32 widen_reach(lanes32 reach, const open_letters *open)
{
    lanes32 mismatch = {0};
    for (int r = 0; r < open->runs; r++)
        mismatch |= shift_up((reach + 1) & open->mask[r], open->shift[r]);
    return mismatch - 1;
}

KACS_INLINE uint32_t load_pair(const uint16_t *plane)
{
    uint32_t pair = 0;
    memcpy(&pair, plane, sizeof pair);
    return pair;
}

/* Queries that fill two lanes each, against targets t and t + 1. */
KACS_INLINE lanes32 narrow_reach(kmer_planes queries, const narrowed *targets, size_t t, int k)
{
    lanes16 differ = (lanes16)mark_differences(queries.low ^ load_pair(targets->low + t),
                                               queries.high, load_pair(targets->high + t));
#pragma GCC unroll 8
    for (int e = 0; e < k; e++)
        differ &= differ - 1;
    return (lanes32)((differ - 1) & ~differ);
}

/* One vector of queries against whole k-mers. */
KACS_INLINE lanes32 wide_reach(const kacs_kmer_planes *kmers, const narrowed *targets, int k,
                               bool may_be_short)
{
    const kmer_planes queries = load_planes(kmers);
    lanes32 best = {0};
    for (size_t t = 0; t < targets->count; t++)
        best |= kmer_reach(queries, load_target(targets->kmers + t, may_be_short), k);
    return best;
}

/* The first vectors of the queries. Of an odd number of targets, the first has no partner. */
KACS_INLINE void measure_narrow(narrowed queries, int vectors, const narrowed *targets,
                                const open_letters *open, int k, uint32_t *reach)
{
    static const uint16_t first_pair[] = {NARROW_MASK, NARROW_MASK, 0};
    const size_t odd = targets->count % 2;
    kmer_planes lanes[NARROW_VECTORS];
    lanes32 best[NARROW_VECTORS];
#pragma GCC unroll 2
    for (int v = 0; v < vectors; v++) {
        lanes[v] = (kmer_planes){load_twice(queries.low + v * LANES32),
                                 load_twice(queries.high + v * LANES32)};
        best[v] = narrow_reach(lanes[v], targets, 0, k) & load_pair(first_pair + odd);
    }
    for (size_t t = 2 - odd; t < targets->count; t += 2) {
#pragma GCC unroll 2
        for (int v = 0; v < vectors; v++)
            best[v] |= narrow_reach(lanes[v], targets, t, k);
    }
#pragma GCC unroll 2
    for (int v = 0; v < vectors; v++) {
        const lanes32 found = (best[v] | best[v] >> NARROW_LETTERS) & NARROW_MASK;
        const bool outgrown = any_bit((lanes64)(found == NARROW_MASK));
        store32(reach + v * LANES32,
                outgrown ? wide_reach(queries.kmers + v * LANES32, targets, k, false)
                         : widen_reach(found, open));
    }
}

/* The last vector spills into the next buckets, which come later and overwrite it. */
KACS_INLINE void measure_bucket(const narrowed *queries, const narrowed *targets, bool any_short,
                                const open_letters *open, int k, uint32_t *reach)
{
    const size_t count = queries->count;
    size_t q = 0;
    if (targets->count == 0 || targets->count > KACS_CROWDED_TARGETS) {
        for (; q < count; q += LANES32)
            store32(reach + q, broadcast32(targets->count ? UINT32_MAX : 0));
    } else if (any_short) {
        for (; q < count; q += LANES32)
            store32(reach + q, wide_reach(queries->kmers + q, targets, k, true));
    } else {
        for (; q + LANES32 < count; q += NARROW_VECTORS * LANES32)
            measure_narrow(slice_narrowed(queries, q, count), NARROW_VECTORS, targets, open, k,
                           reach + q);
        if (q < count)
            measure_narrow(slice_narrowed(queries, q, count), 1, targets, open, k, reach + q);
    }
}

KACS_INLINE void measure_buckets(const kacs_buckets *buckets, int k)
{
    const kacs_buckets own = *buckets; /* a copy that the stores cannot alias */
    const open_letters open = find_open_letters(own.shared);
    const narrowed all_queries =
        narrow_all(own.queries, own.query_ends[own.count - 1], &open, own.scratch);
    const narrowed all_targets =
        narrow_all(own.targets, own.target_bounds[own.count], &open,
                   own.scratch + 2 * (all_queries.count + KACS_KERNEL_SLACK));
    size_t next_short = find_short(own.targets, 0, all_targets.count);
    size_t first = 0;
    for (size_t b = 0; b < own.count; first = own.query_ends[b++]) {
        const uint32_t *bounds = own.target_bounds + b;
        if (next_short < bounds[0])
            next_short = find_short(own.targets, bounds[0], all_targets.count);
        const narrowed queries = slice_narrowed(&all_queries, first, own.query_ends[b]);
        const narrowed targets = slice_narrowed(&all_targets, bounds[0], bounds[1]);
        if (queries.count > 0)
            measure_bucket(&queries, &targets, next_short < bounds[1], &open, k, own.reach + first);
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
