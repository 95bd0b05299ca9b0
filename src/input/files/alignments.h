/* The reads of SAM and BAM, through htslib. Each read goes to the sink once, wherever and whether
 * it is mapped. One that has failed quality control does not. */
#ifndef KACS_INPUT_FILES_ALIGNMENTS_H
#define KACS_INPUT_FILES_ALIGNMENTS_H

#include "input/files/fastx.h"

kacs_status kacs_sam_scan(kacs_lines *lines, kacs_parser_sink sink, kacs_error *error);
kacs_status kacs_bam_scan(kacs_lines *lines, kacs_parser_sink sink, kacs_error *error);

#endif
