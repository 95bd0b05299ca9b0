/* A labelled square: a header of names, with or without a corner cell, and then a row for each
 * name, in any order. The diagonal and either half may be empty. */
#ifndef KACS_PAIRS_READ_SQUARE_H
#define KACS_PAIRS_READ_SQUARE_H

#include "pairs/read/grid.h"

/* Whether the header and the current row begin one. */
bool kacs_grid_has_square(const kacs_grid *grid);

/* Reads it, from the current row on. */
kacs_status kacs_parse_square(kacs_grid *grid);

#endif
