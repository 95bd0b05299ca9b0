/* Differences that lie too close together to have arisen one by one: an import by recombination, a
 * misassembly or a misplaced paralogue. */
#ifndef KACS_COMPARE_SNPS_IMPORTS_H
#define KACS_COMPARE_SNPS_IMPORTS_H

#include "compare/snps/snps.h"

/* The differences between two relatives, along the reference. It starts as zeros, and serves one
 * pair after the other. */
typedef struct kacs_snp_series {
    /* The caller sets these. */
    const kacs_variant *snps;
    size_t count;
    int32_t *spacings; /* the bases before each SNP, and after the last, less those of the gaps */
    int64_t sites;     /* their sum */

    bool *hot;   /* the spacing before the SNP is in an import; and one more, which is not */
    double rate; /* of SNPs outside the imports, for each site */
    int32_t *scores;
    kacs_buffer buffers[3];
} kacs_snp_series;

/* Makes room for so many SNPs. False if memory ran out. */
bool kacs_snp_series_reserve(kacs_snp_series *series, size_t count);
void kacs_snp_series_free(kacs_snp_series *series);

/* Sets `hot` and `rate`. */
void kacs_imports_find(kacs_snp_series *series, const kacs_genome *reference);

static inline bool kacs_is_imported(const kacs_snp_series *series, size_t snp)
{
    return series->hot[snp] | series->hot[snp + 1];
}

#endif
