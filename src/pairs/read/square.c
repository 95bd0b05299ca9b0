/* A labelled square: a header of names, with or without a corner cell, and then a row for each
 * name, in any order. The diagonal and either half may be empty. */
#include "core/memory.h"
#include "core/name_map.h"
#include "core/names.h"
#include "pairs/read/grid.h"

#include <math.h>
#include <string.h>

typedef struct square {
    kacs_grid *grid;
    kacs_name_map columns;
    bool *has_row;
} square;

/* A title may begin with the word that the header does, but has no number under it. A whole row of
 * numbers fits even under a wrong name, so that the message can say which. */
bool kacs_grid_has_square(const kacs_grid *grid)
{
    const kacs_grid_row *row = &grid->row;
    const size_t width = grid->header.width;
    if (width < 2 || row->width == 0)
        return false;
    const bool is_named = kacs_grid_heads_row(grid);
    size_t values = 0;
    for (size_t c = 1; c < row->width; c++)
        if (!isnan(kacs_grid_number(grid, row->cells[c])) ||
            (is_named && kacs_field_is_empty(row->cells[c])))
            values++;
    return is_named ? values > 0 || row->width == 1
                    : values >= 2 && values + 1 == row->width && row->width - width <= 1;
}

/* R leaves the corner out. */
static bool has_corner(const kacs_grid *grid)
{
    const char *first = grid->header.cells[0];
    return !*first ||
           (strcmp(first, grid->row.cells[0]) != 0 && grid->row.width <= grid->header.width);
}

static kacs_status take_header(square *s)
{
    kacs_matrix_file *file = s->grid->file;
    const size_t corner = has_corner(s->grid);
    const size_t count = s->grid->header.width - corner;
    const kacs_status status = kacs_parse_set_count(file, count);
    if (status != KACS_OK)
        return status;
    s->has_row = kacs_allocate_zeroed(count, sizeof *s->has_row);
    if (!s->has_row)
        return KACS_ERROR_MEMORY;
    for (size_t x = 0; x < count; x++) {
        const char *name = kacs_without_guard(s->grid->header.cells[corner + x]);
        const size_t *column = kacs_name_map_add(&s->columns, name, x);
        if (!column)
            return KACS_ERROR_MEMORY;
        if (!*name)
            return kacs_parse_refuse(file, "column %zu of the header has no name", corner + x + 1);
        if (*column != x)
            return kacs_parse_refuse(file, "the header has '%.200s' twice; rename one", name);
        if (kacs_parse_set_name(file, x, name, strlen(name)) != KACS_OK)
            return KACS_ERROR_MEMORY;
    }
    return kacs_parse_open_rows(file, 0);
}

static kacs_status take_row(const square *s)
{
    kacs_matrix_file *file = s->grid->file;
    const kacs_grid_row *row = &s->grid->row;
    const char *name = kacs_without_guard(row->cells[0]);
    const size_t x = kacs_name_map_get(&s->columns, name);
    if (x == KACS_NO_NUMBER)
        return kacs_parse_refuse(
            file,
            "the row of '%.200s' has no column of that name; rows and columns need the same names",
            name);
    if (s->has_row[x])
        return kacs_parse_refuse(file, "'%.200s' has a second row; rename one", name);
    s->has_row[x] = true;
    if (row->width > 1 + file->matrix->count)
        return kacs_parse_refuse(file, "the row of '%.200s' is too long for the square of %zu taxa",
                                 name, file->matrix->count);
    kacs_status status = KACS_OK;
    for (size_t y = 0; y + 1 < row->width && status == KACS_OK; y++) {
        char *cell = row->cells[y + 1];
        double value = 0;
        if (kacs_field_is_empty(cell) && !kacs_grid_is_missing(cell))
            continue;
        status = kacs_grid_distance(s->grid, name, cell, &value);
        if (status == KACS_OK)
            status = kacs_parse_put(file, x, y, value);
    }
    return status;
}

kacs_status kacs_parse_square(kacs_grid *grid)
{
    kacs_matrix_file *file = grid->file;
    square s = {.grid = grid};
    kacs_status status = take_header(&s);
    while (status == KACS_OK && grid->row.width > 0 && (status = take_row(&s)) == KACS_OK)
        status = kacs_grid_next_row(grid);
    for (size_t x = 0; status == KACS_OK && x < file->matrix->count; x++)
        if (!s.has_row[x])
            status = kacs_parse_refuse(file, "the square ends without a row for '%.200s'",
                                       file->matrix->names[x]);
    kacs_name_map_free(&s.columns);
    free(s.has_row);
    return status;
}
