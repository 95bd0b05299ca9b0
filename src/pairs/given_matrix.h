/* A matrix whose values were given, as by a file. */
#ifndef KACS_PAIRS_GIVEN_MATRIX_H
#define KACS_PAIRS_GIVEN_MATRIX_H

#include "kacs.h"

/* It starts as zeros, and owns its arrays and names. */
typedef struct kacs_given {
    size_t count;
    char **names;
    int replicates;
    bool counts;       /* of SNPs */
    double *distances; /* a lower triangle, and then one for each replicate */
    bool *missing;     /* a lower triangle; NULL if the file cannot say which pairs are measured */
    int64_t *lengths;  /* of the genomes; NULL likewise */
} kacs_given;

void kacs_given_free(kacs_given *given);

/* Takes over the contents of `given`, and leaves zeros. NULL, and no change, if memory ran out. */
kacs_matrix *kacs_given_matrix_create(kacs_given *given);

#endif
