#ifndef KACS_BATCH_MATRIX_H
#define KACS_BATCH_MATRIX_H

#include "seq/genomes.h"

struct kacs_matrix {
    const kacs_genomes *genomes;
    uint64_t *sums; /* [x][y]: of lambda of x against y */
};

#endif
