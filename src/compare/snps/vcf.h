/* The variable sites as VCF, with one haploid sample for each genome. */
#ifndef KACS_COMPARE_SNPS_VCF_H
#define KACS_COMPARE_SNPS_VCF_H

#include "core/writer.h"
#include "seq/genomes.h"

/* The writer watches a context, and each site is a row. False if memory ran out. */
bool kacs_vcf_put(kacs_writer *writer, const kacs_snps *snps, const kacs_names *samples);

#endif
