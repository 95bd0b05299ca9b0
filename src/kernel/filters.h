/* The two filters of a pigeonhole search. The first tests the words of a small subtree against a
 * pattern, all at once.
 *
 * XOR marks the letters that differ, and clearing the lowest mark once for each allowed error
 * leaves nothing of a word that is near enough. Under edit distance each diagonal has such marks.
 */
#ifndef KACS_KERNEL_FILTERS_H
#define KACS_KERNEL_FILTERS_H

#include "kernel/lanes.h"

enum {
    FILTER_VECTORS = 4
};

/* Adding the lower bits of a letter to themselves all set carries into its top bit. */
KACS_INLINE lanes64 mark_letters(lanes64 differ, const kacs_pattern *pattern)
{
    return (((differ & pattern->lower) + pattern->lower) | differ) & pattern->counted;
}

/* Several vectors share the loop over the errors. */
KACS_INLINE uint64_t filter_vectors(const uint64_t *words, int vectors, const kacs_pattern *pattern)
{
    lanes64 differ[FILTER_VECTORS];
    lanes64 marks[FILTER_VECTORS];
    for (int v = 0; v < vectors; v++) {
        differ[v] = load64(words + v * LANES64) ^ pattern->word;
        marks[v] = mark_letters(differ[v], pattern);
    }
    for (int e = 0; e < pattern->errors; e++)
        for (int v = 0; v < vectors; v++)
            marks[v] &= marks[v] - 1;
    uint64_t passed = 0;
    for (int v = 0; v < vectors; v++)
        passed |= (uint64_t)zero_lanes(marks[v] | (differ[v] & pattern->exact)) << v * LANES64;
    return passed;
}

/* Landau-Vishkin from the pattern's last letter to its first, which is the way that carries go. It
 * may start on any diagonal, and must end on the main one. rest[d] has the letters of the pattern
 * that diagonal d - k has not consumed. */
KACS_INLINE unsigned filter_edit_vector(lanes64 words, const kacs_pattern *p, int k, int bits)
{
    lanes64 marks[2 * KACS_PATTERN_MAX_EDIT + 1];
    lanes64 rest[2 * KACS_PATTERN_MAX_EDIT + 1];
#pragma GCC unroll 7
    for (int d = 0; d <= 2 * k; d++) {
        const lanes64 facing = d < k ? words >> (k - d) * bits : words << (d - k) * bits;
        marks[d] = mark_letters(facing ^ p->word, p);
        rest[d] = marks[d] | -marks[d];
    }
#pragma GCC unroll 3
    for (int e = 1; e <= k; e++) {
        lanes64 below = rest[e - 1];
#pragma GCC unroll 5
        for (int d = e; d <= 2 * k - e; d++) {
            const lanes64 stops = (below & rest[d]) << bits & rest[d + 1] & marks[d];
            below = rest[d];
            rest[d] = stops | -stops;
        }
    }
    return zero_lanes(rest[k] | ((words ^ p->word) & p->exact));
}

KACS_INLINE uint64_t filter_edit(const uint64_t *words, size_t count, const kacs_pattern *pattern,
                                 int k, int bits)
{
    const kacs_pattern own = *pattern;
    uint64_t passed = 0;
    for (size_t w = 0; w < count; w += LANES64)
        passed |= (uint64_t)filter_edit_vector(load64(words + w), &own, k, bits) << w;
    return passed & kacs_low_bits((int64_t)count);
}

/* A constant k keeps every diagonal in a register. */
static uint64_t filter_edit_words(const uint64_t *words, size_t count, const kacs_pattern *pattern)
{
    const int k = pattern->errors;
    if (pattern->letter_bits == KACS_DNA_PLANES && k == 1)
        return filter_edit(words, count, pattern, 1, KACS_DNA_PLANES);
    if (pattern->letter_bits == KACS_DNA_PLANES && k == 2)
        return filter_edit(words, count, pattern, 2, KACS_DNA_PLANES);
    if (pattern->letter_bits == KACS_DNA_PLANES && k == 3)
        return filter_edit(words, count, pattern, 3, KACS_DNA_PLANES);
    return filter_edit(words, count, pattern, k, pattern->letter_bits);
}

/* A pattern without indels whose letters lie in 32 bits of a word, from bit `shift` up. */
typedef struct narrow_pattern {
    int shift;
    uint32_t word;
    uint32_t exact;
    uint32_t counted;
    uint32_t lower;
    int errors;
} narrow_pattern;

KACS_INLINE uint64_t filter_narrow_vectors(const uint64_t *words, int vectors,
                                           const narrow_pattern *p)
{
    lanes32 differ[FILTER_VECTORS];
    lanes32 marks[FILTER_VECTORS];
    for (int v = 0; v < vectors; v++, words += LANES32) {
        differ[v] =
            low_halves(load64(words) >> p->shift, load64(words + LANES64) >> p->shift) ^ p->word;
        marks[v] = (((differ[v] & p->lower) + p->lower) | differ[v]) & p->counted;
    }
    for (int e = 0; e < p->errors; e++)
        for (int v = 0; v < vectors; v++)
            marks[v] &= marks[v] - 1;
    uint64_t passed = 0;
    for (int v = 0; v < vectors; v++)
        passed |= (uint64_t)zero_lanes32(marks[v] | (differ[v] & p->exact)) << v * LANES32;
    return passed;
}

/* Twice as many words fit a vector. */
KACS_INLINE uint64_t filter_narrow(const uint64_t *words, size_t count, const kacs_pattern *pattern,
                                   int shift)
{
    const narrow_pattern p = {shift,
                              (uint32_t)(pattern->word >> shift),
                              (uint32_t)(pattern->exact >> shift),
                              (uint32_t)(pattern->counted >> shift),
                              (uint32_t)(pattern->lower >> shift),
                              pattern->errors};
    uint64_t passed = 0;
    size_t w = 0;
    for (; w + (FILTER_VECTORS - 1) * LANES32 < count; w += FILTER_VECTORS * LANES32)
        passed |= filter_narrow_vectors(words + w, FILTER_VECTORS, &p) << w;
    for (; w < count; w += LANES32)
        passed |= filter_narrow_vectors(words + w, 1, &p) << w;
    return passed & kacs_low_bits((int64_t)count);
}

static uint64_t filter_words(const uint64_t *words, size_t count, const kacs_pattern *pattern)
{
    if (pattern->edit)
        return filter_edit_words(words, count, pattern);
    const uint64_t tested = pattern->exact | pattern->counted | pattern->lower;
    const int shift = tested ? __builtin_ctzll(tested) : 0;
    if (tested >> shift <= UINT32_MAX)
        return filter_narrow(words, count, pattern, shift);
    uint64_t passed = 0;
    size_t w = 0;
    for (; w + FILTER_VECTORS / 2 * LANES64 < count; w += FILTER_VECTORS * LANES64)
        passed |= filter_vectors(words + w, FILTER_VECTORS, pattern) << w;
    for (; w < count; w += LANES64)
        passed |= filter_vectors(words + w, 1, pattern) << w;
    return passed & kacs_low_bits((int64_t)count);
}

/* Counts the mismatches of one window at many places, 256 letters to a step. In a repeat nearly
 * every place has some, so nothing but the verdict on a whole step is a branch. */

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
 * what it loads, so its cache misses overlap. Inlined, it would lack registers. */
static __attribute__((noinline)) uint64_t probe_places(const uint32_t *places, uint64_t chosen,
                                                       const kacs_packed_window *packed)
{
    if (packed->length > packed->text_length)
        return 0;
    const int64_t far =
        2 * packed->offset < packed->length ? kacs_max(packed->length / 64 - 1, 0) : 0;
    const uint64_t *text = packed->text + 2 * far;
    const uint64_t letters[] = {packed->letters[2 * far], packed->letters[2 * far + 1]};
    const uint64_t counted = kacs_low_bits(packed->length);
    const uint64_t last = (uint64_t)(packed->text_length - packed->length);
    const uint64_t offset = (uint64_t)packed->offset;
    const int errors = packed->errors;
    uint64_t passed = 0;
    for (; chosen; chosen &= chosen - 1) {
        const uint64_t start = places[__builtin_ctzll(chosen)] - offset;
        if (start > last)
            continue;
        const uint64_t differ = block_mismatches(text + start / 64 * 2, (int)(start % 64), letters);
        passed |= chosen & -chosen & -(uint64_t)(count_bits(differ & counted) <= errors);
    }
    return passed;
}

static uint64_t filter_places(const uint32_t *places, uint64_t chosen,
                              const kacs_packed_window *packed)
{
    chosen = probe_places(places, chosen, packed);
    const kacs_packed_window own = *packed;
    const int64_t step = 64 * KACS_PACKED_GROUP;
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
