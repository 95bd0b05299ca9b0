#ifndef KACS_TREE_SECTORS_H
#define KACS_TREE_SECTORS_H

#include "tree/balanced.h"

/* Takes a tree that no SPR shortens to another such tree, which is no longer. Each round anneals
 * sectors all over it, keeps their gains, and descends again. False if the context has stopped, as
 * it does for lack of memory. */
bool kacs_sectors_search(kacs_balanced *tree);

#endif
