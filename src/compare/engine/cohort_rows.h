/* The cells of a cohort whose words have been joined, row by row. */
#ifndef KACS_COMPARE_ENGINE_COHORT_ROWS_H
#define KACS_COMPARE_ENGINE_COHORT_ROWS_H

#include "compare/engine/collection.h"
#include "compare/engine/rows.h"
#include "match/collection/cohort.h"

typedef struct kacs_cohort_cells {
    kacs_rows *rows;
    const kacs_tile *tile; /* the cohort has each of its x that a y lacks */
    const kacs_collection *collection;
    const kacs_cohort *cohort;
    const int64_t *ys; /* the genome in each lane */

    kacs_reaches reaches;
    double weight;  /* the share of each cell's work that is still to be reported */
    int64_t memory; /* for the rows in hand */
} kacs_cohort_cells;

/* The memory of one row in hand, for a dictionary of so many words. */
int64_t kacs_cohort_group_bytes(const kacs_rows *rows, int64_t words);

/* Fills those that the tile lacks. */
void kacs_cohort_cells_fill(const kacs_cohort_cells *cells);

#endif
