#ifndef KACS_TREE_MINIMUM_EVOLUTION_H
#define KACS_TREE_MINIMUM_EVOLUTION_H

#include "tree/phylogeny.h"

enum {
    KACS_LEAST_TO_REFINE = 4 /* leaves; fewer have one topology */
};

/* Gives a new tree a topology that no SPR shortens, and its balanced branch lengths. `distances` is
 * the full square. The search starts from the tree of neighbour joining or of BIONJ; a `thorough`
 * one goes on to look for a shorter local optimum. False if the context has stopped, as it does for
 * lack of memory. */
bool kacs_minimum_evolution(kacs_phylogeny *tree, const double *distances, bool bionj,
                            bool thorough, kacs_context *context);

/* The memory that it takes, with that of the distances. */
uint64_t kacs_minimum_evolution_bytes(size_t leaves);

#endif
