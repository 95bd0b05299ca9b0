/* The number of differences between every two genomes. */
#ifndef KACS_SNPS_PAIR_COUNTS_H
#define KACS_SNPS_PAIR_COUNTS_H

#include "snps/columns.h"

/* Takes the counts of a row with each earlier one. Rows come in any order, and from any thread. */
typedef void kacs_counts_fn(void *context, size_t row, const uint32_t *counts);

typedef struct kacs_pair_counting {
    kacs_columns columns; /* with only the caller's fields set */
    const kacs_kernel *kernel;
    kacs_counts_fn *take;
    void *context;
} kacs_pair_counting;

/* False if the monitor has stopped. */
bool kacs_pair_counts(kacs_pair_counting counting, kacs_monitor *monitor);

/* A kacs_counts_fn that fills a triangle (core/triangle.h). */
void kacs_counts_store(void *triangle, size_t row, const uint32_t *counts);

#endif
