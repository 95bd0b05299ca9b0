/* The count of each pair of a run, which depends on its two genomes and the reference alone. */
#ifndef KACS_COMPARE_SNPS_OWN_COUNTS_H
#define KACS_COMPARE_SNPS_OWN_COUNTS_H

#include "compare/snps/run.h"

/* The pairs of one genome with the first `count` of the run, which all come before it. */
typedef struct kacs_count_row {
    size_t genome;
    size_t count;
    const uint32_t *counts;  /* KACS_NO_COUNT where the two share too little */
    const uint32_t *imports; /* the differences that were set aside; NULL for none */
} kacs_count_row;

/* Rows come in any order, and from any thread. */
typedef void kacs_count_row_fn(void *data, const kacs_count_row *row);

#define KACS_ALL_GENOMES SIZE_MAX

/* Who takes the pairs that have one of the first `leading` genomes of the call. */
typedef struct kacs_count_sink {
    size_t leading;
    kacs_count_row_fn *take;
    void *data;
} kacs_count_sink;

/* Counts on the run's core, which has lost its imports already unless `sets_aside`. False if the
 * context has stopped. */
bool kacs_own_counts(const kacs_snp_run *run, bool sets_aside, kacs_count_sink sink);

#endif
