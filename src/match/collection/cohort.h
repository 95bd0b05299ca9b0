/* A cohort: some x against up to KACS_COLORS y, whose words are searched together. Each y has a
 * lane, which is its number in the cohort, and a color is a set of lanes. A word's reach in a y is
 * the length of its longest prefix that matches there. */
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
    const kacs_passages *passages; /* has those of the x */
} kacs_cohort;

/* The bytes of a word's reaches in so many y. */
static inline size_t kacs_row_width(size_t y_count)
{
    return y_count <= KACS_TAG_LANES ? KACS_TAG_LANES : KACS_COLORS;
}

enum {
    KACS_TILE_WORDS = 1024
};

/* What the join of a cohort finds. */
typedef struct kacs_reaches {
    const uint8_t *tiles; /* [tile][lane][word of the tile], for all the lanes of a row */
    int least;            /* a shorter reach may be given as KACS_REACH_SHORT */
} kacs_reaches;

/* ---- What the join has found out about one y. Every x of the cohort shares it ---- */

typedef struct kacs_reach_column {
    const kacs_text *text; /* y, or its index's text, which begins with y */
    kacs_context *context;
    int errors;
    bool edit;
    int whole; /* the letters of a whole match: see KACS_REACH_ONCE */
    int least_reach;
    const uint8_t *reaches; /* of each word */
    const uint32_t *places; /* for each word, one where y has it; else KACS_NOWHERE */
} kacs_reach_column;

/* The memory of a column, for a dictionary of so many words. */
int64_t kacs_column_bytes(int64_t words);

/* Its arrays lie in `space`. False if memory ran out. */
bool kacs_column_make(kacs_reach_column *column, const kacs_cohort *cohort, size_t lane,
                      kacs_reaches found, kacs_buffer *space);

#endif
