/* Whether the DNA that a genome has beyond the reference is its own. A contaminant comes in contigs
 * of its own, so what lies in one contig with shared DNA is none. */
#ifndef KACS_COMPARE_SNPS_JOINS_H
#define KACS_COMPARE_SNPS_JOINS_H

#include "compare/snps/run.h"

/* `metrics` has an entry for each genome of a run that is aligned. Sets `joined` and `overhang` of
 * those that have much foreign DNA. False if the context has stopped. */
bool kacs_joins_measure(const kacs_snp_run *run, kacs_qc_metrics *metrics);

#endif
