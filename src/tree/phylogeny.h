/* A tree with branch lengths. The leaves are nodes 0 to leaves - 1, and a branch belongs to the
 * node below it. An unrooted tree hangs from a node of three children. */
#ifndef KACS_TREE_PHYLOGENY_H
#define KACS_TREE_PHYLOGENY_H

#include "core/context.h"
#include "core/triangle.h"

typedef struct kacs_node {
    double length;
    int parent;
    int support; /* in percent */

    /* These follow from the parents. */
    int first_child;
    int next_sibling;
    int first_leaf; /* the rank, in preorder, of the first leaf below */
    int leaves;
} kacs_node;

typedef struct kacs_phylogeny {
    int leaves;
    int count;
    kacs_node *nodes;
    int *order; /* the nodes in preorder, so the root comes first */
} kacs_phylogeny;

/* Makes room for a rooted binary tree. On failure it can still be freed. */
bool kacs_phylogeny_create(kacs_phylogeny *tree, int leaves);
void kacs_phylogeny_free(kacs_phylogeny *tree);

/* Derives the order and the other links from the parents. */
void kacs_phylogeny_link(kacs_phylogeny *tree);

/* Whether the branch above a node has more than one leaf on each side. */
static inline bool kacs_phylogeny_is_inner(const kacs_phylogeny *tree, int node)
{
    return tree->nodes[node].leaves > 1 && tree->nodes[node].leaves < tree->leaves - 1;
}

/* ---- Rooting an unrooted tree, once; one of two leaves has its root already ---- */

/* Puts the root on the branch of a node, `height` above it. */
void kacs_root_above(kacs_phylogeny *tree, int node, double height);

/* Puts it halfway along the longest path. False if memory ran out. */
bool kacs_root_at_midpoint(kacs_phylogeny *tree);

/* Puts it halfway along the branch that cuts off the fewest leaves with all the marked ones among
 * them, and returns how many of those are not marked. `marks` has room for every node, and is 1
 * for some leaves but not all, and otherwise 0; it is overwritten. */
int kacs_root_at_outgroup(kacs_phylogeny *tree, int *marks);

/* ---- Neighbour joining ---- */

/* Joins the leaves of a new tree, two or more, by a triangle of distances that it overwrites. False
 * if the context has stopped, as it does for lack of memory. */
bool kacs_neighbor_joining(kacs_phylogeny *tree, double *distances, bool bionj,
                           kacs_context *context);

#endif
