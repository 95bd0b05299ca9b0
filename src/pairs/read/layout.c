/* The file states neither its separator nor where its header is. So each of the first lines is
 * tried as the header, under each separator, until the next line fits it. */
#include "pairs/read/grid.h"

enum {
    MOST_TITLES = 20, /* rows above the header */
    /* For each byte of a line, a row has its text and its fields, at worst three bytes of UTF-8
     * each, and at worst a field. */
    ROW_BYTES = 2 * 3 + sizeof(char *)
};

/* Sets the separator, if the two rows begin a table under any. */
static bool begins_table(kacs_grid *grid)
{
    for (const char *separator = KACS_SEPARATORS; *separator; separator++) {
        grid->separator = *separator;
        grid->margin = 0;
        kacs_grid_split(grid, &grid->header);
        kacs_grid_split(grid, &grid->row);
        if (kacs_grid_has_pairs(grid))
            return true;
        grid->margin = grid->row.fields.first_filled;
        kacs_grid_split(grid, &grid->header);
        kacs_grid_split(grid, &grid->row);
        if (kacs_grid_has_square(grid))
            return true;
    }
    return false;
}

static kacs_status refuse_unknown(kacs_matrix_file *file, const char *first)
{
    if (!first)
        return kacs_parse_refuse(file, "the file is empty");
    if (*first == '>')
        return kacs_parse_refuse(file, "this looks like FASTA, not a distance matrix");
    return kacs_parse_refuse(
        file, "this is not a distance matrix that kacs can read; give PHYLIP (which begins with "
              "the number of taxa, alone on a line), NEXUS, a square table with row and column "
              "names, or a list with two names and their distance on each row");
}

static kacs_status find_header(kacs_grid *grid)
{
    if (!kacs_parse_row(grid->file, &grid->row.source))
        return KACS_ERROR_CANCELLED;
    /* The fault stands at the first line, in case no header comes. */
    const kacs_status unknown = refuse_unknown(grid->file, grid->row.source.text);
    for (int titles = 0; titles <= MOST_TITLES && grid->row.source.text; titles++) {
        const kacs_grid_row spare = grid->header;
        grid->header = grid->row;
        grid->row = spare;
        if (!kacs_parse_row(grid->file, &grid->row.source))
            return KACS_ERROR_CANCELLED;
        if (begins_table(grid))
            return KACS_OK;
    }
    return unknown;
}

kacs_status kacs_parse_grid(kacs_matrix_file *file)
{
    kacs_grid grid = {.file = file};
    file->lines.cost = 1 + 2 * ROW_BYTES; /* the line, the header and the row */
    kacs_status status = find_header(&grid);
    if (status == KACS_OK)
        status = kacs_grid_has_pairs(&grid) ? kacs_parse_pairs(&grid) : kacs_parse_square(&grid);
    if (status == KACS_OK && grid.has_comma && !grid.has_sure_comma)
        status = kacs_parse_refuse(
            file, "every comma in the values could mark either decimals or thousands, as in 1,234; "
                  "save the values with a decimal point, and with no thousands separator");
    free(grid.header.source.text);
    free(grid.row.source.text);
    kacs_fields_free(&grid.header.fields);
    kacs_fields_free(&grid.row.fields);
    return status;
}
