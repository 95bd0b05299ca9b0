/* BED files: regions of a genome, as a record's name, a start from 0, and an end. */
#ifndef KACS_INPUT_FILES_BED_READER_H
#define KACS_INPUT_FILES_BED_READER_H

#include "core/bit_set.h"
#include "seq/genome.h"

/* Adds to a set the positions of the genome's text that lie in the regions. A region that the
 * genome does not have is an error. */
kacs_status kacs_bed_read(const char *path, const kacs_genome *genome, kacs_bit_set *positions,
                          kacs_error *error);

#endif
