/* Reading the genomes of one file. */
#ifndef KACS_IO_READER_H
#define KACS_IO_READER_H

#include "seq/genome.h"

typedef struct kacs_file_genomes {
    kacs_genome *genomes;
    size_t count;
    uint64_t empty_records; /* skipped */
    uint64_t first_empty_line;
} kacs_file_genomes;

/* Reads one genome called `name`, or one for each record if that is NULL. The genomes refer to
 * `path`. On failure there are none. */
kacs_status kacs_read_file(const char *path, const char *name, kacs_alphabet alphabet,
                           kacs_file_genomes *file, kacs_error *error);
void kacs_file_genomes_free(kacs_file_genomes *file);

#endif
