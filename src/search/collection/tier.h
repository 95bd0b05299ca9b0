/* One tier of the join: all pairs of a query and a target that are near in their first letters. */
#ifndef KACS_SEARCH_COLLECTION_TIER_H
#define KACS_SEARCH_COLLECTION_TIER_H

#include "search/collection/leaves.h"
#include "search/collection/word_list.h"

typedef struct kacs_tier {
    const kacs_crew *crew;
    const kacs_join_plan *plan;
    kacs_word_list *queries; /* no word of either list is shorter than the plan's depth */
    kacs_word_list *targets;
    kacs_reach_row *rows; /* by the queries' numbers */
    double work;          /* to report to the monitor, in all */
} kacs_tier;

/* Raises each query's row by every near target. False if the monitor has stopped. */
bool kacs_tier_join(const kacs_tier *tier);

#endif
