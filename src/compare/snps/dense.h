/* SNPs that lie too close together to have arisen one by one. */
#ifndef KACS_COMPARE_SNPS_DENSE_H
#define KACS_COMPARE_SNPS_DENSE_H

#include "compare/snps/guide_tree.h"

/* Adds their sites to a set, and sets the run's dense_limit. False if the context has stopped. */
bool kacs_dense_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *dense);

#endif
