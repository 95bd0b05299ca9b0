/* Each word's reach in each y of a cohort, while the join raises it. */
#ifndef KACS_MATCH_COLLECTION_REACH_TABLE_H
#define KACS_MATCH_COLLECTION_REACH_TABLE_H

#include "match/collection/cohort.h"
#include "match/collection/word_list.h"

/* A word is open while its reach in some y is still KACS_REACH_SHORT. */
typedef struct kacs_reach_table {
    const kacs_cohort *cohort;
    kacs_reach_row *rows; /* for each word */
    uint32_t *leaders;    /* for each word, the query that stands for it in the tier in hand */
} kacs_reach_table;

/* All of these return false if the context has stopped. */

/* Opens the words that are asked, and no others. */
bool kacs_reach_table_start(const kacs_reach_table *table, const bool *asked);

/* Makes the queries the open words of at least `length` letters, and each word its own leader. */
bool kacs_reach_table_list(const kacs_reach_table *table, int length, kacs_word_list *queries);

/* Gives each word what its leader has found, as far as the `length` letters that they share. */
bool kacs_reach_table_follow(const kacs_reach_table *table, int length);

/* Writes the table as [lane][word]. */
bool kacs_reach_table_transpose(const kacs_reach_table *table, uint8_t *columns);

#endif
