#ifndef KACS_COMPARE_COMPUTE_H
#define KACS_COMPARE_COMPUTE_H

#include "compare/measure.h"

/* Computes the matrix of the genomes as they are, under any measure, or under that of the options
 * for NULL. If `forecast` is not NULL, it only says what that would take, and makes no matrix. */
kacs_status kacs_matrix_run(const kacs_measure *measure, const kacs_genomes *genomes,
                            const kacs_options *options, kacs_forecast *forecast,
                            kacs_matrix **matrix, kacs_error *error);

#endif
