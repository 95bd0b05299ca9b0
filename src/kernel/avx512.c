/* 512-bit vectors, with the extensions that Skylake-SP has (F, BW, DQ, VL). Only this file is
 * compiled for them. */
#define LANE_BYTES 64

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
    return _mm512_testn_epi64_mask((__m512i)value, (__m512i)value);
}

KACS_INLINE unsigned zero_lanes32(lanes32 value)
{
    return _mm512_testn_epi32_mask((__m512i)value, (__m512i)value);
}

KACS_INLINE uint32_t zero_bytes(row_bytes value)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)(value == 0));
}

KACS_INLINE row_bytes greater_bytes(row_bytes left, row_bytes right)
{
    return (row_bytes)_mm256_max_epu8((__m256i)left, (__m256i)right);
}

KACS_INLINE lanes32 pick_halves(lanes64 first, lanes64 second, uint32_t half)
{
    const lanes32 even = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    return (lanes32)_mm512_permutex2var_epi32((__m512i)first, (__m512i)(even + half),
                                              (__m512i)second);
}

KACS_INLINE lanes32 low_halves(lanes64 first, lanes64 second)
{
    return pick_halves(first, second, 0);
}

KACS_INLINE lanes32 high_halves(lanes64 first, lanes64 second)
{
    return pick_halves(first, second, 1);
}

KACS_INLINE void store_narrow(uint16_t *to, lanes32 value)
{
    __m256i packed = _mm512_cvtepi32_epi16((__m512i)value);
    memcpy(to, &packed, sizeof packed);
}

KACS_INLINE lanes32 load_twice(const uint16_t *from)
{
    const lanes32 once = (lanes32)_mm512_cvtepu16_epi32(_mm256_loadu_si256((const void *)from));
    return once | once << 16;
}

KACS_INLINE lanes32 shift_down(lanes32 value, int bits)
{
    return (lanes32)_mm512_srlv_epi32((__m512i)value, _mm512_set1_epi32(bits));
}

KACS_INLINE lanes32 shift_up(lanes32 value, int bits)
{
    return (lanes32)_mm512_sllv_epi32((__m512i)value, _mm512_set1_epi32(bits));
}

KACS_INLINE lanes32 select_greater(lanes32 left, lanes32 right, lanes32 yes, lanes32 no)
{
    __mmask16 greater = _mm512_cmpgt_epu32_mask((__m512i)left, (__m512i)right);
    return (lanes32)_mm512_mask_mov_epi32((__m512i)no, greater, (__m512i)yes);
}

KACS_INLINE lanes32 mark_differences(lanes32 marks, lanes32 value, uint32_t other)
{
    return (lanes32)_mm512_ternarylogic_epi32((__m512i)marks, (__m512i)value,
                                              (__m512i)broadcast32(other), 0xf6);
}

const kacs_kernel kacs_kernel_avx512 = {
    "avx512",          filter_words,  filter_places, extract_kmers, extract_keys,
    compare_panels,    count_mask,    find_ends,     join_buckets,  compare_buckets,
    count_differences, walk_diagonal, search_band};
