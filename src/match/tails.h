/* How much of a sum of lambda lies in long matches.
 *
 * For each of a few lengths, a search adds up by how much lambda exceeds it. Those sums are exact
 * and additive, like the sum itself, so they do not depend on how the search was divided. */
#ifndef KACS_MATCH_TAILS_H
#define KACS_MATCH_TAILS_H

#include "core/bits.h"

enum {
    KACS_TAILS = 8,
    KACS_FIRST_TAIL = 32, /* above every k-mer's length, so bulk answers add to no tail */
    KACS_TAIL_STEP = 4    /* each length is so many times the last */
};

typedef struct kacs_tails {
    uint64_t above[KACS_TAILS];
} kacs_tails;

/* Adds each length from `shortest` to `longest` once. */
static inline void kacs_tails_add(kacs_tails *tails, int64_t shortest, int64_t longest)
{
    int64_t length = KACS_FIRST_TAIL;
    for (int t = 0; t < KACS_TAILS && length < longest; t++, length *= KACS_TAIL_STEP) {
        const int64_t least = kacs_max(shortest - length, 0);
        const int64_t most = longest - length;
        tails->above[t] += (uint64_t)(most - least + 1) * (uint64_t)(most + least) / 2;
    }
}

static inline void kacs_tails_merge(kacs_tails *tails, const kacs_tails *more)
{
    for (int t = 0; t < KACS_TAILS; t++)
        tails->above[t] += more->above[t];
}

/* The percentage of the sum over so many starts that would go if the longest matches were capped.
 * It is under 50 where the lengths are of one kind, and near 100 where a few dwarf the rest. */
uint8_t kacs_tails_excess(const kacs_tails *tails, uint64_t sum, int64_t starts);

/* Where the matches are long as a rule, the percentage of the starts that have none; else 0. */
uint8_t kacs_tails_unmatched(const kacs_tails *tails, int64_t starts);

#endif
