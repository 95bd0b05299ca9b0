/* Recognising the files that people mistake for FASTA. */
#ifndef KACS_IO_SNIFF_H
#define KACS_IO_SNIFF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct kacs_impostor {
    const char *kind;
    const char *remedy;
} kacs_impostor;

/* What a text that begins with these bytes seems to be; NULL if it may be FASTA or FASTQ. */
const kacs_impostor *kacs_sniff(const uint8_t *text, size_t size);

/* Whether it is no FASTA or FASTQ, and one of its first lines names a sequence file. */
bool kacs_sniff_list(const uint8_t *text, size_t size);

#endif
