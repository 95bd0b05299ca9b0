/* The variable sites as VCF, with one haploid sample for each genome. */
#ifndef KACS_FORMAT_VCF_H
#define KACS_FORMAT_VCF_H

#include "format/names.h"
#include "format/writer.h"

/* The writer watches a monitor, and each site is a row. False if memory ran out. */
bool kacs_vcf_put(kacs_writer *writer, const kacs_snps *snps, const kacs_names *samples);

#endif
