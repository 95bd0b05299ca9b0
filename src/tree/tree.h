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

#endif
