/* From the words of a sample's reads to its draft. */
#ifndef KACS_READS_ASSEMBLY_H
#define KACS_READS_ASSEMBLY_H

#include "reads/draft.h"
#include "reads/spool.h"

/* Fills in all of the draft but its reads and letters. It may have no contigs. The options of the
 * ledger's monitor give the least count. False if that monitor has stopped. */
bool kacs_reads_assemble(kacs_spool *spool, kacs_ledger *ledger, const char *label,
                         kacs_draft *draft);

#endif
