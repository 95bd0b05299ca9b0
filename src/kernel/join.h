/* One query against a bucket of targets, in three steps that do not branch on a hit, since few
 * targets are near and which cannot be foreseen.
 *
 *   1. Byte lanes filter the targets.
 *   2. Those that pass are compared whole, a vector of pairs at a time.
 *   3. Each hit raises the query's reach: in every genome of the target's color, if it has one. */
#ifndef KACS_KERNEL_JOIN_H
#define KACS_KERNEL_JOIN_H

#include "kernel/near_words.h"

enum {
    FILTER_LANES = sizeof(row_bytes),
    LISTED_VECTORS = 256, /* that are taken at a time; the rows of their hits stay cached */
    MOST_PAIRS = 2 * LISTED_VECTORS,
    ROWS_AHEAD = 12,  /* queries whose reaches in the one genome are being loaded, */
    QUERIES_AHEAD = 4 /* and whose buckets are */
};

typedef struct passed_vector {
    uint32_t first; /* the target in lane 0 */
    uint32_t lanes; /* those that are still to be compared */
    uint32_t query;
} passed_vector;

/* Queries and targets that have passed the filter; or, with their lengths, the hits among those. */
typedef struct word_pairs {
    size_t count;
    uint32_t queries[MOST_PAIRS];
    uint32_t targets[MOST_PAIRS];
    uint32_t lengths[MOST_PAIRS + LANES32];
    kacs_kmer_planes query_words[MOST_PAIRS + LANES32];
    kacs_kmer_planes target_words[MOST_PAIRS + LANES32];
} word_pairs;

KACS_INLINE uint8_t *row_of(const kacs_join_buckets *own, uint32_t query)
{
    return own->found.reaches + own->numbers[query] * own->found.width;
}

/* A second match of a whole word turns KACS_REACH_ONCE into the next value, KACS_REACH_OFTEN. */
KACS_INLINE void raise_lanes(uint8_t *lanes, uint32_t color, uint32_t length)
{
    static const uint32_t lane_bits[] = {0x01010101, 0x02020202, 0x04040404, 0x08080808,
                                         0x10101010, 0x20202020, 0x40404040, 0x80808080};
#pragma GCC unroll 2
    for (size_t lane = 0; lane < KACS_TAG_LANES; lane += sizeof(row_bytes)) {
        const row_bytes bits = load_bytes(lane_bits + lane / 4);
        const row_bytes before = load_bytes(lanes + lane);
        const row_bytes colors = (row_bytes)((row_words){0} + color);
        const row_bytes found = (row_bytes)((colors & bits) == bits) & (uint8_t)length;
        const row_bytes after =
            greater_bytes(before, found) - (row_bytes)((before & found) == KACS_REACH_ONCE);
        memcpy(lanes + lane, &after, sizeof after);
    }
}

KACS_INLINE void raise_rows(const kacs_join_buckets *own, const word_pairs *hits, size_t tags)
{
    for (size_t h = 0, count = hits->count; h < count; h++) {
        uint8_t *row = row_of(own, hits->queries[h]);
        const uint32_t *color = own->tags + hits->targets[h] * tags;
        const uint32_t length = hits->lengths[h];
        for (size_t tag = 0; tag < tags; tag++)
            raise_lanes(row + tag * KACS_TAG_LANES, color[tag], length);
    }
}

/* Of equally long matches the last in y is kept, so the order of the hits does not matter. */
KACS_INLINE void keep_places(const kacs_join_buckets *own, const word_pairs *hits)
{
    const kacs_join_found *found = &own->found;
    for (size_t h = 0; h < hits->count; h++) {
        const uint32_t number = own->numbers[hits->queries[h]];
        const uint32_t place = own->tags[hits->targets[h]];
        const uint32_t length = hits->lengths[h];
        const uint32_t before = found->reaches[number];
        if (found->query_places &&
            place - found->query_places[number] + found->exclusion <= 2 * found->exclusion)
            continue;
        if (found->places &&
            (length > before || (length == before && place > found->places[number])))
            found->places[number] = place;
        found->reaches[number] = (uint8_t)kacs_max(length, before);
    }
}

KACS_INLINE void gather_words(const kacs_join_buckets *own, word_pairs *p)
{
    for (size_t n = 0, count = p->count; n < count; n++) {
        p->query_words[n] = own->queries[p->queries[n]];
        p->target_words[n] = own->targets[p->targets[n]];
    }
    memset(p->query_words + p->count, 0, LANES32 * sizeof *p->query_words);
    memset(p->target_words + p->count, 0, LANES32 * sizeof *p->target_words);
}

KACS_INLINE void keep_hits(const kacs_join_buckets *own, word_pairs *p, int k, bool edit)
{
    const size_t count = p->count;
    gather_words(own, p);
    for (size_t n = 0; n < count; n += LANES32) {
        const kmer_planes queries = load_planes(p->query_words + n);
        const kmer_planes targets = load_planes(p->target_words + n);
        store32(p->lengths + n, (edit ? edit_unreached(queries, targets, k)
                                      : hamming_unreached(&own->leaf, queries, targets, k)) |
                                    ~word_letters(queries));
    }
    size_t kept = 0;
    for (size_t n = 0; n < count; n++) {
        const int length = __builtin_ctz(p->lengths[n]);
        p->queries[kept] = p->queries[n];
        p->targets[kept] = p->targets[n];
        p->lengths[kept] = (uint32_t)length;
        kept += length >= own->leaf.least;
    }
    p->count = kept;
}

/* Replaces the lengths of the whole matches by their counts. */
KACS_INLINE void count_edit_hits(const kacs_join_buckets *own, word_pairs *hits, int k)
{
    for (size_t h = 0; h < hits->count; h++)
        __builtin_prefetch(row_of(own, hits->queries[h]), 1);
    gather_words(own, hits);
    for (size_t h = 0; h < hits->count; h += LANES32) {
        const lanes32 lengths = load32(hits->lengths + h);
        const lanes32 counts = edit_counts(&own->leaf, load_planes(hits->query_words + h),
                                           load_planes(hits->target_words + h), k);
        store32(hits->lengths + h, select_greater(broadcast32((uint32_t)(KACS_KMER_BASES - k)),
                                                  lengths, lengths, counts));
    }
}

/* Each sweep lists one target of every vector, and keeps the vectors that have more. Returns how
 * many are left when no further sweep fits. */
KACS_INLINE size_t list_pairs(const kacs_join_buckets *own, passed_vector *passed, size_t count,
                              word_pairs *p)
{
    size_t listed = 0;
    while (count > 0 && listed + count <= MOST_PAIRS) {
        size_t left = 0;
        for (size_t n = 0; n < count; n++) {
            passed_vector vector = passed[n];
            p->queries[listed] = vector.query;
            p->targets[listed++] = own->ranks[vector.first + (size_t)__builtin_ctz(vector.lanes)];
            vector.lanes &= vector.lanes - 1;
            passed[left] = vector;
            left += vector.lanes != 0;
        }
        count = left;
    }
    p->count = listed;
    return count;
}

KACS_INLINE void take_passed(const kacs_join_buckets *own, passed_vector *passed, size_t count,
                             int k, bool edit)
{
    word_pairs p;
    while (count > 0) {
        count = list_pairs(own, passed, count, &p);
        keep_hits(own, &p, k, edit);
        if (edit && own->found.width > 1)
            count_edit_hits(own, &p, k);
        if (own->found.width == 1)
            keep_places(own, &p);
        else if (own->found.width == KACS_TAG_LANES)
            raise_rows(own, &p, 1);
        else
            raise_rows(own, &p, KACS_COLORS / KACS_TAG_LANES);
    }
}

/* Appends the vectors of some targets in which one passes, and returns the new end of the list. */
KACS_INLINE passed_vector *list_passed(const kacs_join_buckets *own, const row_bytes *walls,
                                       uint32_t q, kacs_range targets, passed_vector *end, int k,
                                       bool edit)
{
    const uint16_t query = own->filters[q];
    const uint8_t asked = own->asked[edit && own->found.width == 1 ? *row_of(own, q) : 0];
    for (uint32_t first = targets.start; first < targets.end; first += FILTER_LANES) {
        const uint32_t lanes = edit ? edit_filter(own, walls, query, asked, first, k)
                                    : hamming_filter(own, query, first, k);
        const uint32_t in_bucket =
            lanes & UINT32_MAX >> kacs_max(32 - (int64_t)(targets.end - first), 0);
        *end = (passed_vector){first, in_bucket, q};
        end += in_bucket != 0;
    }
    return end;
}

/* A row is mostly a cache miss. Under Hamming distance nearly all that passes is a hit, so the row
 * is loaded while the next queries are filtered. */
KACS_INLINE void join_all(const kacs_join_buckets *buckets, int k, bool edit)
{
    const kacs_join_buckets own = *buckets; /* a copy that the stores cannot alias */
    row_bytes walls[(KACS_JOIN_MAX_EDIT + 1) * DIAGONALS];
    if (edit)
        spread_walls(&own.leaf, k, walls);
    passed_vector passed[2 * LISTED_VECTORS];
    passed_vector *end = passed;
    for (uint32_t q = 0; q < own.count; q++) {
        const uint32_t ahead =
            own.bounds[own.keys[q + QUERIES_AHEAD < own.count ? q + QUERIES_AHEAD : q]];
        __builtin_prefetch(own.low + ahead);
        __builtin_prefetch(own.high + ahead);
        if (edit && own.found.width == 1 && q + ROWS_AHEAD < own.count)
            __builtin_prefetch(row_of(&own, q + ROWS_AHEAD));
        kacs_range rest = {own.bounds[own.keys[q]], own.bounds[own.keys[q] + 1]};
        if (rest.end - rest.start > own.crowd) {
            memset(row_of(&own, q), KACS_REACH_CROWDED, own.found.width);
            continue;
        }
        for (; rest.start < rest.end; rest.start += LISTED_VECTORS * FILTER_LANES) {
            const int64_t stop = kacs_min(rest.start + LISTED_VECTORS * FILTER_LANES, rest.end);
            const passed_vector *before = end;
            end =
                list_passed(&own, walls, q, (kacs_range){rest.start, (uint32_t)stop}, end, k, edit);
            if (!edit)
                __builtin_prefetch(row_of(&own, q & -(uint32_t)(end > before)), 1);
            if (end >= passed + LISTED_VECTORS) {
                take_passed(&own, passed, (size_t)(end - passed), k, edit);
                end = passed;
            }
        }
    }
    take_passed(&own, passed, (size_t)(end - passed), k, edit);
}

/* A constant k unrolls the loops, and keeps every diagonal in a register. */
static void join_edit(const kacs_join_buckets *buckets)
{
    const int k = buckets->leaf.errors;
    if (k == 1)
        join_all(buckets, 1, true);
    else if (k == 2)
        join_all(buckets, 2, true);
    else if (k == 3)
        join_all(buckets, 3, true);
    else
        join_all(buckets, KACS_JOIN_MAX_EDIT, true);
}

static void join_buckets(const kacs_join_buckets *buckets)
{
    const int k = buckets->leaf.errors;
    if (buckets->leaf.edit)
        join_edit(buckets);
    else if (k == 1)
        join_all(buckets, 1, false);
    else if (k == 2)
        join_all(buckets, 2, false);
    else if (k == 3)
        join_all(buckets, 3, false);
    else
        join_all(buckets, k, false);
}

#endif
