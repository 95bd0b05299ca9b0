/* A hash table from words to their numbers, which threads can fill together. */
#ifndef KACS_MATCH_COLLECTION_WORD_TABLE_H
#define KACS_MATCH_COLLECTION_WORD_TABLE_H

#include "match/join/word.h"

enum {
    KACS_NUMBER_BITS = 26,
    KACS_NO_WORD = (1 << KACS_NUMBER_BITS) - 1 /* every number is less */
};

/* It starts as zeros. The words themselves stay in the caller's array, by number. */
typedef struct kacs_word_table {
    _Atomic uint32_t *slots;
    int bits;
    size_t expected; /* words that it is made for at once, so that it need not grow */
} kacs_word_table;

/* Makes the table hold the first `count` words, given that it holds the first `held`. False if the
 * context has stopped. */
bool kacs_word_table_extend(kacs_word_table *table, const kacs_word *words, size_t held,
                            size_t count, const kacs_workers *workers);
void kacs_word_table_free(kacs_word_table *table);

/* The least number that has this word; else KACS_NO_WORD. */
uint32_t kacs_word_table_find(const kacs_word_table *table, const kacs_word *words, kacs_word word);

KACS_INLINE void kacs_word_table_prefetch(const kacs_word_table *table, kacs_word word)
{
    if (table->slots)
        __builtin_prefetch(table->slots + (kacs_word_hash(word) >> (64 - table->bits)));
}

#endif
