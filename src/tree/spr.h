/* Local search by subtree pruning and regrafting (SPR), of which a nearest-neighbour interchange
 * (NNI) is the shortest move. A sector is a connected part of a tree that is searched on its own.
 * Each search is false if the context has stopped. */
#ifndef KACS_TREE_SPR_H
#define KACS_TREE_SPR_H

#include "tree/balanced.h"

/* Moves subtrees until no move shortens the tree. */
bool kacs_spr_descend(kacs_balanced *tree);

/* The same, but at first moves may lengthen the tree by up to `noise`, which then falls to 0. That
 * leads to another local optimum, which may be longer. `random` is kacs_random_share's state. */
bool kacs_spr_anneal(kacs_balanced *tree, double noise, uint64_t *random);

/* A number from 0 up to 1, from the high bits of Knuth's linear congruential generator. */
static inline double kacs_random_share(uint64_t *state)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(*state >> 11) * 0x1p-53;
}

/* Takes a tree that no SPR shortens to another such tree, which is no longer. Each round anneals
 * sectors all over it, keeps their gains, and descends again. False if the context has stopped, as
 * it does for lack of memory. */
bool kacs_sectors_search(kacs_balanced *tree);

#endif
