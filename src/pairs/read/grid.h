/* A matrix in rows of cells, as a spreadsheet, R or pandas saves it. */
#ifndef KACS_PAIRS_READ_GRID_H
#define KACS_PAIRS_READ_GRID_H

#include "pairs/read/matrix_file.h"

#include <string.h>

/* It starts as zeros. */
typedef struct kacs_grid_row {
    kacs_text_row source;
    kacs_fields fields;
    char **cells; /* the fields right of the margin, */
    size_t width; /* less the empty ones at the end */
} kacs_grid_row;

typedef struct kacs_grid {
    kacs_matrix_file *file;
    char separator;
    size_t margin; /* columns to the left of the table */
    kacs_grid_row header;
    kacs_grid_row row; /* the current one; it has no cells past the last */

    /* How the values so far mark their decimals. */
    bool has_point;
    bool has_comma;
    bool has_sure_comma; /* unlike that of 1,234 */
} kacs_grid;

/* Cuts a row into its cells, by the separator and the margin. */
void kacs_grid_split(const kacs_grid *grid, kacs_grid_row *row);

/* Whether the row, which has a cell, is named in the header, as that of a square is. */
bool kacs_grid_heads_row(const kacs_grid *grid);

kacs_status kacs_grid_next_row(kacs_grid *grid);

/* The number in a cell, with a decimal point or comma; NaN if it has none. */
double kacs_grid_number(const kacs_grid *grid, char *cell);

/* Whether a cell says that its pair is not measured, as kacs and R write that. */
static inline bool kacs_grid_is_missing(const char *cell)
{
    return strcmp(cell, "NA") == 0;
}

/* The distance in a cell of the row of `name`, which may be KACS_STATED_MISSING. */
kacs_status kacs_grid_distance(kacs_grid *grid, const char *name, char *cell, double *value);

/* The two layouts. The first function of each says whether the header and the current row begin
 * it, and the second reads it from there on. */
bool kacs_grid_has_square(const kacs_grid *grid);
kacs_status kacs_parse_square(kacs_grid *grid);

bool kacs_grid_has_pairs(const kacs_grid *grid);
kacs_status kacs_parse_pairs(kacs_grid *grid);

#endif
