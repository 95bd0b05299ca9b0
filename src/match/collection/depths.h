/* The depths of the join's tiers, and what the join costs. */
#ifndef KACS_MATCH_COLLECTION_DEPTHS_H
#define KACS_MATCH_COLLECTION_DEPTHS_H

#include "match/collection/leaves.h"

/* Known or estimated counts of a cohort's words. */
typedef struct kacs_join_size {
    double queries;
    double variable; /* of the queries, those that some y lacks */
    double targets;
    double y_places; /* of a typical y, on the strands that are searched */
} kacs_join_size;

typedef struct kacs_depths {
    int count;
    int items[3];    /* falling */
    double costs[3]; /* expected nanoseconds of each, */
    double cost;     /* and of all */
} kacs_depths;

/* The depth below which few words have their longest match in a y of so many places. */
int kacs_last_depth(const kacs_settings *settings, double y_places);

kacs_depths kacs_depths_choose(const kacs_settings *settings, const kacs_join_size *size);

#endif
