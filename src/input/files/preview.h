/* A file's preview: whether its first records are reads, and of which fragments. */
#ifndef KACS_INPUT_FILES_PREVIEW_H
#define KACS_INPUT_FILES_PREVIEW_H

#include "input/files/record_file.h"

enum {
    KACS_PREVIEW_READS = 8192, /* enough for some hundred to overlap in a bacterium */
    KACS_SHORT_READ = 1000     /* bases, at most */
};

typedef struct kacs_preview {
    bool is_reads;
    bool is_empty;
    kacs_file_kind format;
    uint64_t records;
    uint64_t longest; /* bases */

    /* From the names of the reads. */
    unsigned mates;    /* 1 if some are marked as first mates, plus 2 if some are second ones */
    uint32_t barcode;  /* a hash of the one that most have; 0 if they do not say */
    int lane;          /* of an Illumina flow cell; 0 if they do not say */
    char flowcell[32]; /* or empty */

    /* Hashes of the first reads: of each one's name less its mark of the mate, and of the least
     * k-mer on its own strand, which reads from one place mostly share. That is 0 if it has none.
     */
    size_t count;
    uint32_t names[KACS_PREVIEW_READS];
    uint32_t minimizers[KACS_PREVIEW_READS];
} kacs_preview;

/* Looks at a file that is open and has not been scanned. It can then still be scanned from its
 * start, unless it is BAM. `by_records` says that each record is to be a genome, if it is no read.
 * Fails if the content cannot tell, and the options do not either. */
kacs_status kacs_preview_take(kacs_preview *preview, kacs_record_file *file,
                              const kacs_input_params *params, bool by_records, kacs_error *error);

/* Whether records in memory are reads, by the rules for FASTA. */
kacs_status kacs_preview_sequences(const kacs_sequence *sequences, size_t count, const char *label,
                                   const kacs_input_params *params, kacs_context *context,
                                   bool *is_reads, kacs_error *error);

#endif
