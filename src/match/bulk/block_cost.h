/* What a plan of the descent costs. */
#ifndef KACS_MATCH_BULK_BLOCK_COST_H
#define KACS_MATCH_BULK_BLOCK_COST_H

#include "match/bulk/block_plan.h"

/* Expected nanoseconds for the descent alone. */
double kacs_block_plan_cost(const kacs_block_plan *plan, const kacs_bulk_load *load);

/* The part of that which is spent within the groups. */
double kacs_block_plan_leaves_cost(const kacs_block_plan *plan, const kacs_bulk_load *load);

/* Expected nanoseconds for a descent of very few queries, which is spent on the targets. */
double kacs_block_plan_retry_cost(const kacs_bulk_load *load);

/* At least the number of its leaves. */
size_t kacs_block_plan_most_leaves(const kacs_block_plan *plan);

#endif
