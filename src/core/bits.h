/* Arithmetic on machine words that every layer needs. */
#ifndef KACS_CORE_BITS_H
#define KACS_CORE_BITS_H

#include <stddef.h>
#include <stdint.h>

#define KACS_INLINE static inline __attribute__((always_inline))

/* A number of bytes, or 2^62 if it is more, so that sums of a few cannot overflow. */
static inline int64_t kacs_bounded_bytes(uint64_t bytes)
{
    return bytes >> 62 ? INT64_C(1) << 62 : (int64_t)bytes;
}

static inline int64_t kacs_min(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t kacs_max(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int64_t kacs_clamp(int64_t value, int64_t low, int64_t high)
{
    return kacs_min(kacs_max(value, low), high);
}

/* For qsort. */
static inline int kacs_compare_uint32(const void *first, const void *second)
{
    const uint32_t a = *(const uint32_t *)first;
    const uint32_t b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

static inline int kacs_compare_uint64(const void *first, const void *second)
{
    const uint64_t a = *(const uint64_t *)first;
    const uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

static inline int kacs_compare_double(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

static inline int64_t kacs_divide_up(int64_t a, int64_t b)
{
    return (a + b - 1) / b;
}

/* A word with its `count` lowest bits set; a count past 64 gives all of them. */
static inline uint64_t kacs_low_bits(int64_t count)
{
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

/* The bits of the middle one of three words that lie up to `reach` places, below 64, from another
 * bit that is set. */
static inline uint64_t kacs_bits_near(uint64_t before, uint64_t here, uint64_t after,
                                      unsigned reach)
{
    uint64_t near = 0;
    for (unsigned shift = 1; (before | here | after) && shift <= reach; shift++)
        near |= here >> shift | after << (64 - shift) | here << shift | before >> (64 - shift);
    return near;
}

/* Sets the bits of an array from `start` on that are below `end`. */
static inline void kacs_set_bits(uint64_t *words, int64_t start, int64_t end)
{
    if (start >= end)
        return;
    const int64_t last = (end - 1) >> 6;
    words[start >> 6] |= kacs_low_bits(end - start) << (start & 63);
    for (int64_t w = (start >> 6) + 1; w < last; w++)
        words[w] = UINT64_MAX;
    if (last > start >> 6)
        words[last] |= kacs_low_bits(end - 64 * last);
}

/* The number of bits needed to write `value`. */
static inline int kacs_bit_width(uint64_t value)
{
    return value ? 64 - __builtin_clzll(value) : 0;
}

/* Each byte becomes the number of its bits that are set. */
static inline uint64_t kacs_popcount_bytes(uint64_t word)
{
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    return (word + (word >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
}

/* Baseline x86-64 has no instruction for this, and the builtin would be a library call. */
static inline int kacs_popcount(uint64_t word)
{
    return (int)(kacs_popcount_bytes(word) * UINT64_C(0x0101010101010101) >> 56);
}

/* How many bits of an array are set, from `start` on and below `end`. */
static inline int64_t kacs_count_bits(const uint64_t *words, int64_t start, int64_t end)
{
    int64_t count = 0;
    for (; start < end; start = (start | 63) + 1)
        count += kacs_popcount(words[start >> 6] >> (start & 63) & kacs_low_bits(end - start));
    return count;
}

/* Reverses the order of the 32 two-bit fields of a word. */
static inline uint64_t kacs_reverse_pairs(uint64_t word)
{
    word = __builtin_bswap64(word);
    word = (word & UINT64_C(0x0f0f0f0f0f0f0f0f)) << 4 | (word >> 4 & UINT64_C(0x0f0f0f0f0f0f0f0f));
    return (word & UINT64_C(0x3333333333333333)) << 2 | (word >> 2 & UINT64_C(0x3333333333333333));
}

static inline uint64_t kacs_reverse_bits(uint64_t word)
{
    word = kacs_reverse_pairs(word);
    return (word & UINT64_C(0x5555555555555555)) << 1 | (word >> 1 & UINT64_C(0x5555555555555555));
}

/* The 64 bits that start `shift` bits into `low` and run on into `high`. */
static inline uint64_t kacs_funnel(uint64_t low, uint64_t high, unsigned shift)
{
    return low >> shift | high << 1 << (63 - shift);
}

/* The first step of a stable counting sort. */
static inline void kacs_keys_count(const uint16_t *keys, size_t count, uint32_t *counts)
{
#pragma GCC unroll 4
    for (size_t s = 0; s < count; s++)
        counts[keys[s]]++;
}

/* Its middle step: counts[slice][key] becomes the slot of the slice's
 * first item with that key, numbered from `first`. Returns the slot after the last item. */
static inline uint32_t kacs_counts_to_cursors(uint32_t *counts, size_t slices, size_t keys,
                                              uint32_t first)
{
    for (size_t key = 0; key < keys; key++) {
        for (size_t slice = 0; slice < slices; slice++) {
            uint32_t count = counts[slice * keys + key];
            counts[slice * keys + key] = first;
            first += count;
        }
    }
    return first;
}

#endif
