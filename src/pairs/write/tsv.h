/* The table with a row for each pair. */
#ifndef KACS_PAIRS_WRITE_TSV_H
#define KACS_PAIRS_WRITE_TSV_H

#include "core/cells.h"
#include "pairs/write/neighbours.h"

/* It has the pairs that the options `nearest` and `max_distance` leave. */
kacs_status kacs_pairs_tabulate(const kacs_matrix *matrix, const kacs_options *options,
                                kacs_outlet outlet, kacs_error *error);

#endif
