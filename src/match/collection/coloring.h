/* Which genomes of a cohort have each word, and the targets that follow from that. */
#ifndef KACS_MATCH_COLLECTION_COLORING_H
#define KACS_MATCH_COLLECTION_COLORING_H

#include "match/collection/cohort.h"
#include "match/collection/word_list.h"

enum {
    KACS_COLORING_SLICES = 256, /* of the dictionary, for the threads */
    KACS_COLORING_BYTES = 9     /* for each word */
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

#endif
