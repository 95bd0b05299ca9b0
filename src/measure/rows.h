#ifndef KACS_MEASURE_ROWS_H
#define KACS_MEASURE_ROWS_H

#include "batch/budget.h"
#include "store/store.h"

/* The computing of the bins that a matrix lacks. */
typedef struct kacs_rows {
    kacs_matrix *matrix;
    kacs_job *job; /* takes any failure */
    kacs_budget budget;
    kacs_store_writer *store; /* or NULL */
    bool dry;                 /* only make the estimate */
    double seconds;           /* out: the estimate */
} kacs_rows;

void kacs_rows_run(kacs_rows *rows);

#endif
