/* A symmetric matrix without its diagonal, as a lower triangle in one array, row by row. */
#ifndef KACS_CORE_TRIANGLE_H
#define KACS_CORE_TRIANGLE_H

#include <stddef.h>

/* The entries of a triangle that has so many rows, and so the first entry of the next row. */
static inline size_t kacs_triangle_size(size_t rows)
{
    return rows * (rows - 1) / 2;
}

/* The entry of two different taxa. */
static inline size_t kacs_triangle_cell(size_t x, size_t y)
{
    return x > y ? kacs_triangle_size(x) + y : kacs_triangle_size(y) + x;
}

#endif
