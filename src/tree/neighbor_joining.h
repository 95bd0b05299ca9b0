#ifndef KACS_TREE_NEIGHBOR_JOINING_H
#define KACS_TREE_NEIGHBOR_JOINING_H

#include "tree/phylogeny.h"

#include <stddef.h>

/* The cells of a lower triangle that has so many rows, and so the first cell of the next row. */
static inline size_t kacs_triangle_size(size_t rows)
{
    return rows * (rows - 1) / 2;
}

/* The cell of two different taxa. */
static inline size_t kacs_triangle_cell(size_t x, size_t y)
{
    return x > y ? kacs_triangle_size(x) + y : kacs_triangle_size(y) + x;
}

/* Joins the leaves of a new tree, two or more, by a triangle of distances that it overwrites. False
 * if memory ran out. */
bool kacs_neighbor_joining(kacs_phylogeny *tree, double *distances, bool bionj);

#endif
