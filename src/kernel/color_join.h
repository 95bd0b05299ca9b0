/* One query against a bucket of colored targets: each lane holds a target, and each near one raises
 * the query's length in every genome of its color.
 *
 * Few of the targets are near, and which cannot be foreseen. So one loop lists the vectors that
 * have a hit, and another takes the hits from that list, and neither branches on a hit. */
#ifndef KACS_KERNEL_COLOR_JOIN_H
#define KACS_KERNEL_COLOR_JOIN_H

#include "kernel/lanes.h"

enum {
    LISTED_HITS = 512, /* vectors with a hit that are taken at a time; their rows stay cached */
    QUERIES_AHEAD = 4  /* whose buckets are being loaded */
};

typedef struct hit_vector {
    uint32_t first; /* the target in lane 0 */
    uint16_t query;
    uint16_t lanes; /* those that are still to be taken */
} hit_vector;

/* The lanes whose targets are near the query, and belong to this leaf. */
KACS_INLINE unsigned near_lanes(const kacs_color_buckets *own, kacs_kmer query, size_t first, int k)
{
    const lanes32 differ =
        mark_differences(load32(own->low + first) ^ (uint32_t)query, load32(own->high + first),
                         (uint32_t)(query >> 32) | KACS_LEAF_ALWAYS);
    lanes32 excess = differ & own->leaf.window;
#pragma GCC unroll 4
    for (int e = 0; e < k; e++)
        excess &= excess - 1;
    excess |= differ & own->leaf.kept;
#pragma GCC unroll 4
    for (int e = 0; e < k; e++)
        excess |= (lanes32)((differ & own->leaf.spoiled[e]) == 0);
    return zero_lanes32(excess);
}

KACS_INLINE int common_length(kacs_kmer query, uint32_t low, uint32_t high, int k)
{
    uint32_t differ = (low ^ (uint32_t)query) | (high ^ (uint32_t)(query >> 32));
#pragma GCC unroll 4
    for (int e = 0; e < k; e++)
        differ &= differ - 1;
    const uint32_t shorter = low < (uint32_t)query ? low : (uint32_t)query;
    return __builtin_ctz(differ | UINT32_C(1) << (31 - __builtin_clz(shorter)));
}

/* A second match of a whole k-mer turns KACS_REACH_ONCE into the next value, KACS_REACH_OFTEN. */
KACS_INLINE void raise_row(kacs_reach_row *row, uint32_t color, int length)
{
    static const uint32_t lane_bits[] = {0x01010101, 0x02020202, 0x04040404, 0x08080808,
                                         0x10101010, 0x20202020, 0x40404040, 0x80808080};
#pragma GCC unroll 2
    for (size_t lane = 0; lane < KACS_COLORS; lane += sizeof(row_bytes)) {
        row_bytes bits;
        row_bytes before;
        memcpy(&bits, lane_bits + lane / 4, sizeof bits);
        memcpy(&before, row->lanes + lane, sizeof before);
        const row_bytes chosen = (row_bytes)(((row_bytes)((row_words){0} + color) & bits) == bits);
        const row_bytes found = chosen & (uint8_t)length;
        const row_bytes after =
            greater_bytes(before, found) - (row_bytes)((before & found) == KACS_REACH_ONCE);
        memcpy(row->lanes + lane, &after, sizeof after);
    }
}

/* Each sweep takes one hit of every vector, and keeps the vectors that have more. */
KACS_INLINE void take_hits(const kacs_color_buckets *own, hit_vector *hits, size_t count, int k)
{
    while (count > 0) {
        size_t left = 0;
        for (size_t h = 0; h < count; h++) {
            hit_vector hit = hits[h];
            const size_t t = hit.first + (size_t)__builtin_ctz(hit.lanes);
            raise_row(own->rows + own->numbers[hit.query], own->colors[t],
                      common_length(own->queries[hit.query], own->low[t], own->high[t], k));
            hit.lanes &= (uint16_t)(hit.lanes - 1);
            hits[left] = hit;
            left += hit.lanes != 0;
        }
        count = left;
    }
}

/* Appends the vectors of some targets that have a hit, and returns the new end of the list. */
KACS_INLINE hit_vector *list_hits(const kacs_color_buckets *own, uint32_t q, kacs_range targets,
                                  hit_vector *end, int k)
{
    const kacs_kmer query = own->queries[q];
    const hit_vector *start = end;
    for (size_t first = targets.start; first < targets.end; first += LANES32) {
        const unsigned lanes = near_lanes(own, query, first, k);
        *end = (hit_vector){(uint32_t)first, (uint16_t)q, (uint16_t)lanes};
        end += lanes != 0;
    }
    /* Loading a row that has no hit would cost more than all the rest. */
    __builtin_prefetch(own->rows + (own->numbers[q] & -(uint32_t)(end > start)), 1);
    return end;
}

KACS_INLINE void join_all(const kacs_color_buckets *buckets, int k)
{
    const kacs_color_buckets own = *buckets; /* a copy that the stores cannot alias */
    hit_vector hits[2 * LISTED_HITS];
    hit_vector *end = hits;
    for (uint32_t q = 0; q < own.count; q++) {
        const uint32_t ahead =
            own.bounds[own.keys[q + QUERIES_AHEAD < own.count ? q + QUERIES_AHEAD : q]];
        __builtin_prefetch(own.low + ahead);
        __builtin_prefetch(own.high + ahead);
        __builtin_prefetch(own.low + ahead + 16);
        __builtin_prefetch(own.high + ahead + 16);
        kacs_range targets = {own.bounds[own.keys[q]], own.bounds[own.keys[q] + 1]};
        if (targets.end - targets.start > own.crowd) {
            memset(own.rows + own.numbers[q], KACS_REACH_CROWDED, sizeof *own.rows);
            continue;
        }
        for (; targets.start < targets.end; targets.start += LISTED_HITS * LANES32) {
            const uint32_t stop =
                (uint32_t)kacs_min(targets.start + LISTED_HITS * LANES32, targets.end);
            end = list_hits(&own, q, (kacs_range){targets.start, stop}, end, k);
            if (end >= hits + LISTED_HITS) {
                take_hits(&own, hits, (size_t)(end - hits), k);
                end = hits;
            }
        }
    }
    take_hits(&own, hits, (size_t)(end - hits), k);
}

/* A constant k unrolls the loops. */
static void join_buckets(const kacs_color_buckets *buckets)
{
    const int k = buckets->leaf.errors;
    if (k == 1)
        join_all(buckets, 1);
    else if (k == 2)
        join_all(buckets, 2);
    else if (k == 3)
        join_all(buckets, 3);
    else
        join_all(buckets, k);
}

#endif
