/* Lambda of one x in one y, from the reaches of x's words. */
#ifndef KACS_SEARCH_COLLECTION_WALK_H
#define KACS_SEARCH_COLLECTION_WALK_H

#include "search/collection/column.h"
#include "search/collection/memo.h"
#include "search/model/seed_rules.h"

/* One thread's means to search y's trie. */
typedef struct kacs_walk_tools {
    _Alignas(KACS_CACHE_LINE) kacs_finder finder; /* apart from its neighbours' cache lines */
    kacs_seed_rules rules;
    kacs_memo memo;
} kacs_walk_tools;

/* Adds lambda of every start of x to `result`, exactly, under Hamming distance. What the reaches
 * leave open is searched. If `tools` is NULL, the walk gives up instead and returns false, and
 * the result is to be thrown away. */
bool kacs_walk(const kacs_reach_column *y, const kacs_parse *x, kacs_walk_tools *tools,
               kacs_result *result);

#endif
