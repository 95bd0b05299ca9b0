#ifndef KACS_TREE_NEIGHBOR_JOINING_H
#define KACS_TREE_NEIGHBOR_JOINING_H

#include "core/context.h"
#include "core/triangle.h"
#include "tree/phylogeny.h"

/* Joins the leaves of a new tree, two or more, by a triangle of distances that it overwrites. False
 * if the context has stopped, as it does for lack of memory. */
bool kacs_neighbor_joining(kacs_phylogeny *tree, double *distances, bool bionj,
                           kacs_context *context);

#endif
