/* Whether a query of the join is near a target, under each model: first for a vector of targets by
 * their filters, and then in full.
 *
 * A filter is the first eight letters that the leaf's key leaves open. The key's letters are equal,
 * so an alignment that matches them with each other has all its errors in the others. */
#ifndef KACS_KERNEL_NEAR_WORDS_H
#define KACS_KERNEL_NEAR_WORDS_H

#include "kernel/lanes.h"

enum {
    DIAGONALS = 2 * KACS_JOIN_MAX_EDIT + 1
};

/* A bit for each letter of some words. */
KACS_INLINE lanes32 word_letters(kmer_planes words)
{
    lanes32 letters = words.low >> 1;
#pragma GCC unroll 5
    for (int shift = 1; shift < 32; shift *= 2)
        letters |= letters >> shift;
    return letters;
}

/* The marks that are left once the first k are cleared. */
KACS_INLINE lanes32 excess_marks(lanes32 marks, int k)
{
#pragma GCC unroll 4
    for (int e = 0; e < k; e++)
        marks &= marks - 1;
    return marks;
}

/* Zero where the leaf is the one that takes a pair with these mismatches, if any does. */
KACS_INLINE lanes32 not_taken(const kacs_leaf_rule *leaf, lanes32 differ)
{
    lanes32 against = differ & leaf->kept;
    for (int s = 0; s < leaf->spoiled_count; s++)
        against |= (lanes32)((differ & leaf->spoiled[s]) == 0);
    return against;
}

/* ---- Hamming distance ---- */

KACS_INLINE uint32_t hamming_filter(const kacs_join_buckets *own, uint16_t query, size_t first,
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

/* For a vector of pairs, a bit for the first letter of the query that the match does not reach, and
 * perhaps for later ones. The caller cuts it to the query's length. A pair that the leaf does not
 * take reaches nothing. */
KACS_INLINE lanes32 hamming_unreached(const kacs_leaf_rule *leaf, kmer_planes queries,
                                      kmer_planes targets, int k)
{
    const lanes32 differ = (queries.low ^ targets.low) | (queries.high ^ targets.high);
    return excess_marks(differ, k) | ~word_letters(targets) |
           (lanes32)(not_taken(leaf, differ) != 0);
}

/* ---- Edit distance ---- */

/* Landau-Vishkin in a register, with a bit for each letter of the query. On diagonal d, letter t
 * faces letter t + k - d of the target. It cannot be passed without an error if it is among
 * differ[d], nor at all if it is among beyond[e * stride + d] in round e. Returns the letters that
 * k edits cannot reach.
 *
 * rest[d] has those that diagonal d has not consumed, so the further of two fronts is their AND. */
#define DEFINE_UNREACHED(name, bits)                                                               \
    KACS_INLINE bits name(const bits differ[], const bits beyond[], int stride, int k)             \
    {                                                                                              \
        const bits all = ~(bits){0};                                                               \
        bits rest[DIAGONALS];                                                                      \
        bits unreached = all;                                                                      \
        _Pragma("GCC unroll 5") for (int e = 0; e <= k; e++)                                       \
        {                                                                                          \
            bits below = all;                                                                      \
            _Pragma("GCC unroll 9") for (int d = k - e; d <= k + e; d++)                           \
            {                                                                                      \
                const bits here = d > k - e && d < k + e ? rest[d] + rest[d] : all;                \
                const bits above = d + 1 < k + e ? rest[d + 1] : all;                              \
                const bits stops = (here & above & below & differ[d]) | beyond[e * stride + d];    \
                below = here;                                                                      \
                rest[d] = stops | -stops;                                                          \
                unreached &= e == k ? rest[d] : all;                                               \
            }                                                                                      \
        }                                                                                          \
        return unreached;                                                                          \
    }

DEFINE_UNREACHED(unreached_in_filters, row_bytes)
DEFINE_UNREACHED(unreached_in_words, lanes32)

/* The leaf's walls in every lane, by round and diagonal. */
KACS_INLINE void spread_walls(const kacs_leaf_rule *leaf, int k, row_bytes *walls)
{
    for (int e = 0; e <= k; e++)
        for (int d = k - e; d <= k + e; d++)
            walls[e * (2 * k + 1) + d] = (row_bytes){0} + leaf->walls[e][d];
}

/* A letter that faces none of the target's filter counts as equal. The bits that a shift brings in
 * from the neighbouring lane are among those, or have been consumed on the way to that diagonal. */
KACS_INLINE uint32_t edit_filter(const kacs_join_buckets *own, const row_bytes *walls,
                                 uint16_t query, uint8_t asked, size_t first, int k)
{
    const row_words low = (row_words)load_bytes(own->low + first);
    const row_words high = (row_words)load_bytes(own->high + first);
    row_bytes differ[DIAGONALS];
#pragma GCC unroll 9
    for (int d = 0; d <= 2 * k; d++) {
        const row_bytes lows = (row_bytes)(d < k ? low >> (k - d) : low << (d - k));
        const row_bytes highs = (row_bytes)(d < k ? high >> (k - d) : high << (d - k));
        differ[d] = (lows ^ (uint8_t)query) | (highs ^ (uint8_t)(query >> 8));
        if (d < k)
            differ[d] &= (uint8_t)(UINT8_MAX >> (k - d));
    }
    return zero_bytes(unreached_in_filters(differ, walls, 2 * k + 1, k) & asked);
}

/* As hamming_unreached, but every leaf takes every pair. */
KACS_INLINE lanes32 edit_unreached(kmer_planes query, kmer_planes target, int k)
{
    const lanes32 letters = word_letters(target);
    lanes32 differ[DIAGONALS];
    lanes32 beyond[DIAGONALS];
#pragma GCC unroll 9
    for (int d = 0; d <= 2 * k; d++) {
        differ[d] = (query.low ^ (d < k ? target.low >> (k - d) : target.low << (d - k))) |
                    (query.high ^ (d < k ? target.high >> (k - d) : target.high << (d - k)));
        beyond[d] = d < k ? ~(letters >> (k - d)) : ~letters << (d - k);
    }
    return unreached_in_words(differ, beyond, 0, k);
}

/* What each pair adds to the count of its query, if that matches whole.
 *
 * One occurrence is found many times: by several leaves, and in the targets that start beside it.
 * So it is diagonals that are counted, those on which the query has at most k mismatches, each in
 * the one leaf that would take it under Hamming distance. An alignment whose first kept block lies
 * on such a diagonal adds nothing. Any other, and any at the end of a segment, where the diagonal
 * may have no target of its own, makes the count too high to prove anything. */
KACS_INLINE lanes32 edit_counts(const kacs_leaf_rule *leaf, kmer_planes query, kmer_planes target,
                                int k)
{
    const int up = (int)kacs_max(leaf->shift, 0);
    const int down = up - leaf->shift;
    const lanes32 differ = (query.low ^ shift_down(shift_up(target.low, up), down)) |
                           (query.high ^ shift_down(shift_up(target.high, up), down)) |
                           (uint32_t)kacs_low_bits(up);
    const lanes32 elsewhere =
        (excess_marks(differ, k) & (uint32_t)kacs_low_bits(KACS_KMER_BASES - k)) |
        ~target.low >> KACS_KMER_BASES;
    const lanes32 once =
        (lanes32)(not_taken(leaf, differ) == 0) & (uint32_t)(leaf->unshifted ? KACS_REACH_ONCE : 0);
    return select_greater(elsewhere, (lanes32){0}, broadcast32(KACS_REACH_OFTEN), once);
}

#endif
