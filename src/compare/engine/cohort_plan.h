/* Whether the cells that a tile lacks are quicker in cohorts, and what those would take. */
#ifndef KACS_COMPARE_ENGINE_COHORT_PLAN_H
#define KACS_COMPARE_ENGINE_COHORT_PLAN_H

#include "compare/engine/rows.h"

typedef struct kacs_cohort_plan {
    bool pays;         /* if not, the rest is zeros */
    bool may_turn;     /* see kacs_orient */
    int64_t memory;    /* in all; the join also uses what is granted for the rows */
    int64_t words;     /* about the different ones of a cohort */
    size_t most_ys;    /* of a cohort */
    double y_share;    /* of a collection, that they may fill */
    double join_share; /* of the time */
    double seconds;    /* for the context's total work, judging by this tile */
} kacs_cohort_plan;

/* The memory with which cohorts are quickest for any tile; 0 if these rows cannot use them. */
int64_t kacs_cohorts_most_bytes(const kacs_rows *rows, int threads);

/* Once the context has stopped, no plan pays. */
kacs_cohort_plan kacs_cohort_plan_of(const kacs_rows *rows, const kacs_tile *tile);

#endif
