/* A tree that links each genome to a near relative, and the SNPs on each of its branches. */
#ifndef KACS_SNPS_GUIDE_TREE_H
#define KACS_SNPS_GUIDE_TREE_H

#include "snps/run.h"

/* Its nodes are the genomes, and a branch belongs to the genome below it. It starts as zeros. */
typedef struct kacs_guide_tree {
    uint32_t *order;   /* the root, and then each genome after its parent */
    uint32_t *parents; /* [genome]; the root is its own */
} kacs_guide_tree;

/* From the triangle of the genomes' counts. False if the monitor has stopped; the tree can then
 * still be freed. */
bool kacs_guide_tree_build(kacs_guide_tree *tree, const kacs_snp_run *run,
                           const uint32_t *triangle);
void kacs_guide_tree_free(kacs_guide_tree *tree);

/* Takes the sites at which a genome differs from its parent. False if memory ran out. */
typedef bool kacs_branch_fn(void *context, size_t genome, const kacs_variants *differences);

/* Visits every branch. Where a parent has a gap, the nearest ancestor without one stands in for it,
 * so every variable site is on some branch. False if the monitor has stopped. */
bool kacs_guide_tree_walk(const kacs_guide_tree *tree, const kacs_snp_run *run,
                          kacs_branch_fn *visit, void *context);

#endif
