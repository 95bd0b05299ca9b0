/* Rooting an unrooted tree, once. A tree of two leaves has its root already. */
#ifndef KACS_TREE_ROOTING_H
#define KACS_TREE_ROOTING_H

#include "tree/phylogeny.h"

/* Puts the root on the branch of a node, `height` above it. */
void kacs_root_above(kacs_phylogeny *tree, int node, double height);

/* Puts it halfway along the longest path. False if memory ran out. */
bool kacs_root_at_midpoint(kacs_phylogeny *tree);

/* Puts it halfway along the branch that cuts off the fewest leaves with all the marked ones among
 * them, and returns how many of those are not marked. `marks` has room for every node, and is 1
 * for some leaves but not all, and otherwise 0; it is overwritten. */
int kacs_root_at_outgroup(kacs_phylogeny *tree, int *marks);

#endif
