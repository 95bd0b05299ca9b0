/* The tree of a matrix, and what users must know before they read it. */
#ifndef KACS_TREE_TREE_H
#define KACS_TREE_TREE_H

#include "kacs.h"
#include "tree/missing.h"
#include "tree/phylogeny.h"

struct kacs_tree {
    const kacs_matrix *matrix;
    kacs_phylogeny phylogeny; /* leaf x is taxon x */
    bool bionj;
    bool refined; /* by balanced minimum evolution */
    bool rooted;
    kacs_measured measured;
    size_t groups; /* that no measured pair connects */
};

/* Sets the trust in each genome, if any pair is missing. False if the context has stopped. */
bool kacs_chimeras_find(kacs_measured *measured, const kacs_matrix *matrix, kacs_context *context);

void kacs_tree_warn(const kacs_tree *tree, kacs_context *context);

#endif
