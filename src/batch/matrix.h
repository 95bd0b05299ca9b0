#ifndef KACS_BATCH_MATRIX_H
#define KACS_BATCH_MATRIX_H

#include "seq/genomes.h"

struct kacs_matrix {
    size_t count;

    /* A matrix that was read owns these, and has nothing else. */
    char **names;
    double *distances; /* the lower triangle: [x * (x - 1) / 2 + y], for y < x */

    const kacs_genomes *genomes;
    kacs_distance kind;
    uint64_t *sums; /* [x][y]: of lambda of x against y */
};

#endif
