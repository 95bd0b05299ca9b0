/* The file states neither its separator nor where its header is. So each of the first lines is
 * tried as the header, under each separator, until the next line fits it. */
#include "format/parse/grid.h"

#include "core/memory.h"
#include "core/spelling.h"
#include "io/cells.h"
#include "io/unicode.h"

#include <math.h>
#include <string.h>

enum {
    MOST_TITLES = 20, /* rows above the header */
    /* For each byte of a line: the text, its copy, and at worst a cell. */
    ROW_BYTES = 2 * KACS_WINDOWS_GROWTH + sizeof(char *)
};

static void free_row(kacs_grid_row *row)
{
    free(row->text);
    free(row->copy);
    free(row->cells);
}

static bool make_room(const kacs_matrix_file *file, kacs_grid_row *row, size_t length)
{
    const size_t more = length > row->charged ? length - row->charged : 0;
    const size_t size = KACS_WINDOWS_GROWTH * length + 1;
    row->charged += more;
    return kacs_ledger_charge(file->words.ledger, (int64_t)(more * ROW_BYTES),
                              "%s: its rows need at least", file->label) &&
           KACS_RESERVE(row->text, row->text_room, size) &&
           KACS_RESERVE(row->copy, row->copy_room, size) &&
           KACS_RESERVE(row->cells, row->cell_room, length + 1);
}

/* Takes the next line that has any cell. At the end, the text is empty. */
static kacs_status read_line(kacs_matrix_file *file, kacs_grid_row *row)
{
    kacs_word_reader *words = &file->words;
    const char *line = NULL;
    size_t length = 0;
    do {
        if (!kacs_monitor_poll(file->monitor))
            return KACS_ERROR_CANCELLED;
        line = kacs_words_peek(words);
        while (*line && line > words->at && (line[-1] == '\t' || line[-1] == ' '))
            line--;
        length = strcspn(line, "\r\n");
        words->at = length > 0 ? line + length : words->at;
    } while (length > 0 && strspn(line, KACS_SEPARATORS "\"") == length);
    if (!make_room(file, row, length))
        return KACS_ERROR_MEMORY;
    *(char *)mempcpy(row->copy, line, length) = '\0';
    kacs_unicode_from_windows(row->copy, row->text);
    return KACS_OK;
}

static void split(const kacs_grid *grid, kacs_grid_row *row)
{
    char *rest = row->copy;
    stpcpy(rest, row->text);
    for (size_t c = 0; c < grid->margin; c++)
        kacs_cell_next(&rest, grid->separator);
    for (row->width = 0; *rest;)
        row->cells[row->width++] = kacs_cell_next(&rest, grid->separator);
    while (row->width > 0 && !*row->cells[row->width - 1])
        row->width--;
}

kacs_status kacs_grid_next_row(kacs_grid *grid)
{
    const kacs_status status = read_line(grid->file, &grid->row);
    if (status == KACS_OK)
        split(grid, &grid->row);
    if (status == KACS_OK && *grid->row.text && grid->row.width == 0)
        return kacs_parse_refuse(grid->file, "the row has no name");
    return status;
}

const char *kacs_grid_name(const char *cell)
{
    return cell + (*cell == '\'' && kacs_needs_guard(cell + 1));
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

/* Sets the separator, if the two rows begin a table under any. */
static bool begins_table(kacs_grid *grid)
{
    for (const char *separator = KACS_SEPARATORS; *separator; separator++) {
        grid->separator = *separator;
        grid->margin = 0;
        split(grid, &grid->header);
        split(grid, &grid->row);
        if (kacs_grid_has_pairs(grid))
            return true;
        while (grid->margin < grid->row.width && !*grid->row.cells[grid->margin])
            grid->margin++;
        split(grid, &grid->header);
        split(grid, &grid->row);
        if (kacs_grid_has_square(grid))
            return true;
    }
    return false;
}

static kacs_status refuse_unknown(kacs_matrix_file *file, const char *first)
{
    if (!*first)
        return kacs_parse_refuse(file, "the file is empty");
    if (*first == '>')
        return kacs_parse_refuse(file, "this looks like FASTA, not a distance matrix");
    return kacs_parse_refuse(file,
                             "a PHYLIP distance matrix begins with the number of taxa, alone on a "
                             "line; nor is this NEXUS, a square with its names above and beside "
                             "it, or a table with the columns x, y and distance");
}

static kacs_status find_header(kacs_grid *grid)
{
    kacs_status status = read_line(grid->file, &grid->row);
    if (status != KACS_OK)
        return status;
    /* The fault stands at the first line, in case no header comes. */
    const kacs_status unknown = refuse_unknown(grid->file, grid->row.text);
    for (int titles = 0; titles <= MOST_TITLES && *grid->row.text; titles++) {
        const kacs_grid_row spare = grid->header;
        grid->header = grid->row;
        grid->row = spare;
        status = read_line(grid->file, &grid->row);
        if (status != KACS_OK || begins_table(grid))
            return status;
    }
    return unknown;
}

kacs_status kacs_parse_grid(kacs_matrix_file *file)
{
    kacs_grid grid = {.file = file};
    kacs_status status = find_header(&grid);
    if (status == KACS_OK)
        status = kacs_grid_has_pairs(&grid) ? kacs_parse_pairs(&grid) : kacs_parse_square(&grid);
    if (status == KACS_OK && grid.has_comma && !grid.has_sure_comma)
        kacs_say(&file->monitor->options, KACS_LEVEL_WARNING,
                 "%s: a comma is read as the decimal mark, so 1,234 is less than 2; if it marks "
                 "thousands, save the values without it",
                 file->label);
    free_row(&grid.header);
    free_row(&grid.row);
    return status;
}
