/* The join of a cohort's words with themselves: the reach of every word of its x in each y. */
#ifndef KACS_MATCH_COLLECTION_JOIN_H
#define KACS_MATCH_COLLECTION_JOIN_H

#include "match/collection/coloring.h"

enum {
    KACS_JOIN_WORD_BYTES = 112 /* what kacs_join_bytes gives for each word, if few are repeats */
};

/* Large arrays that one cohort leaves for the next. It starts as zeros. */
typedef struct kacs_join_space {
    kacs_buffer rows;
    kacs_buffer queries;
    kacs_buffer targets;
} kacs_join_space;

void kacs_join_space_free(kacs_join_space *space);

typedef struct kacs_join {
    kacs_join_space *space;
    kacs_coloring coloring;
} kacs_join;

/* Colors the cohort's words. False if the context has stopped. */
bool kacs_join_prepare(kacs_join *join, const kacs_cohort *cohort, kacs_join_space *space);

/* The memory that the space will take. */
int64_t kacs_join_bytes(const kacs_join *join);

/* The reaches last until the space is used again. It reports `work` to the context, and returns
 * false if that has stopped. */
bool kacs_join_run(const kacs_join *join, double work, kacs_reaches *reaches);

#endif
