/* Counts the mismatches of one window at many places, 256 letters to a step. In a repeat nearly
 * every place has some, so nothing but the verdict on a whole step is a branch. */
#ifndef KACS_KERNEL_PLACE_FILTER_H
#define KACS_KERNEL_PLACE_FILTER_H

#include "kernel/lanes.h"

enum {
    GROUP_WORDS = 2 * KACS_PACKED_GROUP
};

KACS_INLINE int count_bits(uint64_t word)
{
#if defined(__POPCNT__) || defined(__aarch64__)
    return __builtin_popcountll(word);
#else
    return kacs_popcount(word);
#endif
}

KACS_INLINE bool group_differs(const uint64_t *text, int shift, const uint64_t *letters)
{
    lanes64 any = {0};
#pragma GCC unroll 4
    for (int w = 0; w < GROUP_WORDS; w += LANES64)
        any |= (load64(text + w) >> shift | load64(text + w + 2) << 1 << (63 - shift)) ^
               load64(letters + w);
    return any_bit(any);
}

KACS_INLINE uint64_t block_mismatches(const uint64_t *text, int shift, const uint64_t *letters)
{
    return (kacs_funnel(text[0], text[2], (unsigned)shift) ^ letters[0]) |
           (kacs_funnel(text[1], text[3], (unsigned)shift) ^ letters[1]);
}

/* `length` is from 1 to 256. */
KACS_INLINE int count_group(const uint64_t *text, int shift, const uint64_t *letters,
                            int64_t length)
{
    int count = 0;
#pragma GCC unroll 3
    for (int b = 1; b < KACS_PACKED_GROUP && length > 64;
         b++, length -= 64, text += 2, letters += 2)
        count += count_bits(block_mismatches(text, shift, letters));
    return count + count_bits(block_mismatches(text, shift, letters) << (64 - length));
}

/* Keeps the places where the window fits and one block of it has few enough errors: one that is far
 * from the letter at the place, around which they all match. The loop is short and has no branch on
 * what it loads, so its cache misses overlap. */
KACS_INLINE uint64_t probe_places(const uint32_t *places, uint64_t chosen,
                                  const kacs_packed_window *own)
{
    const int64_t block = 2 * own->offset < own->length ? kacs_max(own->length / 64 - 1, 0) : 0;
    const uint64_t letters[] = {own->letters[2 * block], own->letters[2 * block + 1]};
    const uint64_t counted = kacs_low_bits(own->length);
    uint64_t passed = 0;
    for (; chosen; chosen &= chosen - 1) {
        const int64_t start = places[__builtin_ctzll(chosen)] - own->offset;
        if (start < 0 || start + own->length > own->text_length)
            continue;
        const uint64_t differ =
            block_mismatches(own->text + ((start >> 6) + block) * 2, (int)(start & 63), letters);
        passed |= (uint64_t)(count_bits(differ & counted) <= own->errors)
                  << __builtin_ctzll(chosen);
    }
    return passed;
}

static uint64_t filter_places(const uint32_t *places, uint64_t chosen,
                              const kacs_packed_window *packed)
{
    const kacs_packed_window own = *packed;
    const int64_t step = 64 * KACS_PACKED_GROUP;
    chosen = probe_places(places, chosen, &own);
    if (own.length <= 64)
        return chosen;
    uint64_t passed = 0;
    for (; chosen; chosen &= chosen - 1) {
        int64_t start = places[__builtin_ctzll(chosen)] - own.offset;
        const uint64_t *text = own.text + (start >> 6) * 2;
        const uint64_t *letters = own.letters;
        const int shift = (int)(start & 63);
        int spare = own.errors - count_group(text, shift, letters, kacs_min(own.length, step));
        for (int64_t left = own.length - step; left > 0 && spare >= 0; left -= step) {
            text += GROUP_WORDS;
            letters += GROUP_WORDS;
            if (group_differs(text, shift, letters))
                spare -= count_group(text, shift, letters, kacs_min(left, step));
        }
        passed |= spare >= 0 ? chosen & -chosen : 0;
    }
    return passed;
}

#endif
