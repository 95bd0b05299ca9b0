/* Telling a file's format from its first bytes. */
#ifndef KACS_INPUT_FILES_SNIFF_H
#define KACS_INPUT_FILES_SNIFF_H

#include "input/files/suffixes.h"

#include <stdbool.h>
#include <stdint.h>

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
