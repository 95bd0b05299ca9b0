/* The number of differences between every two genomes. */
#ifndef KACS_COMPARE_SNPS_PAIR_COUNTS_H
#define KACS_COMPARE_SNPS_PAIR_COUNTS_H

#include "compare/snps/columns.h"

/* Takes the counts of a row with each earlier one. It may change them. Rows come in any order, and
 * from any thread; `worker` is that of kacs_parallel_for. */
typedef void kacs_counts_fn(void *data, size_t row, uint32_t *counts, int worker);

typedef struct kacs_pair_counting {
    kacs_columns columns; /* with only the caller's fields set */
    const kacs_kernel *kernel;
    kacs_counts_fn *take;
    void *data;
    /* If not 0, a row has counts only with the first so many. Not with an order or weights. */
    size_t leading;
} kacs_pair_counting;

/* False if the context has stopped. */
bool kacs_pair_counts(kacs_pair_counting counting, kacs_context *context);

#endif
