/* The matrix of SNP counts. A count depends on the whole run, so it has no cells, store or shards.
 */
#ifndef KACS_COMPARE_SNP_MATRIX_H
#define KACS_COMPARE_SNP_MATRIX_H

#include "core/context.h"

/* Computes the matrix or, if `forecast` is not NULL, says what that would take. `context` has been
 * started. Even on failure, the caller frees the matrix. */
kacs_status kacs_snp_matrix_compute(const kacs_genomes *genomes, kacs_context *context,
                                    kacs_forecast *forecast, kacs_matrix **matrix,
                                    kacs_error *error);

#endif
