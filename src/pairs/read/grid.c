#include "pairs/read/grid.h"

#include <stdlib.h>

bool kacs_grid_heads_row(const kacs_grid *grid)
{
    for (size_t c = 0; *grid->row.cells[0] && c < grid->header.width; c++)
        if (strcmp(grid->header.cells[c], grid->row.cells[0]) == 0)
            return true;
    return false;
}

void kacs_grid_split(const kacs_grid *grid, kacs_grid_row *row)
{
    kacs_fields_split(&row->fields, row->source.text ? row->source.text : "", grid->separator);
    kacs_context_require(grid->file->context, !row->fields.failed);
    row->width = row->fields.count > grid->margin ? row->fields.count - grid->margin : 0;
    row->cells = row->width ? row->fields.items + grid->margin : NULL;
    while (row->width > 0 && !*row->cells[row->width - 1])
        row->width--;
}

kacs_status kacs_grid_next_row(kacs_grid *grid)
{
    if (!kacs_parse_row(grid->file, &grid->row.source))
        return KACS_ERROR_CANCELLED;
    kacs_grid_split(grid, &grid->row);
    if (grid->row.source.text && grid->row.width == 0)
        return kacs_parse_refuse(grid->file, "the row has no name");
    return KACS_OK;
}

double kacs_grid_number(const kacs_grid *grid, char *cell)
{
    char *comma = strchr(cell, ',');
    if (comma)
        *comma = '.';
    const double value = kacs_parse_number(grid->file, cell);
    if (comma)
        *comma = ',';
    return value;
}

static bool could_part_thousands(const char *cell, const char *comma)
{
    return *cell != '0' && comma > cell && comma <= cell + 3 && strlen(comma + 1) == 3;
}

kacs_status kacs_grid_distance(kacs_grid *grid, const char *name, char *cell, double *value)
{
    *value = KACS_STATED_MISSING;
    if (kacs_grid_is_missing(cell))
        return KACS_OK;
    *value = kacs_grid_number(grid, cell);
    const kacs_status status = kacs_parse_check_value(grid->file, name, cell, *value);
    const char *comma = strchr(cell, ',');
    grid->has_point |= strchr(cell, '.') != NULL;
    grid->has_comma |= comma != NULL;
    grid->has_sure_comma |= comma && !could_part_thousands(cell, comma);
    if (status == KACS_OK && grid->has_point && grid->has_comma)
        return kacs_parse_refuse(
            grid->file,
            "some values have a point and some a comma, as with '%.60s'; save them all with the "
            "same decimal mark, and with no thousands separator",
            cell);
    return status;
}
