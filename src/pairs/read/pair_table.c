/* A list of pairs: the table that kacs writes, or that of snp-dists, Mash or SKA. It may have no
 * header. The taxa are in the order in which they first appear, and each new one adds a row to the
 * triangle. Of the further columns, those are kept that a tree needs for pairs that are not
 * measured. */
#include "core/memory.h"
#include "core/name_map.h"
#include "core/names.h"
#include "pairs/read/grid.h"

#include <math.h>
#include <string.h>

typedef enum column {
    X,
    Y,
    DISTANCE,
    LENGTH_X,
    LENGTH_Y,
    GROUP_X,
    MEASURED,
    ANI,
    AAI,
    COLUMNS
} column;

/* In the order of preference, where a table has several. */
static const char *const headings[COLUMNS][8] = {
    [X] = {"x"},
    [Y] = {"y"},
    [DISTANCE] = {"distance", "dist", "snps", "snp distance", "snp_distance", "snp_dist"},
    [LENGTH_X] = {"length_x"},
    [LENGTH_Y] = {"length_y"},
    [GROUP_X] = {"group_x"},
    [MEASURED] = {"measured"},
    [ANI] = {"ani"},
    [AAI] = {"aai"}};

#define ABSENT SIZE_MAX

typedef struct parser {
    kacs_grid *grid;
    const kacs_grid_row *row;
    kacs_matrix *matrix;
    kacs_name_map numbers;
    size_t name_room;
    size_t length_room;
    size_t places[COLUMNS]; /* in a row */
} parser;

static size_t find_column(const kacs_grid *grid, column wanted)
{
    for (const char *const *heading = headings[wanted]; *heading; heading++)
        for (size_t c = 0; c < grid->header.width; c++)
            if (strcasecmp(grid->header.cells[c], *heading) == 0)
                return c;
    return ABSENT;
}

static bool has_own_columns(const kacs_grid *grid)
{
    return find_column(grid, X) != ABSENT && find_column(grid, Y) != ABSENT &&
           find_column(grid, DISTANCE) != ABSENT;
}

static bool is_number(const kacs_grid *grid, char *cell)
{
    return !isnan(kacs_grid_number(grid, cell));
}

static bool is_distance(const kacs_grid *grid, char *cell)
{
    return is_number(grid, cell) || kacs_grid_is_missing(cell);
}

/* A square has a number or nothing where this has the second name. */
static bool has_two_names(const kacs_grid *grid, const kacs_grid_row *row)
{
    return row->width >= 2 && *row->cells[0] && !kacs_field_is_empty(row->cells[1]) &&
           !is_number(grid, row->cells[1]);
}

static bool is_pair(const kacs_grid *grid, const kacs_grid_row *row)
{
    return row->width >= 3 && has_two_names(grid, row) && is_distance(grid, row->cells[2]);
}

/* Names may be numbers too. The first two pairs of a list then share one at the same place, and
 * unlike the first row of a square they do not begin with a name at 0 from itself. */
static bool lacks_header(const kacs_grid *grid)
{
    const kacs_grid_row *first = &grid->header;
    const kacs_grid_row *second = &grid->row;
    if (first->width < 3 || !*first->cells[0] || !is_distance(grid, first->cells[2]) ||
        has_own_columns(grid))
        return false;
    if (second->width == 0)
        return is_pair(grid, first);
    /* The first pair is no title just because the second has a bad value. */
    if (has_two_names(grid, second) && strcmp(first->cells[0], second->cells[0]) == 0)
        return true;
    const bool same_x = second->width == first->width &&
                        strcmp(first->cells[0], second->cells[0]) == 0 &&
                        kacs_grid_number(grid, second->cells[1]) > 0;
    return is_pair(grid, second) || same_x || strcmp(first->cells[0], first->cells[1]) == 0;
}

/* R and pandas put the numbers of the rows first, under no heading. */
static bool numbers_rows(const kacs_grid *grid)
{
    const kacs_grid_row *row = &grid->row;
    return grid->header.width >= 4 && row->width >= 4 && !*grid->header.cells[0] &&
           is_number(grid, row->cells[0]) && !kacs_grid_heads_row(grid) &&
           !kacs_field_is_empty(row->cells[1]) && !is_number(grid, row->cells[1]);
}

bool kacs_grid_has_pairs(const kacs_grid *grid)
{
    if (has_own_columns(grid) || numbers_rows(grid) || lacks_header(grid))
        return true;
    const size_t distance = find_column(grid, DISTANCE);
    return grid->header.width >= 3 && grid->header.width <= grid->row.width + 1 &&
           ((is_pair(grid, &grid->row) && !kacs_grid_heads_row(grid)) ||
            (distance != ABSENT && distance >= 2));
}

static char *cell_of(const parser *p, column c)
{
    return p->row->cells[p->places[c]];
}

/* NaN where the table has no such column. */
static double number_of(const parser *p, column c)
{
    return p->places[c] == ABSENT ? NAN : kacs_grid_number(p->grid, cell_of(p, c));
}

/* 1 where the table gives none, so that the taxa are then all alike. */
static int64_t length_in_row(const parser *p, column side)
{
    const double length = number_of(p, side == X ? LENGTH_X : LENGTH_Y);
    return length >= 1 && length <= 0x1p48 ? (int64_t)length : 1;
}

static kacs_status find_taxon(parser *p, column side, size_t *x)
{
    kacs_matrix *matrix = p->matrix;
    const char *name = kacs_without_guard(cell_of(p, side));
    *x = kacs_name_map_get(&p->numbers, name);
    if (*x != KACS_NO_NUMBER)
        return KACS_OK;
    *x = matrix->count;
    if (!*name)
        return kacs_parse_refuse(p->grid->file, "the pair lacks a name");
    if (matrix->count == KACS_MAX_GENOMES)
        return kacs_parse_refuse(p->grid->file, "past the limit of %d taxa", KACS_MAX_GENOMES);
    if (!KACS_RESERVE(matrix->names, p->name_room, *x + 1) ||
        !KACS_RESERVE(matrix->lengths, p->length_room, *x + 1) ||
        (matrix->names[*x] = kacs_copy_text(name, strlen(name))) == NULL)
        return KACS_ERROR_MEMORY;
    matrix->lengths[matrix->count++] = length_in_row(p, side);
    if (!kacs_name_map_add(&p->numbers, matrix->names[*x], *x))
        return KACS_ERROR_MEMORY;
    return kacs_parse_open_rows(p->grid->file, *x);
}

static kacs_status take_pair(parser *p, const kacs_grid_row *row)
{
    kacs_grid *grid = p->grid;
    p->row = row;
    if (row->width < grid->header.width)
        return kacs_parse_refuse(grid->file,
                                 "the row has %zu of the %zu columns; the file may be cut short",
                                 row->width, grid->header.width);
    size_t x = 0;
    size_t y = 0;
    double value = 0;
    kacs_status status = find_taxon(p, X, &x);
    if (status == KACS_OK)
        status = find_taxon(p, Y, &y);
    if (status == KACS_OK)
        status = kacs_grid_distance(grid, p->matrix->names[x], cell_of(p, DISTANCE), &value);
    if (status != KACS_OK)
        return status;
    return kacs_parse_put(grid->file, x, y,
                          number_of(p, MEASURED) == 0 ? KACS_STATED_MISSING : value);
}

static bool heads_identities(const char *heading)
{
    return strcasecmp(heading, "ani") == 0 || strcasecmp(heading, "aai") == 0 ||
           strcasestr(heading, "ident") || strcasestr(heading, "similarit");
}

/* Other programs put the two names first. Without a header, the distance follows them. */
static kacs_status find_places(parser *p)
{
    const kacs_grid *grid = p->grid;
    const bool has_header = !lacks_header(grid);
    for (column c = X; c < COLUMNS; c++)
        p->places[c] = has_header ? find_column(grid, c) : ABSENT;
    if (has_own_columns(grid))
        return KACS_OK;
    const size_t first = numbers_rows(grid);
    p->places[X] = first;
    p->places[Y] = first + 1;
    if (p->places[DISTANCE] != ABSENT)
        return KACS_OK;
    p->places[DISTANCE] = first + 2;
    for (size_t c = first + 2; has_header && c < grid->header.width; c++)
        if (heads_identities(grid->header.cells[c]))
            return kacs_parse_refuse_identities(grid->file, "the header says that these are");
    if (has_header && grid->header.width > first + 3)
        return kacs_parse_refuse(
            grid->file,
            "the header does not say which column has the distances; name that column 'distance'");
    return KACS_OK;
}

/* Of the tables that kacs writes, only that of SNPs says what is measured, and has no decimals. */
static kacs_unit unit_of(const parser *p)
{
    if (p->places[MEASURED] == ABSENT)
        return KACS_UNIT_UNKNOWN;
    if (p->places[AAI] != ABSENT)
        return KACS_UNIT_PROTEIN_SUBSTITUTIONS;
    if (p->places[ANI] != ABSENT)
        return KACS_UNIT_SUBSTITUTIONS;
    const bool is_nested = p->places[GROUP_X] != ABSENT;
    return is_nested || p->grid->has_point || p->grid->has_comma ? KACS_UNIT_UNKNOWN
                                                                 : KACS_UNIT_SNPS;
}

kacs_status kacs_parse_pairs(kacs_grid *grid)
{
    parser p = {grid, .matrix = grid->file->matrix};
    grid->file->has_own_columns = has_own_columns(grid);
    grid->file->is_own_table = has_own_columns(grid) && (find_column(grid, LENGTH_X) != ABSENT ||
                                                         find_column(grid, MEASURED) != ABSENT);
    grid->file->lack_advice = "the table is cut short, or holds only some of the pairs";
    kacs_status status = find_places(&p);
    if (status == KACS_OK && lacks_header(grid))
        status = take_pair(&p, &grid->header);
    while (status == KACS_OK && grid->row.width > 0 &&
           (status = take_pair(&p, &grid->row)) == KACS_OK)
        status = kacs_grid_next_row(grid);
    kacs_name_map_free(&p.numbers);
    if (status != KACS_OK)
        return status;
    if (p.matrix->count < 2)
        return kacs_parse_refuse(grid->file, "the table has no pair of two taxa");
    p.matrix->unit = unit_of(&p);
    return KACS_OK;
}
