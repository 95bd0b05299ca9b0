/* What came of reading each set of files, and the report on it. */
#ifndef KACS_INPUT_OUTCOMES_H
#define KACS_INPUT_OUTCOMES_H

#include "input/files/reader.h"
#include "input/input.h"

typedef enum kacs_outcome_state {
    KACS_OUTCOME_DONE,
    KACS_OUTCOME_TO_READ, /* it is reads, which wait until all files of their sample are known */
    KACS_OUTCOME_JOINED,  /* it is a part of another's sample */
    KACS_OUTCOME_LEFT_OUT
} kacs_outcome_state;

/* It begins as one file, or as the files of one row of a sheet or one accession of a download. */
typedef struct kacs_outcome {
    size_t source;     /* the first of them in the input, */
    size_t file_count; /* and how many there are */
    char *stem;        /* of that first one */
    char *name;        /* of its genome, if it is one */
    bool can_repeat;   /* none of them is a pipe */

    kacs_outcome_state state;
    kacs_preview *preview;     /* if it is reads, or may be a part of a read set; else NULL */
    struct kacs_outcome *next; /* of the same read set */

    bool dispensable; /* its failure is no error, and the message is only its path */
    kacs_status status;
    char *message; /* of a failure; NULL if even that could not be allocated */
    kacs_file_genomes file;
} kacs_outcome;

/* Reports in order on those that are done. Unless one is bad and cannot be skipped, moves their
 * genomes to `genomes`. */
kacs_status kacs_outcomes_gather(kacs_outcome *outcomes, size_t count, kacs_genomes *genomes,
                                 const kacs_input_params *params, const kacs_context *context,
                                 kacs_error *error);

/* Leaves out GenBank's copy of an assembly, with a note, where a folder or a download gave
 * RefSeq's too. False if memory ran
 * out. */
bool kacs_twins_leave_out(kacs_outcome *outcomes, size_t count, const kacs_input *input,
                          const kacs_context *context);

/* Chains the outcomes of each sample by `next`, behind the first. That one gets the sample's name,
 * and is then either to be read or, where the evidence is ambiguous, a failure. Index reads and
 * those of no sample are left out, with a note. False if the context has stopped. */
bool kacs_read_sets_form(kacs_outcome *outcomes, size_t count, const kacs_input *input,
                         bool by_folder, kacs_context *context);

#endif
