/* The scans of a whole text, for edit distance and then for Hamming distance.
 *
 * The first is Myers' bit-vector algorithm, with another stretch of the text in each lane.
 *
 * A column of the edit-distance table is kept as its vertical differences, 64 rows to a word. Each
 * lane starts length + k letters early, which no occurrence can outspan. Two vectors run side by
 * side, because each column waits for the one before. */
#ifndef KACS_KERNEL_SCANS_H
#define KACS_KERNEL_SCANS_H

#include "kernel/lanes.h"

enum {
    STREAMS = 2,
    MOST_PLANES = 5
};

/* Where the values rise by one, and where they fall by one. */
typedef struct differences {
    lanes64 plus;
    lanes64 minus;
} differences;

_Static_assert(STREAMS * sizeof(differences) <= KACS_MYERS_SCRATCH * sizeof(uint64_t),
               "the scratch space holds a column");

/* Moves 64 rows on by one letter. `carry` is the horizontal difference above them, in bit 0; the
 * result is the horizontal differences of the rows themselves. */
KACS_INLINE differences advance_rows(differences *vertical, lanes64 equal, differences carry)
{
    lanes64 free_down = equal | vertical->minus;
    equal |= carry.minus;
    lanes64 free_across = (((equal & vertical->plus) + vertical->plus) ^ vertical->plus) | equal;
    differences across = {vertical->minus | ~(free_across | vertical->plus),
                          vertical->plus & free_across};
    lanes64 plus = across.plus << 1 | carry.plus;
    vertical->plus = (across.minus << 1 | carry.minus) | ~(free_down | plus);
    vertical->minus = plus & free_down;
    return across;
}

/* Consumes one letter of each lane's text, and returns the change of the last row. */
KACS_INLINE lanes64 advance_column(const kacs_myers *search, differences *column, lanes64 *text,
                                   int planes, int64_t blocks)
{
    lanes64 letter[MOST_PLANES];
#pragma GCC unroll 5
    for (int p = 0; p < planes; p++) {
        letter[p] = -(text[p] & 1);
        text[p] >>= 1;
    }
    differences across = {{0}, {0}};
#pragma GCC unroll 2
    for (int64_t b = 0; b < blocks; b++) {
        lanes64 differ = {0};
#pragma GCC unroll 5
        for (int p = 0; p < planes; p++)
            differ |= letter[p] ^ search->pattern[b * planes + p];
        across =
            advance_rows(&column[b], ~differ, (differences){across.plus >> 63, across.minus >> 63});
    }
    int last = (int)((search->length - 1) & 63);
    return (across.plus >> last & 1) - (across.minus >> last & 1);
}

KACS_INLINE int64_t lane_block(int stream, int lane, int64_t stretch, int64_t step)
{
    return (stream * LANES64 + lane) * stretch + step;
}

/* Outside the text, every letter has code 0. */
KACS_INLINE void load_text(const kacs_myers *search, int stream, int64_t stretch, int64_t step,
                           lanes64 *text)
{
    for (int lane = 0; lane < LANES64; lane++) {
        int64_t block = lane_block(stream, lane, stretch, step);
        bool inside = block >= 0 && block < search->text_blocks;
        for (int p = 0; p < search->planes; p++)
            text[p][lane] = inside ? search->text[block * search->planes + p] : 0;
    }
}

KACS_INLINE void store_ends(const kacs_myers *search, int stream, int64_t stretch, int64_t step,
                            lanes64 ends)
{
    for (int lane = 0; lane < LANES64; lane++) {
        int64_t block = lane_block(stream, lane, stretch, step);
        if (block < search->text_blocks)
            search->ends[block] = ends[lane];
    }
}

KACS_INLINE void scan_text(const kacs_myers *search, differences *columns, int planes,
                           int64_t blocks)
{
    const int64_t stretch = kacs_divide_up(search->text_blocks, (int64_t)STREAMS * LANES64);
    const lanes64 zero = {0};
    lanes64 excess[STREAMS]; /* the last row less k + 1, so negative at an end */
    for (int s = 0; s < STREAMS; s++)
        excess[s] = zero + (uint64_t)(search->length - search->errors - 1);
    for (int64_t b = 0; b < STREAMS * blocks; b++)
        columns[b] = (differences){~zero, zero};

    for (int64_t step = -kacs_divide_up(search->length + search->errors, 64); step < stretch;
         step++) {
        lanes64 text[STREAMS][MOST_PLANES] = {{{0}}};
        lanes64 ends[STREAMS] = {{0}};
        for (int s = 0; s < STREAMS; s++)
            load_text(search, s, stretch, step, text[s]);
        for (int t = 0; t < 64; t++) {
#pragma GCC unroll 2
            for (int s = 0; s < STREAMS; s++) {
                excess[s] += advance_column(search, columns + s * blocks, text[s], planes, blocks);
                ends[s] = ends[s] >> 1 | (excess[s] & UINT64_C(1) << 63);
            }
        }
        for (int s = 0; s < STREAMS && step >= 0; s++)
            store_ends(search, s, stretch, step, ends[s]);
    }
}

/* A column of one or two words of DNA stays in registers. */
static void find_ends(const kacs_myers *search)
{
    const kacs_myers own = *search; /* a copy that the stores cannot alias */
    int64_t blocks = kacs_divide_up(own.length, 64);
    differences columns[2 * STREAMS];
    if (own.planes == 2 && blocks == 1)
        scan_text(&own, columns, 2, 1);
    else if (own.planes == 2 && blocks == 2)
        scan_text(&own, columns, 2, 2);
    else if (own.planes == 2)
        scan_text(&own, (void *)own.scratch, 2, blocks);
    else
        scan_text(&own, (void *)own.scratch, MOST_PLANES, blocks);
}

/* Bit-sliced counters: a ripple-carry adder in which every bit of a vector is another counter. */

KACS_INLINE bool ripple(const kacs_counters *counters, const uint64_t *mask, size_t offset,
                        bool add, int depth)
{
    uint64_t *planes = counters->planes;
    const size_t stride = counters->stride;
    const size_t words = counters->words;
    const int shift = (int)(offset & 63);
    mask += offset / 64;
    lanes64 negative = {0};
    for (size_t w = 0; w < words; w += LANES64) {
        lanes64 carry = load64(mask + w) >> shift | load64(mask + w + 1) << 1 << (63 - shift);
        lanes64 sum = {0};
#pragma GCC unroll 8
        for (int p = 0; p < depth; p++) {
            uint64_t *plane = planes + (size_t)p * stride + w;
            sum = load64(plane) ^ carry;
            store64(plane, sum);
            carry &= add ? ~sum : sum;
        }
        negative |= sum;
    }
    return any_bit(negative);
}

/* A constant depth unrolls the adder. These cover windows of up to about 130 letters. */
KACS_INLINE bool ripple_unrolled(const kacs_counters *counters, const uint64_t *mask, size_t offset,
                                 bool add)
{
    switch (counters->depth) {
    case 4:
        return ripple(counters, mask, offset, add, 4);
    case 5:
        return ripple(counters, mask, offset, add, 5);
    case 6:
        return ripple(counters, mask, offset, add, 6);
    case 7:
        return ripple(counters, mask, offset, add, 7);
    case 8:
        return ripple(counters, mask, offset, add, 8);
    default:
        return ripple(counters, mask, offset, add, counters->depth);
    }
}

static bool count_mask(const kacs_counters *counters, const uint64_t *mask, size_t offset, bool add)
{
    return add ? ripple_unrolled(counters, mask, offset, true)
               : ripple_unrolled(counters, mask, offset, false);
}

#endif
