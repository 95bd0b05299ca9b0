/* Differences that lie too close together to have arisen one by one: an import by recombination, a
 * misassembly or a misplaced paralogue. */
#ifndef KACS_COMPARE_SNPS_IMPORTS_H
#define KACS_COMPARE_SNPS_IMPORTS_H

#include "compare/snps/snps.h"

/* The differences between two relatives, along the reference. It starts as zeros, and serves one
 * pair after the other. */
typedef struct kacs_snp_series {
    const kacs_variant *snps;
    size_t count;
    uint32_t *spacings; /* the shared sites before each SNP, and after the last */
    bool *hot;          /* the spacing before the SNP is in an import; and one more, which is not */
    int64_t sites;      /* that the two share */
    double rate;        /* of SNPs outside the imports, for each site */
    kacs_buffer buffers[3];
} kacs_snp_series;

/* Fills in the series of some SNPs, none of which lies in the gaps. False if memory ran out. */
bool kacs_imports_find(kacs_snp_series *series, const kacs_snps *snps,
                       const kacs_variants *differences, const kacs_ranges *gaps);
void kacs_snp_series_free(kacs_snp_series *series);

static inline bool kacs_is_imported(const kacs_snp_series *series, size_t snp)
{
    return series->hot[snp] || series->hot[snp + 1];
}

#endif
