/* The formats other than FASTA and FASTQ. Each scanner hands its records to the sink as if they
 * were FASTA. One of annotation sets `only_annotation` if it fails for want of any sequence. */
#ifndef KACS_INPUT_FILES_SCANNERS_H
#define KACS_INPUT_FILES_SCANNERS_H

#include "input/files/fastx.h"

/* GenBank, or EMBL. */
kacs_status kacs_flat_file_scan(kacs_lines *lines, bool embl, kacs_parser_sink sink,
                                bool *only_annotation, kacs_error *error);

/* GFF3 with a section of FASTA. */
kacs_status kacs_gff_scan(kacs_lines *lines, kacs_parser_sink sink, bool *only_annotation,
                          kacs_error *error);

/* Takes a line for either, and adds it to `bytes`: those since the last sequence. */
static inline kacs_status kacs_annotation_line(kacs_lines *lines, const char *format,
                                               uint64_t *bytes, kacs_error *error)
{
    const kacs_status status = kacs_lines_next(lines, KACS_MAX_HEADER, format, error);
    *bytes += lines->length + 1;
    if (status == KACS_OK && *bytes >> 30)
        return kacs_line_fail(
            lines, error, "over 1 GiB of %s with no sequence; give the genome's FASTA file instead",
            format);
    return status;
}

/* The reads of SAM and BAM, through htslib. Each read goes to the sink once, wherever and whether
 * it is mapped. One that has failed quality control does not. */
kacs_status kacs_sam_scan(kacs_lines *lines, kacs_parser_sink sink, kacs_error *error);
kacs_status kacs_bam_scan(kacs_lines *lines, kacs_parser_sink sink, kacs_error *error);

#endif
