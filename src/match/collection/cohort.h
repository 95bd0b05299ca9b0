/* A cohort: some x against up to KACS_COLORS y, whose words are searched together. Each y has a
 * lane, which is its number in the cohort, and a color is a set of lanes. A word's reach in a y is
 * the length of its longest prefix that matches there. */
#ifndef KACS_MATCH_COLLECTION_COHORT_H
#define KACS_MATCH_COLLECTION_COHORT_H

#include "match/collection/dictionary.h"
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

/* ---- What the join has found out about one y. Every x of the cohort shares it ---- */

typedef struct kacs_reach_column {
    const kacs_text *text; /* y, or its index's text, which begins with y */
    int errors;
    int least_reach;
    const uint8_t *reaches; /* of each word */
    const uint32_t *places; /* for each word, one where y has it; else KACS_NOWHERE */
    const uint64_t *lone;   /* bit j is set if the word at y[j] matches nowhere else */
    int64_t length;         /* of y */
} kacs_reach_column;

/* The memory of a column, for a dictionary of so many words and a y of that length. */
int64_t kacs_column_bytes(int64_t words, int64_t length);

/* The arrays that the join has not made lie in `space`. False if memory ran out. */
bool kacs_column_make(kacs_reach_column *column, const kacs_cohort *cohort, size_t lane,
                      kacs_reaches found, kacs_buffer *space);

/* For any place of the index's text. Whole words of the reverse strand mirror those of y. */
KACS_INLINE bool kacs_column_is_lone(const kacs_reach_column *column, int64_t place)
{
    const int64_t j = place < column->length ? place : 2 * column->length - KACS_KMER_BASES - place;
    return column->lone[j >> 6] >> (j & 63) & 1;
}

#endif
