/* The memory of a SNP calling. Most of it is the genomes' lists of variants, whose size shows only
 * as they are made. */
#ifndef KACS_COMPARE_SNPS_MEMORY_H
#define KACS_COMPARE_SNPS_MEMORY_H

#include "compare/snps/run.h"

/* The peak in bytes, at most, if the lists of all genomes take `lists`. The reference is known. */
int64_t kacs_snp_peak(const kacs_snp_run *run, int64_t lists);

/* Lowers the run's threads until it fits without its lists. False if it has stopped the context,
 * because one thread does not fit either. */
bool kacs_snp_memory_fit(kacs_snp_run *run);

/* The same once the lists of a share of the genomes take `lists`. Any thread may call it. */
bool kacs_snp_memory_check(const kacs_snp_run *run, int64_t lists, double share);

#endif
