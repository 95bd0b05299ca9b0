/* Narrowing a table to the pairs that can be written, before any is computed. */
#ifndef KACS_COMPARE_SCREENING_H
#define KACS_COMPARE_SCREENING_H

#include "compare/method.h"
#include "pairs/write/neighbours.h"

/* For a table with no values yet. It stays as it is if its method cannot tell which pairs pass the
 * filter, as ACS cannot. False if the context has stopped. */
bool kacs_screen_table(kacs_matrix *matrix, const kacs_compare_params *params,
                       kacs_pair_filter filter, kacs_context *context);

#endif
