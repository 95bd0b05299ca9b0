/* An unrooted binary tree that gives balanced averages while its topology changes.
 *
 * The balanced average D(X, Y) of two disjoint subtrees is the mean distance between their leaves,
 * where each fork halves the weight of the leaves beyond it. The tree hangs from one inner node,
 * its center, whose three subtrees are the arms. Every other node has a profile: D(its subtree, x)
 * for each leaf x outside it, which is the mean of its children's profiles.
 *
 * All changes happen at the center, where no profile depends on them. So a step of the center, an
 * interchange, and the averages of one subtree with all others each cost O(n), however deep the
 * tree is. The memory is that of 2n profiles. */
#ifndef KACS_TREE_PROFILES_H
#define KACS_TREE_PROFILES_H

#include "tree/phylogeny.h"

enum {
    KACS_ARMS = 3
};

/* An inner node other than the center. */
typedef struct kacs_fork {
    int node;
    int children[2];
} kacs_fork;

/* Nodes are numbered as in a phylogeny. */
typedef struct kacs_profiles {
    int leaves;
    int nodes;
    int center;
    int arms[KACS_ARMS];
    int *parents;
    kacs_fork *forks; /* each comes before its children */
    int fork_count;
    const double *distances; /* the profiles of the leaves */
    double *inner;           /* those of the inner nodes */
    int *path;               /* see kacs_profiles_trace */
    int *tour;               /* see kacs_profiles_plan_tour */
} kacs_profiles;

/* The arm that is neither of two different ones. */
static inline int kacs_third_arm(int first, int second)
{
    return KACS_ARMS - first - second;
}

/* `distances` is the full square of four leaves or more, and must outlive the tree. On failure the
 * tree can still be freed. */
bool kacs_profiles_create(kacs_profiles *tree, int leaves, const double *distances);
void kacs_profiles_free(kacs_profiles *tree);

/* Gives the center and the first forks the topology of an unrooted phylogeny, whose node v stands
 * for names[v]. With NULL for the names, it is that of the whole tree. */
void kacs_profiles_arrange(kacs_profiles *tree, const kacs_phylogeny *top, const int *names);

/* Moves a node's fork forward to `rank`, which must be past its parent's, and returns it. */
kacs_fork kacs_profiles_raise(const kacs_profiles *tree, int node, int rank);

/* Sets averages[v] to D(the node's subtree, v's subtree), wherever the two are disjoint. */
void kacs_profiles_average(const kacs_profiles *tree, int node, double *averages);

/* Lists in `path` a node and its ancestors below the center, and returns their number. */
int kacs_profiles_trace(const kacs_profiles *tree, int node);

/* Lists in `tour` the inner nodes in preorder. Visiting them so passes each branch only twice. */
void kacs_profiles_plan_tour(const kacs_profiles *tree);

/* The root of an arm becomes the center. The topology stays. */
void kacs_profiles_step(kacs_profiles *tree, int node);

/* A nearest-neighbour interchange: the center, with one arm, passes the root of another and settles
 * on the branch above `child`, a child of that root. */
void kacs_profiles_slide(kacs_profiles *tree, int arm, int child);

#endif
