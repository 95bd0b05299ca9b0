/* Laying the genomes of a run onto its reference. */
#ifndef KACS_COMPARE_SNPS_ALIGN_H
#define KACS_COMPARE_SNPS_ALIGN_H

#include "compare/snps/run.h"

/* What the projections took. */
typedef struct kacs_align_cost {
    double seconds;
    int64_t bytes;
} kacs_align_cost;

/* Indexes the reference, takes its repeats out of the core, and projects the first `count` genomes
 * of the run's order. Each is one unit of work on the context. False if that has stopped. */
bool kacs_align_genomes(kacs_snp_run *run, size_t count, kacs_align_cost *cost);

#endif
