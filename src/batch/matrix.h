/* A matrix is names and values. Where the values come from is up to whoever made it:
 * measured_matrix.h works them out from evidence, and a reader holds those of its file. */
#ifndef KACS_BATCH_MATRIX_H
#define KACS_BATCH_MATRIX_H

#include "measure/measure.h"

/* What the values of a measured matrix rest on. */
typedef struct kacs_basis {
    const kacs_measure *measure;
    kacs_evidence evidence;
} kacs_basis;

struct kacs_matrix {
    size_t count;
    const char *const *names;
    int replicates;
    size_t queries;    /* if not 0, only the first so many have values, with the others */
    bool whole;        /* every pair has a value */
    bool rounded;      /* the values are as a file has them, with no further digits */
    const char *title; /* of the values, in the report */

    /* For two different taxa, and a replicate or KACS_NO_REPLICATE, all in range. */
    double (*value)(const kacs_matrix *matrix, int replicate, size_t x, size_t y);

    /* Frees the matrix, and whatever its maker keeps behind it. */
    void (*destroy)(kacs_matrix *matrix);

    const kacs_basis *basis; /* for the writers that show more than values; NULL if not known */
};

/* The distance in a replicate, or in the matrix itself; NaN for a pair that was left out. */
static inline double kacs_matrix_value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    return x == y ? 0 : matrix->value(matrix, replicate, x, y);
}

#endif
