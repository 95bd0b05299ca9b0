#ifndef KACS_BATCH_COMPUTE_H
#define KACS_BATCH_COMPUTE_H

#include "measure/measure.h"

/* As kacs_matrix_compute, but for a measure that need not be in the table. NULL takes the one that
 * the options name. */
kacs_status kacs_matrix_measure(const kacs_measure *measure, const kacs_genomes *genomes,
                                const kacs_options *options, kacs_matrix **matrix,
                                kacs_error *error);

#endif
