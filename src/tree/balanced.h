/* The balanced length of a tree (Pauplin), and what moving a subtree does to it. That length is
 * the sum over all pairs of leaves of d(x, y) * 2^(1 - p), with p branches between x and y.
 *
 * The span of a branch is the balanced average between its two sides. Attaching a subtree X to a
 * branch with the sides U and V lengthens a tree by (D(X, U) + D(X, V) - span) / 2, beside a term
 * that is the same on every branch. Attaching or pruning X changes each span by a term that halves
 * with every fork between the two. So with all spans kept true, it takes O(n) to price an arm of
 * the center on every branch, and O(n) for each branch that it passes to move it. The spans also
 * give the branch lengths of Desper and Gascuel. */
#ifndef KACS_TREE_BALANCED_H
#define KACS_TREE_BALANCED_H

#include "tree/profiles.h"

/* The side above a node's branch, which holds the center. */
typedef struct kacs_upper_side {
    double averages[KACS_ARMS]; /* D(another arm, this side once that arm is pruned) */
    double weight;              /* of each other arm within this side */
    int arm;                    /* the node's own */
} kacs_upper_side;

typedef struct kacs_balanced {
    kacs_profiles profiles;
    double *spans; /* of the branch above each node */

    /* For each node, as of the last visit. */
    double *below[KACS_ARMS]; /* D(an arm, the node's subtree) */
    kacs_upper_side *above;

    bool *unsettled;  /* for each node, whether a sweep is to visit it; see spr.c */
    double tolerance; /* a length up to this may be a rounding error */
    int64_t effort;   /* so far, as kacs_progress_step counts it */
    kacs_progress progress;
} kacs_balanced;

/* As kacs_profiles_create; a failure stops the context. */
bool kacs_balanced_create(kacs_balanced *tree, int leaves, const double *distances,
                          double tolerance, kacs_context *context);
void kacs_balanced_free(kacs_balanced *tree);

/* Counts so many passes over the nodes. False if the context has stopped, here and below. */
bool kacs_balanced_spend(kacs_balanced *tree, int passes);

/* Takes the topology of an unrooted phylogeny, in O(n^2). */
bool kacs_balanced_load(kacs_balanced *tree, const kacs_phylogeny *phylogeny);

/* Finds all spans anew, in O(n^2), after a change made directly to the profiles. */
bool kacs_balanced_measure(kacs_balanced *tree);

/* Gives a phylogeny of the same leaves this topology and its branch lengths, negative ones too. */
void kacs_balanced_store(kacs_balanced *tree, kacs_phylogeny *phylogeny);

/* The sum of those lengths. */
double kacs_balanced_length(const kacs_balanced *tree);

/* Makes an inner node the center. */
bool kacs_balanced_walk(kacs_balanced *tree, int node);

/* The same, and prepares the two functions below. */
bool kacs_balanced_visit(kacs_balanced *tree, int node);

/* What an arm adds to the rest of the tree, if it is attached above a node of the arm `host`. Above
 * the root of either other arm, it is where it was. */
static inline double kacs_balanced_price(const kacs_balanced *tree, int arm, int host, int node)
{
    const kacs_upper_side *above = &tree->above[node];
    const double below = tree->below[arm][node];
    const double third = tree->below[kacs_third_arm(arm, host)][node];
    const double span_once_pruned = tree->spans[node] + above->weight * (third - below);
    return (below + above->averages[arm] - span_once_pruned) / 2;
}

/* Prunes an arm, and regrafts it there. The center goes with it. */
void kacs_balanced_regraft(kacs_balanced *tree, int arm, int node);

#endif
