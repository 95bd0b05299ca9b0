/* Genomes that are close to both of a pair which is not measured. */
#ifndef KACS_TREE_CHIMERAS_H
#define KACS_TREE_CHIMERAS_H

#include "tree/missing.h"

/* Sets the trust in each genome, if any pair is missing. False if the context has stopped. */
bool kacs_chimeras_find(kacs_measured *measured, const kacs_matrix *matrix, kacs_context *context);

#endif
