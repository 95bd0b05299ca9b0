#include "format/parse/pair_table.h"

#include "core/memory.h"
#include "core/name_set.h"
#include "core/spelling.h"
#include "core/triangle.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_ROOM = 64 /* taxa */
};

typedef enum column {
    X,
    Y,
    DISTANCE,
    LENGTH_X,
    LENGTH_Y,
    MEASURED,
    COLUMNS
} column;

static const char *const headings[COLUMNS] = {"x",        "y",        "distance",
                                              "length_x", "length_y", "measured"};

#define ABSENT SIZE_MAX

typedef struct parser {
    kacs_grid *grid;
    kacs_given *matrix;
    kacs_name_set numbers;
    size_t room; /* for taxa */
    size_t missing_room;
    size_t places[COLUMNS]; /* in a row */
} parser;

static size_t find_column(const kacs_grid *grid, column wanted)
{
    for (size_t c = 0; c < grid->header.width; c++)
        if (strcasecmp(grid->header.cells[c], headings[wanted]) == 0)
            return c;
    return ABSENT;
}

bool kacs_grid_has_pairs(const kacs_grid *grid)
{
    return find_column(grid, X) != ABSENT && find_column(grid, Y) != ABSENT &&
           find_column(grid, DISTANCE) != ABSENT;
}

static char *cell_of(const parser *p, column c)
{
    return p->grid->row.cells[p->places[c]];
}

/* NaN where the table has no such column. */
static double number_of(const parser *p, column c)
{
    return p->places[c] == ABSENT ? NAN : kacs_grid_number(p->grid, cell_of(p, c));
}

static bool make_room_for_taxa(parser *p)
{
    kacs_given *matrix = p->matrix;
    const size_t room = p->room ? 2 * p->room : FIRST_ROOM;
    size_t name_room = p->room;
    size_t length_room = p->room;
    kacs_name_set_free(&p->numbers);
    if (!kacs_name_set_create(&p->numbers, room, false) ||
        !KACS_RESERVE(matrix->names, name_room, room) ||
        !KACS_RESERVE(matrix->lengths, length_room, room))
        return false;
    p->room = room;
    for (size_t x = 0; x < matrix->count; x++)
        *kacs_name_set_find(&p->numbers, matrix->names[x]) = (kacs_name_slot){matrix->names[x], x};
    return true;
}

static bool add_row_of_marks(parser *p, size_t x)
{
    const kacs_matrix_file *file = p->grid->file;
    if (!kacs_ledger_charge(file->words.ledger, (int64_t)x, "%s: its pairs need at least",
                            file->label) ||
        !KACS_RESERVE(p->matrix->missing, p->missing_room, kacs_triangle_size(x + 1) + 1))
        return false;
    memset(p->matrix->missing + kacs_triangle_size(x), 0, x);
    return true;
}

/* 1 where the table gives none, so that the taxa are then all alike. */
static int64_t length_in_row(const parser *p, column side)
{
    const double length = number_of(p, side == X ? LENGTH_X : LENGTH_Y);
    return length >= 1 && length <= 0x1p48 ? (int64_t)length : 1;
}

static kacs_status find_taxon(parser *p, column side, size_t *x)
{
    kacs_given *matrix = p->matrix;
    const char *name = kacs_without_guard(cell_of(p, side));
    if (matrix->count == p->room && !make_room_for_taxa(p))
        return KACS_ERROR_MEMORY;
    kacs_name_slot *slot = kacs_name_set_find(&p->numbers, name);
    *x = slot->name ? slot->number : matrix->count;
    if (slot->name)
        return KACS_OK;
    if (!*name)
        return kacs_parse_refuse(p->grid->file, "the pair lacks a name");
    if (matrix->count == KACS_MAX_GENOMES)
        return kacs_parse_refuse(p->grid->file, "past the limit of %d taxa", KACS_MAX_GENOMES);
    if ((matrix->names[*x] = kacs_copy_text(name, strlen(name))) == NULL)
        return KACS_ERROR_MEMORY;
    matrix->lengths[matrix->count++] = length_in_row(p, side);
    *slot = (kacs_name_slot){matrix->names[*x], *x};
    if (p->places[MEASURED] != ABSENT && !add_row_of_marks(p, *x))
        return KACS_ERROR_MEMORY;
    return kacs_parse_open_rows(p->grid->file, *x);
}

static kacs_status take_pair(parser *p)
{
    kacs_grid *grid = p->grid;
    const kacs_grid_row *row = &grid->row;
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
    if (x != y && number_of(p, MEASURED) == 0)
        p->matrix->missing[kacs_triangle_cell(x, y)] = true;
    return kacs_parse_put(grid->file, x, y, value);
}

kacs_status kacs_parse_pairs(kacs_grid *grid)
{
    parser p = {grid, .matrix = grid->file->matrix};
    for (column c = X; c < COLUMNS; c++)
        p.places[c] = find_column(grid, c);
    kacs_status status = KACS_OK;
    while (status == KACS_OK && grid->row.width > 0 && (status = take_pair(&p)) == KACS_OK)
        status = kacs_grid_next_row(grid);
    kacs_name_set_free(&p.numbers);
    if (status != KACS_OK)
        return status;
    if (p.matrix->count < 2)
        return kacs_parse_refuse(grid->file, "the table has no pair of two taxa");
    /* Only the table of SNPs has marks and no decimals. */
    p.matrix->counts = p.matrix->missing && !grid->has_point && !grid->has_comma;
    return kacs_parse_check_whole(grid->file, "the table is cut short, or holds only chosen pairs");
}
