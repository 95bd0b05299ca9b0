/* Strains nested within their species. */
#ifndef KACS_COMPARE_NESTED_H
#define KACS_COMPARE_NESTED_H

#include "compare/method.h"

/* The parameters of a run that nests its strains, and has these for the pairs between species. */
kacs_compare_params kacs_nested_params(const kacs_compare_params *between_species);

/* The method that suits strains of one species. */
const kacs_distance_method *kacs_method_for_strains(int64_t usual_length);

#endif
