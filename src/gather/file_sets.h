/* The files of an input, sorted into the sets that are read together, and named. */
#ifndef KACS_GATHER_FILE_SETS_H
#define KACS_GATHER_FILE_SETS_H

#include "gather/input.h"

typedef struct kacs_file_set {
    char *name;    /* of its genome, if it is one */
    size_t source; /* its first */
    size_t count;  /* of its sources */
} kacs_file_set;

typedef struct kacs_file_sets {
    kacs_file_set *items; /* in the order of their first sources */
    size_t count;
    size_t *set_of; /* each source */
} kacs_file_sets;

/* A set is one file, or a sample of a sheet or a download, or the mates and lanes of a read set.
 * False if memory ran out; the sets can still be freed. */
bool kacs_file_sets_form(kacs_file_sets *sets, const kacs_input *input,
                         const kacs_options *options);
void kacs_file_sets_free(kacs_file_sets *sets);

#endif
