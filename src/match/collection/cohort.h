/* The cells that are searched together: some x against up to KACS_COLORS y. */
#ifndef KACS_MATCH_COLLECTION_COHORT_H
#define KACS_MATCH_COLLECTION_COHORT_H

#include "match/collection/passages.h"
#include "match/search.h"

typedef struct kacs_cohort {
    const kacs_settings *settings;
    const kacs_workers *workers;
    const kacs_dictionary *dictionary; /* has the words of all these genomes */
    const kacs_parse *const *xs;
    size_t x_count;
    const kacs_parse *const *ys; /* by lane */
    size_t y_count;
    const kacs_catalog *catalog; /* has their passages */
} kacs_cohort;

/* What the join of a cohort finds. */
typedef struct kacs_reaches {
    const uint8_t *columns; /* [lane][word] */
    int least;              /* a shorter reach is given as KACS_REACH_SHORT */
} kacs_reaches;

#endif
