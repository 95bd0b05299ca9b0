/* The table of pairs that kacs writes. The taxa are in the order in which they first appear, and
 * each new one adds a row to the triangle. Of the further columns, those are kept that a tree needs
 * for pairs that are not measured. */
#include "core/memory.h"
#include "core/name_set.h"
#include "core/triangle.h"
#include "format/parse/grid.h"

#include <math.h>
#include <string.h>

enum {
    X,
    Y,
    DISTANCE,
    FIRST_ROOM = 64 /* taxa */
};

typedef struct parser {
    kacs_grid *grid;
    kacs_given *matrix;
    kacs_name_set numbers;
    size_t room; /* for taxa */
    size_t missing_room;
    size_t measured_column; /* 0 if there is none, as with the next */
    size_t length_columns[2];
} parser;

bool kacs_grid_has_pairs(const kacs_grid *grid)
{
    char *const *cells = grid->header.cells;
    return grid->header.width > DISTANCE && strcmp(cells[X], "x") == 0 &&
           strcmp(cells[Y], "y") == 0 && strcmp(cells[DISTANCE], "distance") == 0;
}

static size_t find_column(const kacs_grid *grid, const char *name)
{
    for (size_t c = 0; c < grid->header.width; c++)
        if (strcmp(grid->header.cells[c], name) == 0)
            return c;
    return 0;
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
static int64_t length_in_row(const parser *p, int side)
{
    const size_t column = p->length_columns[side];
    const double length = column ? kacs_grid_number(p->grid, p->grid->row.cells[column]) : NAN;
    return length >= 1 && length <= 0x1p48 ? (int64_t)length : 1;
}

static kacs_status find_taxon(parser *p, int side, size_t *x)
{
    kacs_given *matrix = p->matrix;
    const char *name = kacs_grid_name(p->grid->row.cells[side]);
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
    if (p->measured_column && !add_row_of_marks(p, *x))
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
        status = kacs_grid_distance(grid, p->matrix->names[x], row->cells[DISTANCE], &value);
    if (status != KACS_OK)
        return status;
    if (p->measured_column && x != y && kacs_grid_number(grid, row->cells[p->measured_column]) == 0)
        p->matrix->missing[kacs_triangle_cell(x, y)] = true;
    return kacs_parse_put(grid->file, x, y, value);
}

kacs_status kacs_parse_pairs(kacs_grid *grid)
{
    parser p = {grid, grid->file->matrix, .measured_column = find_column(grid, "measured"),
                .length_columns = {find_column(grid, "length_x"), find_column(grid, "length_y")}};
    kacs_status status = KACS_OK;
    while (status == KACS_OK && grid->row.width > 0 && (status = take_pair(&p)) == KACS_OK)
        status = kacs_grid_next_row(grid);
    kacs_name_set_free(&p.numbers);
    if (status != KACS_OK)
        return status;
    if (p.matrix->count < 2)
        return kacs_parse_refuse(grid->file, "the table has no pair of two taxa");
    /* Only the table of SNPs has marks and no decimals. */
    p.matrix->counts = p.measured_column && !grid->has_point && !grid->has_comma;
    return kacs_parse_check_whole(grid->file, "the table is cut short, or holds only chosen pairs");
}
