/* 256-bit vectors. Only this file is compiled for AVX2. */
#define LANE_BYTES 32

#include "kernel/join.h"

#include "kernel/diagonals.h"
#include "kernel/filters.h"
#include "kernel/narrow_buckets.h"
#include "kernel/protein_panels.h"
#include "kernel/scans.h"
#include "kernel/site_planes.h"

#include <immintrin.h>

KACS_INLINE unsigned zero_lanes(lanes64 value)
{
    return (unsigned)_mm256_movemask_pd((__m256d)(value == 0));
}

KACS_INLINE unsigned zero_lanes32(lanes32 value)
{
    return (unsigned)_mm256_movemask_ps((__m256)(value == 0));
}

KACS_INLINE uint32_t zero_bytes(row_bytes value)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)(value == 0));
}

KACS_INLINE row_bytes greater_bytes(row_bytes left, row_bytes right)
{
    return (row_bytes)_mm256_max_epu8((__m256i)left, (__m256i)right);
}

/* The shuffles below work within each 128-bit half, and leave the middle quarters swapped. */
KACS_INLINE __m256i swap_middle(__m256i value)
{
    return _mm256_permute4x64_epi64(value, _MM_SHUFFLE(3, 1, 2, 0));
}

KACS_INLINE lanes32 low_halves(lanes64 first, lanes64 second)
{
    __m256 halves = _mm256_shuffle_ps((__m256)first, (__m256)second, _MM_SHUFFLE(2, 0, 2, 0));
    return (lanes32)swap_middle((__m256i)halves);
}

KACS_INLINE lanes32 high_halves(lanes64 first, lanes64 second)
{
    __m256 halves = _mm256_shuffle_ps((__m256)first, (__m256)second, _MM_SHUFFLE(3, 1, 3, 1));
    return (lanes32)swap_middle((__m256i)halves);
}

KACS_INLINE void store_narrow(uint16_t *to, lanes32 value)
{
    __m256i packed = swap_middle(_mm256_packus_epi32((__m256i)value, (__m256i)value));
    memcpy(to, &packed, LANES32 * sizeof *to);
}

KACS_INLINE lanes32 load_twice(const uint16_t *from)
{
    const lanes32 once = (lanes32)_mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)from));
    return once | once << 16;
}

KACS_INLINE lanes32 shift_down(lanes32 value, int bits)
{
    return (lanes32)_mm256_srlv_epi32((__m256i)value, _mm256_set1_epi32(bits));
}

KACS_INLINE lanes32 shift_up(lanes32 value, int bits)
{
    return (lanes32)_mm256_sllv_epi32((__m256i)value, _mm256_set1_epi32(bits));
}

KACS_INLINE lanes32 select_greater(lanes32 left, lanes32 right, lanes32 yes, lanes32 no)
{
    return (lanes32)_mm256_blendv_epi8((__m256i)yes, (__m256i)no, (__m256i)(left <= right));
}

KACS_INLINE lanes32 mark_differences(lanes32 marks, lanes32 value, uint32_t other)
{
    return marks | (value ^ other);
}

const kacs_kernel kacs_kernel_avx2 = {
    "avx2",     filter_words, filter_places, extract_kmers,   extract_keys,      compare_panels,
    count_mask, find_ends,    join_buckets,  compare_buckets, count_differences, walk_diagonal,
    search_band};
