/* Strains nested within their species. */
#ifndef KACS_COMPARE_NESTED_H
#define KACS_COMPARE_NESTED_H

#include "compare/method.h"

/* The method of the parameters serves the pairs between species. The table needs only its genomes,
 * which are DNA, and a selection of all pairs. */
kacs_fill_fn kacs_nested_fill;

/* The method that suits so many strains of one species. */
const kacs_distance_method *kacs_method_for_strains(size_t count, int64_t usual_length);

#endif
