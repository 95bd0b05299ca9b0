/* Lambda of one x in one y, from the reaches of x's words. */
#ifndef KACS_MATCH_COLLECTION_WALK_H
#define KACS_MATCH_COLLECTION_WALK_H

#include "match/collection/column.h"
#include "match/collection/memo.h"
#include "match/model/seed_rules.h"

/* One thread's means to search y's trie, and to remember what it has found. */
typedef struct kacs_walk_tools {
    kacs_finder finder;
    kacs_seed_rules rules;
    kacs_memo memo;
} kacs_walk_tools;

typedef struct kacs_walker {
    const kacs_reach_column *y;
    const kacs_parse *x;
    kacs_walk_tools *tools; /* or NULL */
    kacs_result result;
    bool given_up;

    int64_t at; /* the next start; a caller may move it on */
    int64_t stop;
    kacs_span segment; /* of x, around the starts in hand */
    int64_t end;       /* of the match of the start that was last settled, */
    int64_t last;      /* and the last start that it is the longest for, as far as is known */

    const kacs_run *run; /* of the word that was last looked up */
    int64_t diagonal;    /* the one that was last followed, */
    kacs_span facing;    /* and the starts that face one segment of y on it */
} kacs_walker;

kacs_walker kacs_walker_of(const kacs_reach_column *y, const kacs_parse *x, kacs_walk_tools *tools,
                           kacs_result result);

/* Adds lambda to the result, exactly and under Hamming distance, for the starts before `stop`. They
 * lie in one segment. What the reaches leave open is searched; without tools, the walk gives up
 * instead. False if it has, or if the context has stopped. */
bool kacs_walk(kacs_walker *walker, int64_t stop);

#endif
