/* The columns of a table of pairs, as users see them. */
#ifndef KACS_PAIRS_COLUMNS_H
#define KACS_PAIRS_COLUMNS_H

#include "core/cells.h"
#include "pairs/matrix.h"

kacs_heading kacs_column_heading(kacs_column column);

static inline int kacs_distance_decimals(const kacs_matrix *matrix)
{
    return kacs_matrix_has_counts(matrix) ? 0 : KACS_DISTANCE_DECIMALS;
}

/* Whether the table is written with the column. */
bool kacs_matrix_has_column(const kacs_matrix *matrix, kacs_column column);

/* For two taxa that are in range. The counts are KACS_NO_COUNT where the table has none. */
kacs_pair_sites kacs_matrix_pair_sites(const kacs_matrix *matrix, size_t x, size_t y);

/* A pair's entry in a column; NaN if there is none. */
double kacs_matrix_entry(const kacs_matrix *matrix, kacs_column column, size_t x, size_t y);

/* The same for a column that it has, given the pair's sites, which take time to find. */
double kacs_matrix_entry_with(const kacs_matrix *matrix, kacs_column column, size_t x, size_t y,
                              kacs_pair_sites sites);

#endif
