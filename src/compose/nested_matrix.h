/* The matrix of the option `nested`. */
#ifndef KACS_COMPOSE_NESTED_MATRIX_H
#define KACS_COMPOSE_NESTED_MATRIX_H

#include "batch/matrix.h"

/* As kacs_matrix_run. */
kacs_status kacs_matrix_run_nested(const kacs_genomes *genomes, const kacs_options *options,
                                   kacs_forecast *forecast, kacs_matrix **matrix,
                                   kacs_error *error);

#endif
