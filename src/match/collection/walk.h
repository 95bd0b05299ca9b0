/* Lambda of one x in one y, from the reaches of x's words. */
#ifndef KACS_MATCH_COLLECTION_WALK_H
#define KACS_MATCH_COLLECTION_WALK_H

#include "match/collection/cohort.h"
#include "match/model/seed_rules.h"

/* ---- Windows that were searched in repeats, remembered for the next x ---- */

/* One thread's memory of one y. It starts as zeros. The texts of its x must outlast it. */
typedef struct kacs_memo {
    struct kacs_memo_entry *entries;
    int bits;
} kacs_memo;

void kacs_memo_free(kacs_memo *memo);

/* The memory that it takes for an index of so many words. */
int64_t kacs_memo_bytes(int64_t words);

/* A place where a window of the finder's x occurs; else KACS_NOWHERE. A search prefers the place of
 * a longer match, until one ends at `enough`. Once the context has stopped, the answer means
 * nothing. */
int64_t kacs_memo_find(kacs_memo *memo, kacs_finder *finder, kacs_span window, int64_t enough);

/* ---- The walk ---- */

/* One thread's means to search y's trie, and to remember what it has found. */
typedef struct kacs_walk_tools {
    kacs_finder finder;
    kacs_seed_rules rules;
    kacs_memo memo;
} kacs_walk_tools;

/* It starts as zeros but for its first three fields. */
typedef struct kacs_walker {
    const kacs_reach_column *y;
    kacs_walk_tools *tools; /* or NULL */
    kacs_result result;
    bool given_up;

    const kacs_parse *x;
    int64_t first;     /* of the starts in hand, */
    int64_t at;        /* the next, */
    int64_t stop;      /* and their end */
    size_t first_word; /* the number of the word at the first */
    int64_t segment_end;
    int64_t end;  /* of the match of the start that was last settled, */
    int64_t last; /* and the last start that it is the longest for, as far as is known */

    const kacs_run *run; /* of the word that was last looked up */
    int64_t diagonal;    /* the one that was last followed, */
    kacs_span facing;    /* and the starts that face one segment of y on it */
} kacs_walker;

/* Some starts of an x, within one segment. */
typedef struct kacs_stretch {
    const kacs_parse *x;
    const kacs_run *run; /* near the first */
    kacs_span starts;
    int64_t segment_end;
    int64_t end;  /* these two as in a walker that has settled an earlier start of x; */
    int64_t last; /* or else 0 and -1 */
} kacs_stretch;

/* Adds lambda of those starts to the result, exactly. What the reaches leave open is searched;
 * without tools, the walk gives up instead. False if it has, or if the context has stopped. */
bool kacs_walk(kacs_walker *walker, const kacs_stretch *stretch);

/* ---- One y of a cohort, after the join: the walks of its x ---- */

typedef struct kacs_walk_query {
    const kacs_parse *x;
    kacs_result result; /* keeps no steps */
    bool done;          /* starts as false */
} kacs_walk_query;

typedef struct kacs_cohort_row {
    const kacs_cohort *cohort;
    size_t lane;
    kacs_reaches reaches;
    int threads;
    double weight; /* the progress to report for each start */
    kacs_tally *tally;

    /* Memory that one row leaves for the next. */
    kacs_word_index *index;
    kacs_buffer *column_space;
} kacs_cohort_row;

/* Fills in the results. False if the context has stopped. */
bool kacs_cohort_row_search(const kacs_cohort_row *row, kacs_walk_query *queries, size_t count);

#endif
