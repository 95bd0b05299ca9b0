/* A tree that links each genome to a near relative, and the SNPs on each of its branches. */
#ifndef KACS_COMPARE_SNPS_GUIDE_TREE_H
#define KACS_COMPARE_SNPS_GUIDE_TREE_H

#include "compare/snps/run.h"

/* Its nodes are the genomes, and a branch belongs to the genome below it. It starts as zeros. */
typedef struct kacs_guide_tree {
    uint32_t *order;   /* the genomes by rank; the first is the root */
    uint32_t *parents; /* [rank]: a genome of an earlier one */
} kacs_guide_tree;

/* False if the context has stopped; the tree can then still be freed. */
bool kacs_guide_tree_build(kacs_guide_tree *tree, const kacs_snp_run *run);
void kacs_guide_tree_free(kacs_guide_tree *tree);

typedef struct kacs_branch {
    size_t genome;
    size_t parent;
    kacs_variants snps; /* where the two differ; only their positions have a meaning */
} kacs_branch;

/* False if memory ran out. */
typedef bool kacs_branch_fn(void *data, const kacs_branch *branch);

/* Visits every branch. Where a parent has a gap, the nearest ancestor without one stands in for it,
 * or else the reference, so every variable site is on some branch. False if the context has
 * stopped. */
bool kacs_guide_tree_walk(const kacs_guide_tree *tree, const kacs_snp_run *run,
                          kacs_branch_fn *visit, void *data);

#endif
