/* The cheapest plan of the descent for a load. */
#ifndef KACS_MATCH_BULK_BLOCK_CHOICE_H
#define KACS_MATCH_BULK_BLOCK_CHOICE_H

#include "match/bulk/block_plan.h"

kacs_block_plan kacs_block_plan_choose(const kacs_bulk_load *load);

#endif
