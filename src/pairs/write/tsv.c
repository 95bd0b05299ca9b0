#include "pairs/write/tsv.h"

#include "pairs/columns.h"

enum {
    FIRST_COLUMNS = 3 /* the two names and the distance */
};

static bool open_table(kacs_cells *cells, const kacs_matrix *matrix, kacs_outlet outlet,
                       kacs_context *context)
{
    kacs_heading headings[FIRST_COLUMNS + KACS_COLUMN_KINDS] = {
        {"x", .type = KACS_VALUE_TEXT},
        {"y", .type = KACS_VALUE_TEXT},
        {"distance", .type = KACS_VALUE_REAL}};
    size_t count = FIRST_COLUMNS;
    for (const kacs_column *column = matrix->columns; *column != KACS_COLUMN_END; column++)
        headings[count++] = kacs_column_heading(*column);
    return kacs_cells_open(cells, outlet, headings, count, kacs_matrix_names(matrix), context);
}

static void put_pair(kacs_cells *cells, const kacs_matrix *matrix, size_t x,
                     const kacs_neighbour *y)
{
    kacs_cells_put_name(cells, x);
    kacs_cells_put_name(cells, y->genome);
    kacs_cells_put_real(cells, y->distance, kacs_distance_decimals(matrix));
    const kacs_pair_sites sites = kacs_matrix_pair_sites(matrix, x, y->genome);
    for (const kacs_column *column = matrix->columns; *column != KACS_COLUMN_END; column++) {
        const kacs_heading heading = kacs_column_heading(*column);
        const double entry = kacs_matrix_entry_with(matrix, *column, x, y->genome, sites);
        if (heading.type == KACS_VALUE_INTEGER)
            kacs_cells_put_integer(cells, (uint64_t)entry);
        else
            kacs_cells_put_real(cells, entry, heading.decimals);
    }
    kacs_cells_end_row(cells);
}

static void put_pairs(kacs_cells *cells, kacs_neighbours *neighbours)
{
    cells->context->total = (double)neighbours->lists;
    for (size_t x = 0; x < neighbours->lists; x++) {
        const size_t count = kacs_neighbours_list(neighbours, x);
        for (size_t n = 0; n < count; n++)
            put_pair(cells, neighbours->rows.matrix, x, &neighbours->items[n]);
        if (!kacs_cells_advance(cells))
            return;
    }
}

kacs_status kacs_pairs_tabulate(const kacs_matrix *matrix, const kacs_options *options,
                                kacs_outlet outlet, kacs_error *error)
{
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    if (options->nearest > 0 && matrix->dropped_sites)
        return kacs_fail(
            error, KACS_ERROR_ARGUMENT,
            "the matrix has its distances only, and a ranking needs what each pair covers");
    kacs_neighbours neighbours;
    kacs_cells cells;
    if (kacs_neighbours_init(&neighbours, matrix, kacs_pair_filter_of(options), &context) &&
        open_table(&cells, matrix, outlet, &context)) {
        put_pairs(&cells, &neighbours);
        status = kacs_cells_close(&cells, error);
        kacs_neighbours_warn(&neighbours);
    } else {
        status = kacs_fail_memory(error);
    }
    kacs_neighbours_free(&neighbours);
    return status;
}
