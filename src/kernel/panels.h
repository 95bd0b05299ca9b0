/* All against all for the descent on DNA: each lane holds a query, and the targets stream by.
 *
 * A length l is kept as the mask 2^l - 1, or as its complement, so that a maximum is one OR or AND
 * and no lane ever counts bits. A comparison costs 2k + 4 operations. */
#ifndef KACS_KERNEL_PANELS_H
#define KACS_KERNEL_PANELS_H

#include "kernel/lanes.h"

enum {
    PANEL_VECTORS = KACS_PANEL / LANES32,
    KEYS_AHEAD = 512 /* k-mers that are prefetched, since the processor stops at each page */
};

static void extract_kmers(uint64_t low, uint64_t high, kacs_kmer_planes *kmers)
{
    static const uint64_t offsets[] = {0, 1, 2, 3, 4, 5, 6, 7};
    const uint64_t letters = kacs_low_bits(KACS_KMER_BASES);
    lanes64 lows = low >> load64(offsets);
    lanes64 highs = high >> load64(offsets);
    for (int s = 0; s < 32; s += LANES64)
        store64(kmers + s, (lows >> s & letters) | (highs >> s & letters) << 32);
}

KACS_INLINE lanes32 key_of(kmer_planes kmers, const kacs_shape *shape, int fields, bool by_plane)
{
    lanes32 key = {0};
#pragma GCC unroll 4
    for (int n = 0; n < fields; n++) {
        const int f = by_plane ? fields - 1 - n : n;
        const int letters = shape->field[f].letters;
        const lanes32 low = shift_down(kmers.low, shape->field[f].offset) & ((1U << letters) - 1);
        const lanes32 high = shift_down(kmers.high, shape->field[f].offset) & ((1U << letters) - 1);
        key = shift_up(key, letters) | low;
        key = by_plane ? key | shift_up(high, shape->second_plane) : shift_up(key, letters) | high;
    }
    return key;
}

KACS_INLINE void extract_fields(const kacs_kmer_planes *kmers, size_t count,
                                const kacs_shape *shape, int fields, uint16_t *keys)
{
    const kacs_shape own = *shape; /* a copy that the stores cannot alias */
    for (size_t s = 0; s < count; s += LANES32) {
        __builtin_prefetch(kmers + s + KEYS_AHEAD, 0, 2);
        const kmer_planes some = load_planes(kmers + s);
        store_narrow(keys + s, own.second_plane ? key_of(some, &own, fields, true)
                                                : key_of(some, &own, fields, false));
    }
}

/* A constant number of fields keeps their shifts and masks in registers. */
static void extract_dna_keys(const kacs_kmer_planes *kmers, size_t count, const kacs_shape *shape,
                             uint16_t *keys)
{
    if (shape->fields == 1)
        extract_fields(kmers, count, shape, 1, keys);
    else if (shape->fields == 2)
        extract_fields(kmers, count, shape, 2, keys);
    else if (shape->fields == 3)
        extract_fields(kmers, count, shape, 3, keys);
    else if (shape->fields == 4)
        extract_fields(kmers, count, shape, 4, keys);
    else
        extract_fields(kmers, count, shape, shape->fields, keys);
}

typedef struct target {
    uint32_t low;
    uint32_t high;
    uint32_t beyond; /* the bits past its last letter */
} target;

KACS_INLINE lanes32 kmer_reach(kmer_planes queries, target y, int k)
{
    lanes32 differ = mark_differences(queries.low ^ y.low, queries.high, y.high);
#pragma GCC unroll 8
    for (int e = 0; e < k; e++)
        differ &= differ - 1;
    return (differ - 1) & ~differ & ~y.beyond;
}

/* Reading each half on its own lets the processor broadcast it straight from memory. */
KACS_INLINE target load_target(const kacs_kmer_planes *kmer, bool may_be_short)
{
    const size_t low = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 4 : 0;
    target y = {0};
    memcpy(&y.low, (const char *)kmer + low, 4);
    memcpy(&y.high, (const char *)kmer + (4 - low), 4);
    if (may_be_short && y.high >> 31)
        y.beyond = UINT32_MAX << (31 - __builtin_clz(y.low));
    return y;
}

/* Lengths alone. A whole panel fits the registers. */
KACS_INLINE void measure_panel(const kacs_panels *panels, size_t panel, int k, bool may_be_short)
{
    const kacs_kmer_planes *end = panels->targets + panels->ranges[panel].end;
    kmer_planes queries[PANEL_VECTORS];
    lanes32 best[PANEL_VECTORS] = {{0}};
#pragma GCC unroll 4
    for (size_t v = 0; v < PANEL_VECTORS; v++)
        queries[v] = load_planes(panels->queries + panel * KACS_PANEL + v * LANES32);
    for (const kacs_kmer_planes *y = panels->targets + panels->ranges[panel].start; y < end; y++) {
#pragma GCC unroll 4
        for (size_t v = 0; v < PANEL_VECTORS; v++)
            best[v] |= kmer_reach(queries[v], load_target(y, may_be_short), k);
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < PANEL_VECTORS; v++)
        store32(panels->reach + panel * KACS_PANEL + v * LANES32, best[v]);
}

/* For one vector of queries, the longest match so far. */
typedef struct located {
    lanes32 reach;
    lanes32 place;
    lanes32 zone_start;
} located;

KACS_INLINE located start_locating(const kacs_panels *panels, size_t query)
{
    const lanes32 own = panels->query_places ? load32(panels->query_places + query) : (lanes32){0};
    return (located){.zone_start = own - panels->exclusion};
}

KACS_INLINE void keep_longest(located *best, const kacs_panels *panels, lanes32 reach, size_t t)
{
    const lanes32 place = broadcast32(panels->target_places[t]);
    if (panels->query_places)
        reach = select_greater(place - best->zone_start, broadcast32(2 * panels->exclusion), reach,
                               (lanes32){0});
    best->place = select_greater(reach, best->reach, place, best->place);
    best->reach |= reach;
}

/* Lengths and places. */
KACS_INLINE void locate_panel(const kacs_panels *panels, size_t panel, int k, bool may_be_short)
{
    for (size_t q = panel * KACS_PANEL; q < (panel + 1) * KACS_PANEL; q += LANES32) {
        const kmer_planes queries = load_planes(panels->queries + q);
        located best = start_locating(panels, q);
        for (size_t t = panels->ranges[panel].start; t < panels->ranges[panel].end; t++) {
            const target y = load_target(panels->targets + t, may_be_short);
            keep_longest(&best, panels, kmer_reach(queries, y, k), t);
        }
        store32(panels->reach + q, best.reach);
        store32(panels->places + q, best.place);
    }
}

/* The first short target from `start` on, or `end`. */
KACS_INLINE size_t find_short(const kacs_kmer_planes *targets, size_t start, size_t end)
{
    for (; start + 2 * LANES64 <= end; start += 2 * LANES64)
        if (any_bit((load64(targets + start) | load64(targets + start + LANES64)) &
                    KACS_KMER_SHORT))
            break;
    while (start < end && targets[start] < KACS_KMER_SHORT)
        start++;
    return start;
}

/* Short targets are rare, and the panels without one run a loop that has no test for them. */
KACS_INLINE void compare_all(const kacs_panels *panels, int k)
{
    const kacs_panels own = *panels; /* a copy that the stores cannot alias */
    size_t next_short = find_short(own.targets, 0, own.target_count);
    for (size_t panel = 0; panel < own.count; panel++) {
        kacs_range range = own.ranges[panel];
        if (next_short < range.start)
            next_short = find_short(own.targets, range.start, own.target_count);
        if (own.target_places && next_short < range.end)
            locate_panel(&own, panel, k, true);
        else if (own.target_places)
            locate_panel(&own, panel, k, false);
        else if (next_short < range.end)
            measure_panel(&own, panel, k, true);
        else
            measure_panel(&own, panel, k, false);
    }
}

/* A constant k unrolls the loop over the errors. */
static void compare_dna_panels(const kacs_panels *panels)
{
    const int k = panels->errors;
    if (k == 1)
        compare_all(panels, 1);
    else if (k == 2)
        compare_all(panels, 2);
    else if (k == 3)
        compare_all(panels, 3);
    else if (k == 4)
        compare_all(panels, 4);
    else if (k == 5)
        compare_all(panels, 5);
    else
        compare_all(panels, k);
}

#endif
