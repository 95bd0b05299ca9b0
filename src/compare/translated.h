/* Translating genomes that were read as DNA, for one run. */
#ifndef KACS_COMPARE_TRANSLATED_H
#define KACS_COMPARE_TRANSLATED_H

#include "pairs/matrix.h"

/* As kacs_matrix_run, but it first translates the genomes if the options ask for that, and they are
 * DNA. The matrix then owns their proteomes. */
kacs_status kacs_matrix_run_translated(const kacs_genomes *genomes, const kacs_options *options,
                                       kacs_forecast *forecast, kacs_matrix **matrix,
                                       kacs_error *error);

#endif
