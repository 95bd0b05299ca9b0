/* What the projections tell of each sample. */
#ifndef KACS_COMPARE_SNPS_QC_H
#define KACS_COMPARE_SNPS_QC_H

#include "compare/snps/run.h"

/* Judges the genomes of a run once they are projected, before the core is narrowed. False if memory
 * ran out. */
bool kacs_snp_judge(kacs_snp_run *run);

#endif
