/* The lineages of a species: its genomes, linked wherever their count on its reference is small. So
 * no close pair lies in two. */
#ifndef KACS_COMPARE_SNPS_LINEAGES_H
#define KACS_COMPARE_SNPS_LINEAGES_H

#include "compare/snps/own_counts.h"

/* Counts all pairs of a run, and passes each row on to `take` unless that is NULL. Returns for each
 * genome one of its lineage, the same for all of them. The caller frees that; NULL if the context
 * has stopped. */
uint32_t *kacs_lineages_find(const kacs_snp_run *run, kacs_count_row_fn *take, void *data);

#endif
