/* A list of pairs: the table that kacs writes, or that of snp-dists, Mash or SKA. The taxa are in
 * the order in which they first appear, and each new one adds a row to the triangle. Of the further
 * columns, those are kept that a tree needs for pairs that are not measured. */
#ifndef KACS_PAIRS_READ_PAIR_TABLE_H
#define KACS_PAIRS_READ_PAIR_TABLE_H

#include "pairs/read/grid.h"

/* Whether the header and the current row begin one. The header may itself be the first pair. */
bool kacs_grid_has_pairs(const kacs_grid *grid);

/* Reads it, from those two rows on. */
kacs_status kacs_parse_pairs(kacs_grid *grid);

#endif
