/* One y of a cohort, after the join: the walks of its x. */
#ifndef KACS_MATCH_COLLECTION_ROW_H
#define KACS_MATCH_COLLECTION_ROW_H

#include "match/collection/cohort.h"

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
    double weight; /* the work for the context of each start */
    kacs_tally *tally;

    /* Memory that one row leaves for the next. */
    kacs_word_index *index;
    kacs_buffer *column_space;
} kacs_cohort_row;

/* Fills in the results. False if the context has stopped. */
bool kacs_cohort_row_search(const kacs_cohort_row *row, kacs_walk_query *queries, size_t count);

#endif
