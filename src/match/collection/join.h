/* The join of a cohort's words with themselves, which finds the reach of every word of its x in
 * each y. It works in tiers: passes that each find the reaches of at least some length, their
 * depth. */
#ifndef KACS_MATCH_COLLECTION_JOIN_H
#define KACS_MATCH_COLLECTION_JOIN_H

#include "match/collection/cohort.h"
#include "match/collection/join_plan.h"
#include "match/collection/word_list.h"

/* ---- Which genomes of a cohort have each word, and the targets that follow from that ---- */

enum {
    KACS_COLORING_SLICES = 256 /* of the dictionary, for the threads */
};

typedef struct kacs_coloring {
    const kacs_cohort *cohort;
    uint32_t *once;  /* for each word, the y that have it, */
    uint32_t *twice; /* and those that have it again */
    bool *asked;     /* whether some x or y has it */
    uint32_t slice_targets[KACS_COLORING_SLICES];

    size_t queries;  /* the words that are asked, */
    size_t variable; /* and those of them that some y lacks */
    size_t targets;  /* of 31 letters */
} kacs_coloring;

/* Its arrays lie in `memory`. False if the context has stopped. */
bool kacs_coloring_make(kacs_coloring *coloring, const kacs_cohort *cohort, void *memory);

/* Makes the items the targets of 31 letters: every word of a y, on each strand that is searched. A
 * word that a y has more than once is listed twice for it. */
bool kacs_coloring_list(const kacs_coloring *coloring, kacs_word_list *targets);

/* The most targets that the ends of segments cut short. */
size_t kacs_short_target_count(const kacs_cohort *cohort);

/* Appends those of them that have these lengths. */
void kacs_short_targets_append(const kacs_cohort *cohort, kacs_span lengths,
                               kacs_word_list *targets);

/* ---- The join ---- */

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

/* One tier of the join: all pairs of a query and a target that are near in their first letters. */

typedef struct kacs_tier {
    const kacs_workers *workers;
    const kacs_join_plan *plan;
    kacs_word_list *queries; /* no word of either list is shorter than the plan's depth */
    kacs_word_list *targets;
    kacs_reach_row *rows; /* by the queries' numbers */
    double work;          /* the progress to report, in all */
} kacs_tier;

/* Raises each query's row by every near target. False if the context has stopped. */
bool kacs_tier_join(const kacs_tier *tier);

#endif
