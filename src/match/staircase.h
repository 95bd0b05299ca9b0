/* Turning a lower bound on lambda into its exact values. */
#ifndef KACS_MATCH_STAIRCASE_H
#define KACS_MATCH_STAIRCASE_H

#include "match/result.h"
#include "match/window/window.h"

/* What a bulk search found for some starts. */
typedef struct kacs_answers {
    const kacs_range *runs; /* the starts, in order */
    size_t run_count;
    const uint8_t *lengths; /* one for each start; it may overrun the start's segment */
    const uint32_t *places; /* NULL if only the sum is wanted */
    int sure;               /* no match this long was missed */
    int cap;                /* a length this great says nothing */
} kacs_answers;

/* Adds lambda of each start in `starts` to `result`, exactly. `known` is any staircase of true
 * matches from those starts, and `answers` may be empty. A start is `weight` work for the finder's
 * context. Returns a match that is the longest for the last start. */
kacs_match kacs_staircase_settle(kacs_finder *finder, kacs_span starts, const kacs_steps *known,
                                 const kacs_answers *answers, double weight, kacs_result *result);

#endif
