/* Tests the words of a small subtree against a pattern, all at once.
 *
 * XOR marks the letters that differ, and clearing the lowest mark once for each allowed error
 * leaves nothing of a word that is near enough. Under edit distance a letter is marked only if it
 * differs at every shift, which can only undercount the errors. */
#ifndef KACS_KERNEL_FILTER_H
#define KACS_KERNEL_FILTER_H

#include "kernel/lanes.h"

/* Adding the lower bits of a letter to themselves all set carries into its top bit. */
KACS_INLINE lanes64 mark_letters(lanes64 differ, const kacs_pattern *pattern)
{
    return (((differ & pattern->lower) + pattern->lower) | differ) & pattern->counted;
}

static uint64_t filter_words(const uint64_t *words, size_t count, const kacs_pattern *pattern)
{
    uint64_t passed = 0;
    for (size_t w = 0; w < count; w += LANES64) {
        lanes64 some = load64(words + w);
        lanes64 marks = mark_letters(some ^ pattern->word, pattern);
        for (int s = 1; s <= pattern->shifts; s++) {
            int bits = s * pattern->letter_bits;
            marks &= mark_letters((some << bits) ^ pattern->word, pattern);
            marks &= mark_letters((some >> bits) ^ pattern->word, pattern);
        }
        for (int e = 0; e < pattern->errors; e++)
            marks &= marks - 1;
        passed |= (uint64_t)zero_lanes(marks | ((some ^ pattern->word) & pattern->exact)) << w;
    }
    return passed & kacs_low_bits((int64_t)count);
}

#endif
