/* The sites that would let an outgroup scramble the tree of its ingroup. */
#ifndef KACS_COMPARE_SNPS_OUTLYING_H
#define KACS_COMPARE_SNPS_OUTLYING_H

#include "compare/snps/guide_tree.h"

/* Adds to a set the variable sites that lie only on very long branches, and that some genome lacks.
 * False if the context has stopped. */
bool kacs_outlying_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *outlying);

#endif
