/* The matrix of a measure over evidence. It works a value out each time that it is asked for, so
 * the replicates take no memory beside their means. */
#ifndef KACS_COMPARE_MEASURED_MATRIX_H
#define KACS_COMPARE_MEASURED_MATRIX_H

#include "pairs/matrix.h"

/* The matrix has its names at once. The caller allocates and fills `*evidence`, which the matrix
 * owns. NULL if memory ran out. */
kacs_matrix *kacs_measured_matrix_create(const kacs_measure *measure, const kacs_genomes *genomes,
                                         kacs_cells cells, const kacs_options *options,
                                         kacs_evidence **evidence);

/* Warns of the pairs that the measure's caveats apply to. */
void kacs_measured_matrix_warn(const kacs_matrix *matrix, kacs_context *context);

#endif
