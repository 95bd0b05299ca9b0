#ifndef KACS_BATCH_TREE_H
#define KACS_BATCH_TREE_H

#include "analysis/phylogeny.h"
#include "kacs.h"

struct kacs_tree {
    const kacs_matrix *matrix;
    kacs_phylogeny phylogeny; /* leaf x is taxon x */
    bool bionj;
    bool rooted;
};

#endif
