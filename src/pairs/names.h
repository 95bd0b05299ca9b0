/* The names of genomes and of taxa, as an output format can hold them. */
#ifndef KACS_PAIRS_NAMES_H
#define KACS_PAIRS_NAMES_H

#include "core/names.h"

/* As kacs_names_format. */
bool kacs_names_of_genomes(kacs_names *names, const kacs_genomes *genomes, kacs_format format,
                           const kacs_options *options);
bool kacs_names_of_matrix(kacs_names *names, const kacs_matrix *matrix, kacs_format format,
                          const kacs_options *options);

#endif
