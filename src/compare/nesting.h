/* A run with the option `nested`. */
#ifndef KACS_COMPARE_NESTING_H
#define KACS_COMPARE_NESTING_H

#include "pairs/matrix.h"

/* As kacs_matrix_run. */
kacs_status kacs_matrix_run_nested(const kacs_genomes *genomes, const kacs_options *options,
                                   kacs_forecast *forecast, kacs_matrix **matrix,
                                   kacs_error *error);

#endif
