/* Where a search puts the finished values of lambda. Recording a step costs O(1), however many
 * starts it has. */
#ifndef KACS_MATCH_RESULT_H
#define KACS_MATCH_RESULT_H

#include "match/extend/match.h"

/* How much of a sum of lambda lies in long matches.
 *
 * For each of a few lengths, a search adds up by how much lambda exceeds it. Those sums are exact
 * and additive, like the sum itself, so they do not depend on how the search was divided. */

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

/* ---- The result ---- */

/* The bootstrap resamples classes of positions. Each bin of consecutive letters has one class. */
enum {
    KACS_CLASSES = 256,
    KACS_BIN_LETTERS = 8
};

/* A mean in parts: for each class, a sum and the number of values in it. */
typedef struct kacs_classes {
    uint64_t sums[KACS_CLASSES];
    uint64_t counts[KACS_CLASSES];
} kacs_classes;

typedef struct kacs_result {
    uint64_t sum; /* of lambda, which is all that most callers need */
    bool keep_steps;
    bool out_of_memory;
    kacs_steps steps;
    kacs_classes *classes; /* if not NULL, a value also goes to the class where its match ends */
    const uint8_t *bins;   /* the class of each bin of x, and of its end */
    kacs_tails tails;
} kacs_result;

/* Records that `match` is the longest for each start from its own to `last`. */
static inline void kacs_result_add(kacs_result *result, kacs_match match, int64_t last)
{
    uint64_t starts = (uint64_t)(last - match.start + 1);
    uint64_t sum = starts * (uint64_t)(2 * match.end - match.start - last) / 2;
    result->sum += sum;
    kacs_tails_add(&result->tails, match.end - last, match.end - match.start);
    if (result->classes) {
        result->classes->sums[result->bins[match.end / KACS_BIN_LETTERS]] += sum;
        result->classes->counts[result->bins[match.end / KACS_BIN_LETTERS]] += starts;
    }
    if (result->keep_steps && !kacs_steps_append(&result->steps, match))
        result->out_of_memory = true;
}

#endif
