/* What a SNP calling tells its user: the reference, the sites, and reasons for distrust. */
#ifndef KACS_SNPS_SUMMARY_H
#define KACS_SNPS_SUMMARY_H

#include "snps/run.h"

/* False if it has stopped the monitor, because no site is left. */
bool kacs_snp_summarise(const kacs_snp_run *run);

#endif
