/* Tests the words of a small subtree against a pattern, all at once.
 *
 * XOR marks the letters that differ, and clearing the lowest mark once for each allowed error
 * leaves nothing of a word that is near enough. Under edit distance a letter is marked only if it
 * differs at every shift, which can only undercount the errors. */
#ifndef KACS_KERNEL_WORD_FILTER_H
#define KACS_KERNEL_WORD_FILTER_H

#include "kernel/lanes.h"

enum {
    FILTER_VECTORS = 4
};

/* Adding the lower bits of a letter to themselves all set carries into its top bit. */
KACS_INLINE lanes64 mark_letters(lanes64 differ, const kacs_pattern *pattern)
{
    return (((differ & pattern->lower) + pattern->lower) | differ) & pattern->counted;
}

/* Several vectors share the loops over the shifts and the errors. */
KACS_INLINE uint64_t filter_vectors(const uint64_t *words, int vectors, const kacs_pattern *pattern)
{
    lanes64 some[FILTER_VECTORS];
    lanes64 marks[FILTER_VECTORS];
    for (int v = 0; v < vectors; v++) {
        some[v] = load64(words + v * LANES64);
        marks[v] = mark_letters(some[v] ^ pattern->word, pattern);
    }
    for (int s = 1; s <= pattern->shifts; s++) {
        const int bits = s * pattern->letter_bits;
        for (int v = 0; v < vectors; v++)
            marks[v] &= mark_letters((some[v] << bits) ^ pattern->word, pattern) &
                        mark_letters((some[v] >> bits) ^ pattern->word, pattern);
    }
    for (int e = 0; e < pattern->errors; e++)
        for (int v = 0; v < vectors; v++)
            marks[v] &= marks[v] - 1;
    uint64_t passed = 0;
    for (int v = 0; v < vectors; v++)
        passed |= (uint64_t)zero_lanes(marks[v] | ((some[v] ^ pattern->word) & pattern->exact))
                  << v * LANES64;
    return passed;
}

/* A pattern without shifts whose letters lie in 32 bits of a word, from bit `shift` up. */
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
    const uint64_t tested = pattern->exact | pattern->counted | pattern->lower;
    const int shift = tested ? __builtin_ctzll(tested) : 0;
    if (pattern->shifts == 0 && tested >> shift <= UINT32_MAX)
        return filter_narrow(words, count, pattern, shift);
    uint64_t passed = 0;
    size_t w = 0;
    for (; w + FILTER_VECTORS / 2 * LANES64 < count; w += FILTER_VECTORS * LANES64)
        passed |= filter_vectors(words + w, FILTER_VECTORS, pattern) << w;
    for (; w < count; w += LANES64)
        passed |= filter_vectors(words + w, 1, pattern) << w;
    return passed & kacs_low_bits((int64_t)count);
}

#endif
