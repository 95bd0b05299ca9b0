/* The cells that a run covers. A cell is one direction of a pair: genome x searched in genome y.
 * Cells are numbered row by row, a row for each y, and a run covers a range of those numbers. */
#ifndef KACS_STORE_CELLS_H
#define KACS_STORE_CELLS_H

#include "seq/text.h"

typedef struct kacs_cells {
    int64_t genomes;
    int64_t queries; /* if not 0, each pair has one of the first so many genomes, and one other */
    kacs_span range;
} kacs_cells;

/* The x of row y, and the number of its first cell, whatever the range. A row may include y itself,
 * which has a number but no evidence. */
static inline kacs_span kacs_cells_whole_row(const kacs_cells *cells, int64_t y)
{
    if (cells->queries == 0 || y < cells->queries)
        return (kacs_span){cells->queries, cells->genomes};
    return (kacs_span){0, cells->queries};
}

static inline int64_t kacs_cells_row_start(const kacs_cells *cells, int64_t y)
{
    const int64_t others = cells->genomes - cells->queries;
    if (cells->queries == 0 || y <= cells->queries)
        return y * others;
    return cells->queries * (others + y - cells->queries);
}

static inline int64_t kacs_cells_count(const kacs_cells *cells)
{
    return cells->range.end - cells->range.start;
}

/* The x of row y that are in the range. */
static inline kacs_span kacs_cells_row(const kacs_cells *cells, int64_t y)
{
    const kacs_span row = kacs_cells_whole_row(cells, y);
    const int64_t offset = kacs_cells_row_start(cells, y) - row.start;
    return (kacs_span){kacs_clamp(cells->range.start - offset, row.start, row.end),
                       kacs_clamp(cells->range.end - offset, row.start, row.end)};
}

/* The number of a cell within the range; -1 if it lies outside, or x is y. */
static inline int64_t kacs_cells_number(const kacs_cells *cells, int64_t x, int64_t y)
{
    const kacs_span row = kacs_cells_row(cells, y);
    if (x < row.start || x >= row.end || x == y)
        return -1;
    return kacs_cells_row_start(cells, y) + x - kacs_cells_whole_row(cells, y).start -
           cells->range.start;
}

#endif
