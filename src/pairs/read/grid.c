#include "pairs/read/grid.h"

#include "core/memory.h"
#include "core/names.h"
#include "input/files/fields.h"

#include <math.h>
#include <string.h>

enum {
    /* For each byte of a line: the text and its fields, at worst three bytes of UTF-8 each, and at
     * worst a field. */
    ROW_BYTES = 2 * 3 + sizeof(char *)
};

static void free_row(kacs_grid_row *row)
{
    free(row->text);
    kacs_fields_free(&row->fields);
}

bool kacs_grid_heads_row(const kacs_grid *grid)
{
    for (size_t c = 0; *grid->row.cells[0] && c < grid->header.width; c++)
        if (strcmp(grid->header.cells[c], grid->row.cells[0]) == 0)
            return true;
    return false;
}

void kacs_grid_free(kacs_grid *grid)
{
    free_row(&grid->header);
    free_row(&grid->row);
}

static bool charge(const kacs_matrix_file *file, kacs_grid_row *row, size_t length)
{
    const size_t more = length > row->charged ? length - row->charged : 0;
    row->charged += more;
    return kacs_budget_charge(file->context, (int64_t)(more * ROW_BYTES),
                              "%s: its rows need at least", file->label);
}

kacs_status kacs_grid_read_line(kacs_matrix_file *file, kacs_grid_row *row)
{
    kacs_word_reader *words = &file->words;
    const char *line = NULL;
    size_t length = 0;
    do {
        if (!kacs_context_poll(file->context))
            return KACS_ERROR_CANCELLED;
        line = kacs_words_peek(words);
        while (*line && line > words->at && (line[-1] == '\t' || line[-1] == ' '))
            line--;
        length = strcspn(line, "\r\n");
        words->at = length > 0 ? line + length : words->at;
    } while (length > 0 && strspn(line, KACS_SEPARATORS "\"") == length);
    free(row->text);
    row->text = charge(file, row, length) ? kacs_table_line(line, length) : NULL;
    return row->text ? KACS_OK : KACS_ERROR_MEMORY;
}

void kacs_grid_split(const kacs_grid *grid, kacs_grid_row *row)
{
    kacs_fields_split(&row->fields, row->text, grid->separator);
    kacs_context_require(grid->file->context, !row->fields.failed);
    row->width = row->fields.count > grid->margin ? row->fields.count - grid->margin : 0;
    row->cells = row->width ? row->fields.items + grid->margin : NULL;
    while (row->width > 0 && !*row->cells[row->width - 1])
        row->width--;
}

kacs_status kacs_grid_next_row(kacs_grid *grid)
{
    const kacs_status status = kacs_grid_read_line(grid->file, &grid->row);
    if (status == KACS_OK)
        kacs_grid_split(grid, &grid->row);
    if (status == KACS_OK && *grid->row.text && grid->row.width == 0)
        return kacs_parse_refuse(grid->file, "the row has no name");
    return status;
}

double kacs_grid_number(const kacs_grid *grid, char *cell)
{
    char *comma = strchr(cell, ',');
    if (comma)
        *comma = '.';
    char *end = NULL;
    const double value = strtod_l(cell, &end, grid->file->plain);
    if (comma)
        *comma = ',';
    return end == cell || *end ? NAN : value;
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
        return kacs_parse_refuse(grid->file,
                                 "some values have a point and some a comma, as with '%.60s'; "
                                 "save them with one decimal mark, and none for thousands",
                                 cell);
    return status;
}
