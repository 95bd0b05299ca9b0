/* Telling an alignment that kacs wrote from a user's sequences. FASTA has no room for a mark that
 * every tree program would pass over, so the content must show it. */
#ifndef KACS_OUTPUT_ALIGNMENT_H
#define KACS_OUTPUT_ALIGNMENT_H

#include "input/files/lines.h"

/* Reads the lines for as long as they may be one. Without `genomes`, which are those of the run, it
 * gives the benefit of the doubt to an alignment of every position. */
kacs_status kacs_alignment_recognise(kacs_lines *lines, const kacs_genomes *genomes, bool *is_own,
                                     kacs_error *error);

#endif
