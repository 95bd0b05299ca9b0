/* The differences of a pair that are set aside: imports, and likely errors of assembly. They depend
 * on its two genomes and the reference alone. */
#ifndef KACS_COMPARE_SNPS_PAIR_FILTER_H
#define KACS_COMPARE_SNPS_PAIR_FILTER_H

#include "compare/snps/run.h"

typedef struct kacs_snp_filter kacs_snp_filter;

/* For a run that is aligned. NULL if memory ran out. */
kacs_snp_filter *kacs_snp_filter_create(const kacs_snp_run *run);
void kacs_snp_filter_free(kacs_snp_filter *filter);

/* Takes them off the counts of a genome with the first `count`, and returns their numbers. Those
 * last until the next call of that worker. NULL if memory ran out. */
const uint32_t *kacs_snp_filter_row(const kacs_snp_filter *filter, int worker, size_t genome,
                                    uint32_t *counts, size_t count);

#endif
