/* One tier of the join: all pairs of a query and a target that are near in their first letters. */
#ifndef KACS_MATCH_COLLECTION_TIER_H
#define KACS_MATCH_COLLECTION_TIER_H

#include "match/collection/leaves.h"
#include "match/collection/word_list.h"

typedef struct kacs_tier {
    const kacs_workers *workers;
    const kacs_join_plan *plan;
    kacs_word_list *queries; /* no word of either list is shorter than the plan's depth */
    kacs_word_list *targets;
    kacs_reach_row *rows; /* by the queries' numbers */
    double work;          /* to report to the context, in all */
} kacs_tier;

/* Raises each query's row by every near target. False if the context has stopped. */
bool kacs_tier_join(const kacs_tier *tier);

#endif
