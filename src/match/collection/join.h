/* The join of a cohort's words with themselves, which finds the reach of every word of its x in
 * each y. It works in tiers: passes that each find the reaches of at least some length, their
 * depth. */
#ifndef KACS_MATCH_COLLECTION_JOIN_H
#define KACS_MATCH_COLLECTION_JOIN_H

#include "match/collection/cohort.h"
#include "match/collection/join_plan.h"
#include "match/join/tier.h"

/* ---- Which genomes of a cohort have each word, and the targets that follow from that ---- */

typedef struct kacs_coloring {
    const kacs_cohort *cohort;
    uint64_t *once;  /* for each word, the y that have it, */
    uint64_t *twice; /* and those that have it again */
    bool *asked;     /* whether some x has it */

    size_t queries;  /* the words that are asked, */
    size_t variable; /* and those of them that some y lacks */
    size_t targets;  /* of 31 letters */
} kacs_coloring;

/* Fills in one that has its cohort and its three arrays. False if the context has stopped. */
bool kacs_coloring_make(kacs_coloring *coloring);

/* Adds the targets of 31 letters: every word of a y, on each strand that is searched. A
 * word that a y has more than once is listed twice for it. */
bool kacs_coloring_list(const kacs_coloring *coloring, kacs_word_list *targets);

/* The most targets that the ends of segments add. */
size_t kacs_short_target_count(const kacs_cohort *cohort);

/* Adds those of them that have these lengths. False if the context has stopped. */
bool kacs_short_targets_list(const kacs_cohort *cohort, kacs_span lengths, kacs_word_list *targets);

/* ---- The join ---- */

/* About its memory for each word, if few are repeats. */
int64_t kacs_join_word_bytes(size_t y_count);

typedef struct kacs_join {
    kacs_buffer *rows; /* one cohort leaves it for the next */
    kacs_coloring coloring;
} kacs_join;

/* Colors the cohort's words. False if the context has stopped. */
bool kacs_join_prepare(kacs_join *join, const kacs_cohort *cohort, kacs_buffer *rows);

/* The memory of its rows, and that which it takes beside them while it runs. */
int64_t kacs_join_row_bytes(const kacs_join *join);
int64_t kacs_join_list_bytes(const kacs_join *join);

/* The reaches lie in the rows. It reports `work` to the context, and returns false if that has
 * stopped. */
bool kacs_join_run(const kacs_join *join, double work, kacs_reaches *reaches);

#endif
