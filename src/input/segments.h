/* The segments of a virus, such as influenza, are records of one file. Where nobody has asked for a
 * genome of each record, they must not become one each. */
#ifndef KACS_INPUT_SEGMENTS_H
#define KACS_INPUT_SEGMENTS_H

#include "input/files/reader.h"

/* Fails if the headers of a file's genomes name different segments. */
kacs_status kacs_segments_check(const kacs_file_genomes *file, const kacs_context *context,
                                kacs_error *error);

/* The same for the lines of the data_report.jsonl of an NCBI download, which `label` names. */
kacs_status kacs_segments_check_report(kacs_lines *lines, const char *label,
                                       const kacs_context *context, kacs_error *error);

#endif
