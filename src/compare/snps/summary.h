/* What a SNP calling tells its user: the reference, the sites, and reasons for distrust. */
#ifndef KACS_COMPARE_SNPS_SUMMARY_H
#define KACS_COMPARE_SNPS_SUMMARY_H

#include "compare/snps/run.h"

/* False if it has stopped the context, because no site is left. */
bool kacs_snp_summarise(const kacs_snp_run *run);

#endif
