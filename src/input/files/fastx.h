/* A validating parser of FASTA and FASTQ, fed with blocks of text that may end anywhere. */
#ifndef KACS_INPUT_FILES_FASTX_H
#define KACS_INPUT_FILES_FASTX_H

#include "input/files/lines.h"
#include "seq/alphabet.h"

typedef struct kacs_header {
    const char *name;        /* its first word, which may be empty */
    const char *description; /* the first kilobyte of the rest, from the blank on; or empty */
    uint64_t line;
    int mate; /* 1 or 2 where the flags of SAM or BAM say so; else 0 */
} kacs_header;

typedef struct kacs_parser_sink {
    kacs_status (*record)(void *data, const kacs_header *header, kacs_error *error);
    kacs_status (*letters)(void *data, const uint8_t *symbols, size_t count, kacs_error *error);
    void *data;

    /* Gets the qualities of FASTQ, as their characters; or NULL. */
    void (*qualities)(void *data, const uint8_t *characters, size_t count);
} kacs_parser_sink;

typedef struct kacs_parser kacs_parser;

/* `label` names the file in messages. NULL if memory ran out. */
kacs_parser *kacs_parser_create(const char *label, kacs_parser_sink sink);
void kacs_parser_free(kacs_parser *parser);

kacs_status kacs_parser_feed(kacs_parser *parser, const uint8_t *text, size_t size,
                             kacs_error *error);

/* For a caller that feeds only some lines of a file: the number of the next. */
void kacs_parser_skip_to(kacs_parser *parser, uint64_t line);

/* Between two lines, begins a record as a header of FASTA would. Its name may have blanks. */
kacs_status kacs_parser_put_header(kacs_parser *parser, const kacs_header *header,
                                   kacs_error *error);

/* In place of a file's text, takes records from memory: a name, which may be empty, and then any
 * number of blocks of letters. Where a file has line numbers, these are numbered from 1. */
kacs_status kacs_parser_begin_record(kacs_parser *parser, const char *name, kacs_error *error);
kacs_status kacs_parser_feed_letters(kacs_parser *parser, const uint8_t *text, size_t size,
                                     kacs_error *error);

kacs_status kacs_parser_finish(kacs_parser *parser, kacs_error *error);

/* Parses the rest of a file, after the lines that were taken from it. */
kacs_status kacs_fastx_scan(kacs_lines *lines, kacs_parser_sink sink, kacs_error *error);

#endif
