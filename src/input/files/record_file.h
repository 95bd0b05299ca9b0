/* The records of a file, in whichever format of sequence it is. */
#ifndef KACS_INPUT_FILES_RECORD_FILE_H
#define KACS_INPUT_FILES_RECORD_FILE_H

#include "input/files/fastx.h"
#include "input/files/params.h"
#include "input/files/suffixes.h"

typedef struct kacs_record_file {
    kacs_lines lines;
    kacs_file_kind format;
    bool only_annotation; /* it has proved to have no sequence at all */
} kacs_record_file;

/* What messages call a location. */
const char *kacs_location_label(const kacs_location *location);

/* Opens its stream for lines that have their label. `archive` is where a member's may stay open. */
kacs_status kacs_location_open(kacs_lines *lines, const kacs_location *location,
                               kacs_archive *archive, kacs_error *error);

/* Tells the format, and refuses one that is not read under these parameters. `archive` is
 * where a member's may stay open. On failure the file's lines can still be closed. */
kacs_status kacs_record_file_open(kacs_record_file *file, const kacs_location *location,
                                  kacs_archive *archive, const kacs_input_params *params,
                                  kacs_context *context, kacs_error *error);

/* Hands all its records to the sink. */
kacs_status kacs_record_file_scan(kacs_record_file *file, kacs_parser_sink sink, kacs_error *error);

/* ---- Telling a file's format from its first bytes ---- */

/* One of the files that people mistake for sequence. */
typedef struct kacs_impostor {
    const char *kind;
    const char *remedy;
} kacs_impostor;

/* NULL if a text that begins with these bytes is none of them. */
const kacs_impostor *kacs_sniff_impostor(const uint8_t *text, size_t size);

/* A format that kacs reads. Whatever is no other is taken for FASTA. */
kacs_file_kind kacs_sniff_format(const uint8_t *text, size_t size);

/* Whether it is no FASTA or FASTQ, and one of its first lines names a sequence file. */
bool kacs_sniff_list(const uint8_t *text, size_t size);

#endif
