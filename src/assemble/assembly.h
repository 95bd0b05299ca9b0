/* From the words of a sample's reads to its draft. */
#ifndef KACS_ASSEMBLE_ASSEMBLY_H
#define KACS_ASSEMBLE_ASSEMBLY_H

#include "assemble/draft.h"
#include "assemble/spool.h"

/* Fills in all of the draft but its reads and letters. It may have no contigs. The options of the
 * ledger's context give the least count. False if that context has stopped. */
bool kacs_reads_assemble(kacs_spool *spool, kacs_ledger *ledger, const char *label,
                         kacs_draft *draft);

#endif
