/* What the header of a read says. */
#ifndef KACS_INPUT_FILES_READ_NAME_H
#define KACS_INPUT_FILES_READ_NAME_H

#include "input/files/fastx.h"

typedef enum kacs_name_origin {
    KACS_NAME_OTHER,
    KACS_NAME_ARCHIVE,   /* as SRR123.4, which contigs are sometimes called too */
    KACS_NAME_INSTRUMENT /* as Illumina, Oxford Nanopore or PacBio name their reads */
} kacs_name_origin;

typedef struct kacs_read_name {
    uint32_t hash; /* which is the same for both mates */
    int mate;      /* 1 or 2; 0 if it does not say */
    kacs_name_origin origin;
    uint32_t barcode;  /* a hash of Illumina's; else 0 */
    int lane;          /* of an Illumina flow cell; else 0 */
    char flowcell[32]; /* or empty */
} kacs_read_name;

kacs_read_name kacs_read_name_of(const kacs_header *header);

#endif
