/* From the words of a sample's reads to its draft. */
#ifndef KACS_ASSEMBLE_ASSEMBLY_H
#define KACS_ASSEMBLE_ASSEMBLY_H

#include "assemble/draft.h"
#include "assemble/spool.h"

/* Fills in all of the draft but its reads and letters. It may have no contigs. `min_count` is that
 * of a trusted k-mer, or 0 to let the data decide. False if the context has stopped. */
bool kacs_reads_assemble(kacs_spool *spool, int min_count, kacs_context *context, const char *label,
                         kacs_draft *draft);

#endif
