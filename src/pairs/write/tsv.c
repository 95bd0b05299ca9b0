#include "pairs/write/tsv.h"

#include "core/writer.h"

#include "pairs/columns.h"

#include <math.h>

static void put_header(kacs_writer *writer, const kacs_matrix *matrix)
{
    kacs_put_text(writer, "x\ty\tdistance");
    for (const kacs_column *column = matrix->columns; *column != KACS_COLUMN_END; column++) {
        kacs_put_char(writer, '\t');
        kacs_put_text(writer, kacs_column_heading(*column).name);
    }
    kacs_put_char(writer, '\n');
}

static void put_columns(kacs_writer *writer, const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_pair_sites sites = kacs_matrix_pair_sites(matrix, x, y);
    for (const kacs_column *column = matrix->columns; *column != KACS_COLUMN_END; column++) {
        kacs_put_char(writer, '\t');
        kacs_put_value(writer, kacs_matrix_entry_with(matrix, *column, x, y, sites),
                       kacs_column_heading(*column).decimals);
    }
}

static void put_rows(kacs_writer *writer, kacs_neighbours *neighbours, const kacs_names *names,
                     size_t rows)
{
    const kacs_matrix *matrix = neighbours->rows.matrix;
    for (size_t x = 0; x < rows && !writer->failure; x++) {
        const size_t count = kacs_neighbours_list(neighbours, x);
        for (const kacs_neighbour *y = neighbours->items; y < neighbours->items + count; y++) {
            kacs_put_field(writer, names->items[x]);
            kacs_put_field(writer, names->items[y->genome]);
            kacs_put_value(writer, y->distance, kacs_distance_decimals(matrix));
            put_columns(writer, matrix, x, y->genome);
            kacs_put_char(writer, '\n');
        }
        kacs_writer_advance(writer);
    }
}

kacs_status kacs_pairs_write(const kacs_matrix *matrix, kacs_pair_filter filter,
                             kacs_context *context, FILE *stream, kacs_error *error)
{
    const size_t rows = matrix->selection.queries ? matrix->selection.queries : matrix->count;
    kacs_neighbours neighbours;
    kacs_names names = {0};
    kacs_status status = KACS_OK;
    if (kacs_neighbours_init(&neighbours, matrix, filter, context) &&
        kacs_names_format(&names, kacs_matrix_names(matrix), KACS_FORMAT_TSV, context)) {
        kacs_writer writer;
        kacs_writer_open(&writer, stream);
        kacs_writer_watch(&writer, context, (double)rows);
        put_header(&writer, matrix);
        put_rows(&writer, &neighbours, &names, rows);
        status = kacs_writer_close(&writer, error);
        kacs_neighbours_warn(&neighbours);
    } else {
        status = kacs_fail_memory(error);
    }
    kacs_names_free(&names);
    kacs_neighbours_free(&neighbours);
    return status;
}
