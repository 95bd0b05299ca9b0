/* Which files of reads are mates: the two ends of the same fragments. */
#ifndef KACS_INPUT_MATES_H
#define KACS_INPUT_MATES_H

#include "input/files/preview.h"

typedef struct kacs_read_file {
    const char *path;
    const char *stem;
    const kacs_preview *preview; /* it has no reads if the file is bad */
    size_t realm;                /* only files with the same one can be mates */

    struct kacs_read_file *mate;  /* or NULL. A third file of two mates has one of them. */
    struct kacs_read_file *doubt; /* a file that may or may not be its mate; or NULL */
    const char *cause;            /* of that doubt */
} kacs_read_file;

/* Sets the last three fields, which start as NULL. False if the context has stopped. */
bool kacs_mates_find(kacs_read_file *files, size_t count, kacs_context *context);

/* Whether two files have reads of the same names in the same order, as far as was seen. */
bool kacs_reads_are_in_step(const kacs_preview *first, const kacs_preview *second);

#endif
