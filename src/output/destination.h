/* Where a result goes. A regular file appears whole or not at all. */
#ifndef KACS_OUTPUT_DESTINATION_H
#define KACS_OUTPUT_DESTINATION_H

#include "kacs.h"

typedef struct kacs_destination {
    const char *label;
    const kacs_host *host; /* it hears of the temporary file */
    char *target;          /* the regular file to replace; NULL if the stream is written directly */
    char *temporary;       /* while it exists */
    bool is_descriptor;    /* it is open already, as standard output is, and is only added to */
    FILE *standard_output;
    FILE *file;
    FILE *stream; /* while it is written: the file, or what encodes the text for it */
} kacs_destination;

/* Finds out now whether `path` can be written. NULL or "-" is `standard_output`, which is NULL
 * if the host has none. */
kacs_status kacs_destination_prepare(kacs_destination *out, const char *path, FILE *standard_output,
                                     const kacs_host *host, kacs_error *error);

/* Whether the output would replace or add to the file at `path`. */
bool kacs_destination_overwrites(const kacs_destination *out, const char *path);

kacs_status kacs_destination_open(kacs_destination *out, kacs_error *error);

/* Completes the output if `status`, the outcome of writing it, is KACS_OK; else discards it. */
kacs_status kacs_destination_close(kacs_destination *out, kacs_status status, kacs_error *error);
void kacs_destination_free(kacs_destination *out);

#endif
