/* Sums of lambda by cohorts, whose cells share the search of the words that they have in common. */
#ifndef KACS_COMPARE_ENGINE_COHORTS_H
#define KACS_COMPARE_ENGINE_COHORTS_H

#include "compare/engine/cohort_plan.h"

/* Fills the cells that the tile lacks, but for those that do not fit the plan's memory. */
void kacs_cohorts_gather(kacs_rows *rows, const kacs_tile *tile, const kacs_cohort_plan *plan);

#endif
