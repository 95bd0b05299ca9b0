/* One query against a bucket of colored targets, in three loops that do not branch on a hit, since
 * few targets are near and which cannot be foreseen.
 *
 *   1. Byte lanes filter the targets by eight letters that the bucket's key leaves open.
 *   2. Those that pass are compared whole.
 *   3. Each hit raises the query's row in every genome of the target's color. */
#ifndef KACS_KERNEL_COLOR_JOIN_H
#define KACS_KERNEL_COLOR_JOIN_H

#include "kernel/lanes.h"

enum {
    FILTER_LANES = sizeof(row_bytes),
    LISTED_VECTORS = 256, /* that are taken at a time; the rows of their hits stay cached */
    QUERIES_AHEAD = 4     /* whose buckets are being loaded */
};

static void extract_filters(const kacs_kmer_planes *kmers, size_t count, const kacs_shape *shape,
                            uint16_t *filters)
{
    const kacs_shape own = *shape; /* a copy that the stores cannot alias */
    for (size_t s = 0; s < count; s += LANES32) {
        const lanes64 first = load64(kmers + s);
        const lanes64 second = load64(kmers + s + LANES64);
        const lanes32 low = low_halves(first, second);
        const lanes32 high = high_halves(first, second);
        lanes32 filter = {0};
        for (int f = own.fields - 1; f >= 0; f--) {
            const uint32_t mask = (1U << own.field[f].letters) - 1;
            filter = filter << own.field[f].letters | (low >> own.field[f].offset & mask) |
                     (high >> own.field[f].offset & mask) << 8;
        }
        store_narrow(filters + s, filter);
    }
}

typedef struct passed_vector {
    uint32_t first; /* the target in lane 0 */
    uint32_t lanes; /* those that are still to be compared */
    uint32_t query;
} passed_vector;

typedef struct color_hit {
    kacs_reach_row *row;
    uint32_t color;
    int length;
} color_hit;

KACS_INLINE row_bytes load_bytes(const void *from)
{
    row_bytes value;
    memcpy(&value, from, sizeof value);
    return value;
}

KACS_INLINE uint32_t filter_lanes(const kacs_color_buckets *own, uint16_t query, size_t first,
                                  int k)
{
    const row_bytes differ = (load_bytes(own->low + first) ^ (uint8_t)query) |
                             (load_bytes(own->high + first) ^ (uint8_t)(query >> 8));
    row_bytes excess = differ;
#pragma GCC unroll 4
    for (int e = 0; e < k; e++)
        excess &= excess - 1;
#pragma GCC unroll 4
    for (int e = 0; e < k; e++)
        excess |= (row_bytes)((differ & own->spoiled[e]) == (uint8_t)(own->spoiled[e] == 0));
    return zero_bytes(excess);
}

/* The length of the common prefix with k errors, if the leaf takes the pair; else 0. */
KACS_INLINE int taken_length(const kacs_color_leaf *leaf, kacs_kmer_planes query,
                             kacs_kmer_planes target, int k)
{
    const uint32_t differ = (uint32_t)(query ^ target) | (uint32_t)((query ^ target) >> 32);
    uint32_t excess = differ;
    bool taken = !(differ & leaf->kept);
#pragma GCC unroll 4
    for (int e = 0; e < k; e++) {
        excess &= excess - 1;
        taken &= ((differ | KACS_LEAF_ALWAYS) & leaf->spoiled[e]) != 0;
    }
    taken &= !(excess & leaf->window);
    const uint32_t shorter = (uint32_t)kacs_min((uint32_t)query, (uint32_t)target);
    return __builtin_ctz(excess | UINT32_C(1) << (31 - __builtin_clz(shorter))) & -(int)taken;
}

/* A second match of a whole k-mer turns KACS_REACH_ONCE into the next value, KACS_REACH_OFTEN. */
KACS_INLINE void raise_row(color_hit hit)
{
    static const uint32_t lane_bits[] = {0x01010101, 0x02020202, 0x04040404, 0x08080808,
                                         0x10101010, 0x20202020, 0x40404040, 0x80808080};
#pragma GCC unroll 2
    for (size_t lane = 0; lane < KACS_COLORS; lane += sizeof(row_bytes)) {
        const row_bytes bits = load_bytes(lane_bits + lane / 4);
        const row_bytes before = load_bytes(hit.row->lanes + lane);
        const row_bytes color = (row_bytes)((row_words){0} + hit.color);
        const row_bytes found = (row_bytes)((color & bits) == bits) & (uint8_t)hit.length;
        const row_bytes after =
            greater_bytes(before, found) - (row_bytes)((before & found) == KACS_REACH_ONCE);
        memcpy(hit.row->lanes + lane, &after, sizeof after);
    }
}

/* Each sweep compares one target of every vector, and keeps the vectors that have more. */
KACS_INLINE void take_passed(const kacs_color_buckets *own, passed_vector *passed, size_t count,
                             int k)
{
    color_hit hits[2 * LISTED_VECTORS];
    while (count > 0) {
        size_t left = 0;
        size_t hit_count = 0;
        for (size_t p = 0; p < count; p++) {
            passed_vector vector = passed[p];
            const uint32_t t = own->ranks[vector.first + (size_t)__builtin_ctz(vector.lanes)];
            const int length =
                taken_length(&own->leaf, own->queries[vector.query], own->targets[t], k);
            /* Loading a row that has no hit would cost more than all the rest. */
            kacs_reach_row *row =
                own->rows + (own->numbers[vector.query] & -(uint32_t)(length > 0));
            __builtin_prefetch(row, 1);
            hits[hit_count] = (color_hit){row, own->colors[t], length};
            hit_count += length > 0;
            vector.lanes &= vector.lanes - 1;
            passed[left] = vector;
            left += vector.lanes != 0;
        }
        for (size_t h = 0; h < hit_count; h++)
            raise_row(hits[h]);
        count = left;
    }
}

/* Appends the vectors of some targets in which one passes, and returns the new end of the list. */
KACS_INLINE passed_vector *list_passed(const kacs_color_buckets *own, uint32_t q,
                                       kacs_range targets, passed_vector *end, int k)
{
    const uint16_t query = own->filters[q];
    for (size_t first = targets.start; first < targets.end; first += FILTER_LANES) {
        const uint64_t in_bucket =
            (UINT64_C(1) << kacs_min((int64_t)(targets.end - first), FILTER_LANES)) - 1;
        const uint32_t lanes = filter_lanes(own, query, first, k) & (uint32_t)in_bucket;
        *end = (passed_vector){(uint32_t)first, lanes, q};
        end += lanes != 0;
    }
    return end;
}

KACS_INLINE void join_all(const kacs_color_buckets *buckets, int k)
{
    const kacs_color_buckets own = *buckets; /* a copy that the stores cannot alias */
    passed_vector passed[2 * LISTED_VECTORS];
    passed_vector *end = passed;
    for (uint32_t q = 0; q < own.count; q++) {
        const uint32_t ahead =
            own.bounds[own.keys[q + QUERIES_AHEAD < own.count ? q + QUERIES_AHEAD : q]];
        __builtin_prefetch(own.low + ahead);
        __builtin_prefetch(own.high + ahead);
        kacs_range rest = {own.bounds[own.keys[q]], own.bounds[own.keys[q] + 1]};
        if (rest.end - rest.start > own.crowd) {
            memset(own.rows + own.numbers[q], KACS_REACH_CROWDED, sizeof *own.rows);
            continue;
        }
        for (; rest.start < rest.end; rest.start += LISTED_VECTORS * FILTER_LANES) {
            const int64_t stop = kacs_min(rest.start + LISTED_VECTORS * FILTER_LANES, rest.end);
            end = list_passed(&own, q, (kacs_range){rest.start, (uint32_t)stop}, end, k);
            if (end >= passed + LISTED_VECTORS) {
                take_passed(&own, passed, (size_t)(end - passed), k);
                end = passed;
            }
        }
    }
    take_passed(&own, passed, (size_t)(end - passed), k);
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
