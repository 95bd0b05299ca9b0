/* The bulk search for many queries. It sorts y's k-mers anew, and does not query the trie. */
#ifndef KACS_MATCH_BULK_DESCENT_H
#define KACS_MATCH_BULK_DESCENT_H

#include "match/bulk/block_plan.h"

/* Misses no match of kacs_block_plan_sure letters. */
void kacs_descent_run(const kacs_bulk_task *task, const kacs_block_plan *plan);

#endif
