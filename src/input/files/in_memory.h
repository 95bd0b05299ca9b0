/* Records in memory, read as those of a FASTA file are. The label names them in messages. */
#ifndef KACS_INPUT_FILES_IN_MEMORY_H
#define KACS_INPUT_FILES_IN_MEMORY_H

#include "assemble/draft.h"
#include "input/files/fastx.h"

kacs_status kacs_sequences_scan(const kacs_sequence *sequences, size_t count, const char *label,
                                kacs_parser_sink sink, kacs_context *context, kacs_error *error);

/* Its contigs are named contig1, contig2 and so on. */
kacs_status kacs_draft_scan(const kacs_draft *draft, const char *label, kacs_parser_sink sink,
                            kacs_context *context, kacs_error *error);

#endif
