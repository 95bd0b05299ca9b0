/* The bulk search for few queries, which queries the y-fast trie in the trie's own order. */
#ifndef KACS_MATCH_BULK_SORTED_LOOKUP_H
#define KACS_MATCH_BULK_SORTED_LOOKUP_H

#include "match/bulk/task.h"

typedef struct kacs_lookup_plan {
    int errors;
    int depth;   /* the letters of a query that its two halves cover */
    int head;    /* those of the first half */
    double cost; /* expected nanoseconds, with the searches for the queries left unsettled */
} kacs_lookup_plan;

/* The cost is infinite where a lookup cannot serve: under edit distance, without errors, or with
 * one strand. */
kacs_lookup_plan kacs_lookup_plan_choose(const kacs_bulk_load *load, const kacs_word_index *index);

/* Expected nanoseconds for the lookup alone. */
double kacs_lookup_plan_cost(const kacs_lookup_plan *plan, const kacs_bulk_load *load);

/* Misses no match of `depth` letters. A query that meets a repeat gets a length past the cap. */
void kacs_sorted_lookup_run(const kacs_bulk_task *task, const kacs_lookup_plan *plan);

#endif
