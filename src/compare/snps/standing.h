/* Telling the assemblies that can be trusted from fragments, strangers and mixtures. */
#ifndef KACS_COMPARE_SNPS_STANDING_H
#define KACS_COMPARE_SNPS_STANDING_H

#include "compare/snps/run.h"

/* Judges the genomes of a run once they are projected, before the core is narrowed. False if memory
 * ran out. */
bool kacs_standings_judge(kacs_snp_run *run);

#endif
