/* From a sample's reads to its draft. The reads first go into a spool, which sorts their k-mers
 * into bins that can be counted one at a time, and keeps what does not fit in a temporary file. */
#ifndef KACS_ASSEMBLE_ASSEMBLY_H
#define KACS_ASSEMBLE_ASSEMBLY_H

#include "assemble/draft.h"
#include "assemble/kmer_table.h"

enum {
    KACS_BINS = 512
};

typedef struct kacs_spool kacs_spool;

/* Every failure goes to the context, and gives NULL or false. */
kacs_spool *kacs_spool_create(kacs_context *context, const char *label);
void kacs_spool_free(kacs_spool *spool);

/* Takes more symbols of the current read. No k-mer spans one that is not A, C, G or T. */
bool kacs_spool_add(kacs_spool *spool, const uint8_t *symbols, size_t count);
bool kacs_spool_end_read(kacs_spool *spool);

/* Empties the table, and counts a bin's k-mers in it. All occurrences of a k-mer are in one bin. */
bool kacs_spool_count(kacs_spool *spool, int bin, kacs_kmer_table *table);

/* Fills in all of the draft but its reads and bases. It may have no contigs. `min_count` is that
 * of a trusted k-mer, or 0 to let the data decide. False if the context has stopped. */
bool kacs_reads_assemble(kacs_spool *spool, int min_count, kacs_context *context, const char *label,
                         kacs_draft *draft);

#endif
