/* What the join has found out about one y. Every x of the cohort shares it. */
#ifndef KACS_MATCH_COLLECTION_COLUMN_H
#define KACS_MATCH_COLLECTION_COLUMN_H

#include "match/collection/cohort.h"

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
    const int64_t j =
        place < column->length ? place : 2 * column->length - KACS_KMER_LETTERS - place;
    return column->lone[j >> 6] >> (j & 63) & 1;
}

#endif
