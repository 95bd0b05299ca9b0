/* 128-bit vectors in plain C: SSE2 on any x86-64, NEON on ARM64, and words elsewhere. */
#define LANE_BYTES 16

#include "kernel/join.h"

#include "kernel/diagonals.h"
#include "kernel/filters.h"
#include "kernel/narrow_buckets.h"
#include "kernel/protein_panels.h"
#include "kernel/scans.h"
#include "kernel/site_planes.h"

KACS_INLINE unsigned zero_lanes(lanes64 value)
{
    return (value[0] == 0 ? 1U : 0U) | (value[1] == 0 ? 2U : 0U);
}

KACS_INLINE unsigned zero_lanes32(lanes32 value)
{
    const lanes32 bits = (lanes32)(value == 0) & (lanes32){1, 2, 4, 8};
    const uint64_t both = ((lanes64)bits)[0] | ((lanes64)bits)[1];
    return (unsigned)(both | both >> 32) & 15;
}

KACS_INLINE uint32_t zero_bytes(row_bytes value)
{
    const row_bytes bits = (row_bytes)(value == 0) &
                           (row_bytes){1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    /* The product adds up the bytes of a word in its top byte. */
    const uint64_t ones = UINT64_C(0x0101010101010101);
    return (uint32_t)(((lanes64)bits)[0] * ones >> 56 | ((lanes64)bits)[1] * ones >> 56 << 8);
}

KACS_INLINE row_bytes greater_bytes(row_bytes left, row_bytes right)
{
    const row_bytes greater = (row_bytes)(left > right);
    return (left & greater) | (right & ~greater);
}

KACS_INLINE lanes32 low_halves(lanes64 first, lanes64 second)
{
    return (lanes32){(uint32_t)first[0], (uint32_t)first[1], (uint32_t)second[0],
                     (uint32_t)second[1]};
}

KACS_INLINE lanes32 high_halves(lanes64 first, lanes64 second)
{
    return low_halves(first >> 32, second >> 32);
}

KACS_INLINE void store_narrow(uint16_t *to, lanes32 value)
{
    for (int lane = 0; lane < LANES32; lane++)
        to[lane] = (uint16_t)value[lane];
}

KACS_INLINE lanes32 load_twice(const uint16_t *from)
{
    return (lanes32)(lanes16){from[0], from[0], from[1], from[1],
                              from[2], from[2], from[3], from[3]};
}

KACS_INLINE lanes32 shift_down(lanes32 value, int bits)
{
    return value >> bits;
}

KACS_INLINE lanes32 shift_up(lanes32 value, int bits)
{
    return value << bits;
}

KACS_INLINE lanes32 select_greater(lanes32 left, lanes32 right, lanes32 yes, lanes32 no)
{
    lanes32 greater = (lanes32)(left > right);
    return (yes & greater) | (no & ~greater);
}

KACS_INLINE lanes32 mark_differences(lanes32 marks, lanes32 value, uint32_t other)
{
    return marks | (value ^ other);
}

const kacs_kernel kacs_kernel_portable = {
    "portable",        filter_words,  filter_places, extract_kmers, extract_keys,
    compare_panels,    count_mask,    find_ends,     join_buckets,  compare_buckets,
    count_differences, walk_diagonal, search_band};
