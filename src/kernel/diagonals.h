/* The two inner loops of the aligner (align/gapped.c). Both work on machine words, and gain from
 * the instructions for counting and shifting bits that come with the wider vectors. Neither
 * branches on single letters, which cannot be foreseen. */
#ifndef KACS_KERNEL_DIAGONALS_H
#define KACS_KERNEL_DIAGONALS_H

#include "kernel/kernel.h"

/* ---- The walk along one diagonal ---- */

/* The bits that follow a set one by at most KACS_TRUSTED_RUN places, given the word before. */
KACS_INLINE uint64_t shortly_after(uint64_t before, uint64_t bits)
{
    _Static_assert(KACS_TRUSTED_RUN == 12, "the shifts below add up to it");
    uint64_t near = bits << 1 | bits << 2;
    near |= near << 2;
    near |= near << 4 | near << 8;
    return near | kacs_low_bits(KACS_TRUSTED_RUN) >> __builtin_clzll(before | 1);
}

/* A cluster of mismatches has a head, which follows a trusted run. The end of the room counts as
 * one more mismatch, so that it ends a run too. */
KACS_INLINE kacs_walked walk_towards(const kacs_ray *ray, bool leftwards)
{
    const int64_t room = kacs_min(ray->x_room, ray->y_room);
    kacs_dna_reader reader = kacs_dna_reader_at(ray->x, ray->i - (leftwards ? 64 : 0), ray->y,
                                                ray->j - (leftwards ? 64 : 0));
    kacs_walked walk = {0, 0}; /* up to the last head */
    int64_t seen = 0;          /* mismatches */
    uint64_t before = 0;
    for (int64_t u = 0; u <= room; u += 64) {
        uint64_t differ = kacs_dna_reader_next(&reader, leftwards);
        differ = leftwards ? kacs_reverse_bits(differ) : differ;
        if (room - u < 64)
            differ = (differ & kacs_low_bits(room - u)) | UINT64_C(1) << (room - u);
        const uint64_t heads = differ & ~shortly_after(before, differ);
        before = differ;
        if (kacs_max(seen - walk.mismatches, 1) + kacs_popcount(differ ^ heads) < KACS_CLUSTER) {
            const int last = 63 - __builtin_clzll(heads | 1);
            const int64_t has_head = -(int64_t)(heads != 0);
            seen += kacs_popcount(differ);
            walk.letters += (u + last - walk.letters) & has_head;
            walk.mismatches += (seen - kacs_popcount(differ >> last) - walk.mismatches) & has_head;
            continue;
        }
        for (; differ; differ &= differ - 1) {
            const int bit = __builtin_ctzll(differ);
            const int64_t is_head = -(int64_t)(heads >> bit & 1);
            walk.letters += (u + bit - walk.letters) & is_head;
            walk.mismatches += (seen - walk.mismatches) & is_head;
            if (++seen - walk.mismatches == KACS_CLUSTER)
                return walk;
        }
    }
    return walk;
}

static kacs_walked walk_diagonal(const kacs_ray *ray)
{
    return ray->leftwards ? walk_towards(ray, true) : walk_towards(ray, false);
}

/* ---- The Viterbi pass over a band of diagonals ---- */

/* 64 letters of one plane, from so far along the ray. */
KACS_INLINE uint64_t plane_along(const kacs_text *text, int plane, int64_t origin, int64_t offset,
                                 bool leftwards)
{
    return leftwards ? kacs_reverse_bits(kacs_text_plane(text, plane, origin - offset - 64))
                     : kacs_text_plane(text, plane, origin + offset);
}

/* Sets the matches of KACS_BAND rows, whose letters of y all lie in one word. */
KACS_INLINE void compare_strip(const kacs_ray *ray, int first_row, uint32_t *matches)
{
    const int64_t v = kacs_min(first_row - KACS_BAND_CENTRE, ray->y_room);
    const uint64_t inside =
        kacs_low_bits(ray->y_room - v) & ~kacs_low_bits(kacs_max(-ray->y_behind - v, 0));
    const uint64_t x_low = plane_along(ray->x, 0, ray->i, first_row, ray->leftwards);
    const uint64_t x_high = plane_along(ray->x, 1, ray->i, first_row, ray->leftwards);
    const uint64_t y_low = plane_along(ray->y, 0, ray->j, v, ray->leftwards);
    const uint64_t y_high = plane_along(ray->y, 1, ray->j, v, ray->leftwards);
    for (uint64_t r = 0; r < KACS_BAND; r++)
        matches[r] = (uint32_t)((inside & (y_low ^ ((x_low >> r & 1) - 1)) &
                                 (y_high ^ ((x_high >> r & 1) - 1))) >>
                                r);
}

/* Adding the number of rows to each score makes a match worth 2 and a mismatch 0, so that no score
 * falls. A level is the set of the diagonals that have reached some such score, and a row adds to
 * it the matching ones from two levels below. Each of the `count` words of `levels` has an even
 * level in its low half and the next in its high half. The first word has the best score, and the
 * others descend from there. A jump brings every diagonal to the levels below the last word.
 *
 * Returns whether the best score has risen into a new word. */
KACS_INLINE bool take_row(uint64_t *levels, int count, uint32_t matches)
{
    const uint64_t rising = (uint64_t)matches << KACS_BAND | matches;
    uint64_t above = levels[0] & rising;
    const uint64_t moves = -(uint64_t)(above != 0);
    for (int n = 0; n < count; n++) {
        const uint64_t here = levels[n] | (n + 1 < count ? levels[n + 1] & rising : rising);
        levels[n] = here ^ ((here ^ above) & moves);
        above = here;
    }
    return moves != 0;
}

KACS_INLINE void fill_rows(const kacs_ray *ray, int jump, kacs_band *restrict band)
{
    const int count = jump / 2 + 1;
    const int drop = band->drop;
    const int most = (int)kacs_min(ray->x_room, KACS_BAND_ROWS);

    /* What a jump reaches of the last word, if the best score is even, and if it is odd. */
    const uint64_t from_even = jump % 2 ? 0 : UINT32_MAX;
    const uint64_t from_odd = from_even << KACS_BAND | UINT32_MAX;

    const uint64_t centre = UINT64_C(1) << KACS_BAND_CENTRE;
    uint64_t levels[KACS_MOST_JUMP / 2 + 1];
    for (int n = 0; n < count; n++)
        levels[n] = n == 0 ? centre : centre << KACS_BAND | centre;
    levels[count - 1] |= from_even;
    band->leaders[0] = centre;
    band->scores[0] = 0;

    int even_score = 0;
    int best = 0;
    uint32_t stalls = 1; /* a bit for each of the last rows that did not raise the best score */
    int r = 0;
    for (bool ends = most <= 0; !ends;) {
        if (r % KACS_BAND == 0)
            compare_strip(ray, r, band->matches + r);
        even_score += 2 * take_row(levels, count, band->matches[r++]) - 1;
        const bool is_odd = levels[0] > UINT32_MAX;
        levels[count - 1] |= from_even | (from_odd & -(uint64_t)is_odd);
        band->leaders[r] = levels[0];
        const int score = band->scores[r] = even_score + is_odd;
        stalls = 2 * stalls + (score <= best);
        best = score > best ? score : best;
        ends = r == most || !(stalls & kacs_low_bits(KACS_CLEAR_ROWS)) || score < best - drop;
    }
    band->rows = r;
    band->best = best;
}

/* With the jumps of all but the most skewed genomes as constants, the levels stay in registers. */
static void search_band(const kacs_ray *ray, kacs_band *band)
{
    if (band->jump == 7)
        fill_rows(ray, 7, band);
    else if (band->jump == 8)
        fill_rows(ray, 8, band);
    else if (band->jump == 9)
        fill_rows(ray, 9, band);
    else
        fill_rows(ray, band->jump, band);
}

#endif
