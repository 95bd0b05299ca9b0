/* Lambda of one x in one y, passage by passage. */
#ifndef KACS_SEARCH_COLLECTION_PASSAGE_SUMS_H
#define KACS_SEARCH_COLLECTION_PASSAGE_SUMS_H

#include "search/collection/walk.h"

/* The sum of lambda over a passage of an earlier x. */
typedef struct kacs_passage_sum {
    const kacs_passage *passage; /* NULL if there has been none */
    uint64_t sum;
    uint32_t followers; /* the passages after it that its matches depend on, */
    uint32_t next_id;   /* and the first of them */
} kacs_passage_sum;

/* Adds lambda of every start of x to `result`. False if the walk gives up, or the monitor has
 * stopped; the result's classes are then to be thrown away. */
bool kacs_passages_walk(const kacs_reach_column *y, const kacs_parse *x, kacs_walk_tools *tools,
                        kacs_result *result);

#endif
