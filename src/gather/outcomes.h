/* What came of reading each set of files, and the report on it. */
#ifndef KACS_GATHER_OUTCOMES_H
#define KACS_GATHER_OUTCOMES_H

#include "io/reader.h"
#include "seq/genomes.h"

typedef struct kacs_outcome {
    size_t source;     /* the first of its set in the input, */
    size_t file_count; /* and how many there are */
    bool dispensable;  /* its failure is no error, and the message is only its path */
    kacs_status status;
    char *message; /* of a failure; NULL if even that could not be allocated */
    kacs_file_genomes file;
} kacs_outcome;

/* Reports on them in order. Unless one is bad and cannot be skipped, moves their genomes to
 * `genomes`. */
kacs_status kacs_outcomes_gather(kacs_outcome *outcomes, size_t count, kacs_genomes *genomes,
                                 const kacs_options *options, kacs_error *error);

#endif
