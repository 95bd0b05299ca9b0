/* Where a search puts the finished values of lambda. Recording a step costs O(1), however many
 * starts it has. */
#ifndef KACS_MATCH_RESULT_H
#define KACS_MATCH_RESULT_H

#include "match/extend/match.h"
#include "match/tails.h"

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
