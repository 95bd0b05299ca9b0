/* The units in which a figure and a report give a pair. */
#ifndef KACS_REPORT_FIGURE_UNITS_H
#define KACS_REPORT_FIGURE_UNITS_H

#include "pairs/matrix.h"

/* The table that clusters and neighbours go by: the SNPs, if the matrix has them beside it. */
static inline const kacs_matrix *kacs_close_table(const kacs_matrix *matrix)
{
    return matrix->counts ? matrix->counts : matrix;
}

/* The table that shows a pair: that one, or the matrix itself for a pair of two species. */
static inline const kacs_matrix *kacs_table_of_pair(const kacs_matrix *matrix, size_t x, size_t y)
{
    return matrix->counts && !kacs_matrix_lacks(matrix->counts, x, y) ? matrix->counts : matrix;
}

/* Whether a bad sample makes the value of a measured pair too low to say that it is close. */
static inline bool kacs_pair_is_unsure(const kacs_matrix *table, size_t x, size_t y)
{
    return x != y && kacs_matrix_is_counted(table, x, y) &&
           (table->verdicts[x].unsure + table->verdicts[y].unsure > 0 ||
            !kacs_matrix_shares_enough(table, x, y));
}

/* What follows a value of the table, as in "0.02 substitutions per site". */
static inline const char *kacs_unit_label(const kacs_matrix *table)
{
    if (!table->genomes && !kacs_matrix_has_counts(table))
        return "units of the matrix";
    return table->unit == KACS_UNIT_ACS ? "ACS units" : kacs_unit_name(table->unit);
}

#endif
