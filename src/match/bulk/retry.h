/* Further descents, for the queries that a descent left unsettled. */
#ifndef KACS_MATCH_BULK_RETRY_H
#define KACS_MATCH_BULK_RETRY_H

#include "match/bulk/block_plan.h"

/* `task` has been run, and missed no match of `sure` letters. Raises its answers by shallower
 * descents, as long as `load` prices them below the staircase, and returns the new `sure`. The
 * task's k-mers are overwritten. */
int kacs_retry_unsettled(const kacs_bulk_task *task, const kacs_bulk_load *load, int sure);

#endif
