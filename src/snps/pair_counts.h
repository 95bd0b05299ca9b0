/* The number of differences between every two genomes. */
#ifndef KACS_SNPS_PAIR_COUNTS_H
#define KACS_SNPS_PAIR_COUNTS_H

#include "snps/snps.h"

/* Fills a triangle (core/triangle.h). Each variable site counts as often as its entry of `weights`,
 * or once if that is NULL. False if the monitor has stopped. */
bool kacs_pair_counts(const kacs_snps *snps, const uint8_t *weights, const kacs_kernel *kernel,
                      kacs_monitor *monitor, uint32_t *triangle);

/* Its memory at most, beside the triangle, where the genomes have so many variants in all. */
int64_t kacs_pair_counts_bytes(int64_t genomes, int64_t sites, int64_t variants, int threads);

#endif
