/* The words of a sample's reads, sorted into bins that can be counted one at a time. */
#ifndef KACS_ASSEMBLE_SPOOL_H
#define KACS_ASSEMBLE_SPOOL_H

#include "assemble/kmer_table.h"

enum {
    KACS_BINS = 512
};

typedef struct kacs_spool kacs_spool;

/* Every failure goes to the ledger's context, and gives NULL or false. */
kacs_spool *kacs_spool_create(kacs_context *context, const char *label);
void kacs_spool_free(kacs_spool *spool);

/* Takes more symbols of the current read. No word has a letter that is not DNA. */
bool kacs_spool_add(kacs_spool *spool, const uint8_t *symbols, size_t count);
bool kacs_spool_end_read(kacs_spool *spool);

/* Empties the table, and counts a bin's words in it. All occurrences of a word are in one bin. */
bool kacs_spool_count(kacs_spool *spool, int bin, kacs_kmer_table *table);

#endif
