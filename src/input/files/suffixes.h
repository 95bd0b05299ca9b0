/* What the name of a file says of it. */
#ifndef KACS_INPUT_FILES_SUFFIXES_H
#define KACS_INPUT_FILES_SUFFIXES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum kacs_file_kind {
    KACS_FILE_OTHER,
    KACS_FILE_FASTA,
    KACS_FILE_FASTQ,
    KACS_FILE_GENBANK,
    KACS_FILE_EMBL,
    KACS_FILE_GFF,
    KACS_FILE_BAM,
    KACS_FILE_SAM,
    KACS_FILE_FOREIGN /* sequence in a format that kacs does not read */
} kacs_file_kind;

static inline bool kacs_kind_is_annotation(kacs_file_kind kind)
{
    return kind == KACS_FILE_GENBANK || kind == KACS_FILE_EMBL || kind == KACS_FILE_GFF;
}

typedef struct kacs_file_name {
    kacs_file_kind kind;
    size_t stem; /* the length less the suffix of its kind, and any of compression */
} kacs_file_name;

kacs_file_name kacs_file_name_of(const char *name, size_t length);

/* The length of a name less one of some suffixes, which spaces part, provided that something is
 * left. Case does not matter. */
size_t kacs_strip_suffix(const char *name, size_t length, const char *suffixes);

/* The last part of a path. */
const char *kacs_base_name(const char *path);

#endif
