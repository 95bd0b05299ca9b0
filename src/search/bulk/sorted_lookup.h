/* The descent's job, done on the trie's own words, for queries that are few beside those. */
#ifndef KACS_SEARCH_BULK_SORTED_LOOKUP_H
#define KACS_SEARCH_BULK_SORTED_LOOKUP_H

#include "search/bulk/descent.h"

/* The cheapest plan of two halves, with the arguments of kacs_block_plan_choose. Its cost is
 * infinite where a sorted lookup cannot serve: under edit distance, without errors, or with one
 * strand. */
kacs_block_plan kacs_lookup_plan_choose(const kacs_word_index *index, const kacs_chance *chance,
                                        size_t queries, const double *window_costs);

/* As kacs_descent_run, for such a plan and the index of the descent's y. A query that meets a
 * repeat gets the length that means nothing. */
void kacs_sorted_lookup_run(const kacs_descent *descent, const kacs_word_index *index);

#endif
