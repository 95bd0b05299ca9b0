/* The join: all pairs of a query and a target that are near in their first letters, under either
 * model. One pass of it, to some depth, is a tier. */
#ifndef KACS_MATCH_JOIN_TIER_H
#define KACS_MATCH_JOIN_TIER_H

#include "match/join/leaves.h"
#include "match/join/word_list.h"

static inline bool kacs_join_possible(int errors, bool edit)
{
    return errors <= (edit ? KACS_JOIN_MAX_EDIT : KACS_JOIN_MAX_HAMMING);
}

typedef struct kacs_tier {
    const kacs_workers *workers;
    const kacs_join_plan *plan;
    kacs_word_list *queries;
    kacs_word_list *targets; /* under Hamming distance, no word is shorter than the plan's depth */
    kacs_join_found found;
    double work; /* the progress to report, in all */
} kacs_tier;

/* Raises each query's reaches by every near target. False if the context has stopped. */
bool kacs_tier_join(const kacs_tier *tier);

/* ---- Thinning: words are cut short, so that one can stand for many equal ones ---- */

/* Each cuts the words to at most `length` letters, and keeps one of those that are then equal.
 * False if the context has stopped. */

/* The one that is kept gets all their colors. */
bool kacs_thin_targets(kacs_word_list *targets, int length, const kacs_workers *workers);

/* leaders[n] becomes the number of the one that is kept, for each number n that is dropped. */
bool kacs_thin_queries(kacs_word_list *queries, int length, uint32_t *leaders,
                       const kacs_workers *workers);

#endif
