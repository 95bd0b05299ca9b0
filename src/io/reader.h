/* Reading the genomes of one file, or of one source in memory. */
#ifndef KACS_IO_READER_H
#define KACS_IO_READER_H

#include "core/allowance.h"
#include "seq/genome.h"

typedef struct kacs_file_genomes {
    kacs_genome *genomes;
    size_t count;
    uint64_t empty_records; /* skipped */
    uint64_t first_empty_line;
    const char *line_word; /* what messages call a line: records in memory have only a number */
} kacs_file_genomes;

typedef struct kacs_read_request {
    const char *path;               /* which the genomes refer to */
    const kacs_sequence *sequences; /* if not NULL, these are read, and the path is only a label */
    size_t sequence_count;
    const char *name; /* of the one genome; NULL for a genome of each record */
    kacs_alphabet alphabet;
    kacs_monitor *monitor; /* which can cancel, but gets no failure but that of the ledger */

    /* If not NULL, it is charged with the memory of reading, and keeps that of the genomes. */
    kacs_ledger *ledger;
} kacs_read_request;

/* On failure there are no genomes. */
kacs_status kacs_read_genomes(const kacs_read_request *request, kacs_file_genomes *file,
                              kacs_error *error);
void kacs_file_genomes_free(kacs_file_genomes *file);

#endif
