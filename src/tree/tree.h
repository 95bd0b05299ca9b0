/* The tree of a matrix, and what users must know before they read it. */
#ifndef KACS_TREE_TREE_H
#define KACS_TREE_TREE_H

#include "tree/missing.h"
#include "tree/phylogeny.h"

struct kacs_tree {
    const kacs_matrix *matrix;
    kacs_phylogeny phylogeny; /* leaf x is taxon x */
    /* The taxa by their names. The tree is built in this order, which so breaks all ties. */
    uint32_t *order;
    bool bionj;
    bool refined; /* by balanced minimum evolution */
    bool rooted;
    kacs_measured measured;
    size_t groups; /* that no measured pair connects */
};

/* Sets the trust in each genome, if any pair is missing. False if the context has stopped. */
bool kacs_chimeras_find(kacs_measured *measured, const kacs_matrix *matrix, kacs_context *context);

void kacs_tree_warn(const kacs_tree *tree, kacs_context *context);

/* ---- How many other trees have each branch of a tree ---- */

typedef struct kacs_support {
    kacs_phylogeny *tree;
    struct kacs_split *splits;
    size_t count;
} kacs_support;

/* `tree` is unrooted. On failure the support can still be freed. */
bool kacs_support_create(kacs_support *support, kacs_phylogeny *tree);
void kacs_support_free(kacs_support *support);

/* Counts the branches of an unrooted tree of the same leaves, which it roots. Any thread may call
 * it. False if memory ran out. */
bool kacs_support_add(const kacs_support *support, kacs_phylogeny *other);

/* Puts the percentages on the tree, rounded down so that only every one of them gives 100. */
void kacs_support_label(const kacs_support *support, int trees);

/* Takes the support off each branch that rests on missing data: two of the four subtrees around it
 * have no measured pair between them. The tree is unrooted. False if memory ran out. */
bool kacs_support_withdraw(kacs_phylogeny *tree, const kacs_measured *measured);

#endif
