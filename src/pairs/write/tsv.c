#include "pairs/write/tsv.h"

#include "core/writer.h"
#include "pairs/names.h"
#include "pairs/write/neighbours.h"

#include <math.h>

static void put_header(kacs_writer *writer, const kacs_matrix *matrix)
{
    kacs_put_text(writer, "x\ty\tdistance");
    kacs_heading column;
    for (size_t n = 0; (column = kacs_matrix_heading(matrix, n)).name != NULL; n++) {
        kacs_put_char(writer, '\t');
        kacs_put_text(writer, column.name);
    }
    kacs_put_char(writer, '\n');
}

static void put_columns(kacs_writer *writer, const kacs_matrix *matrix, size_t x, size_t y)
{
    kacs_heading column;
    for (size_t n = 0; (column = kacs_matrix_heading(matrix, n)).name != NULL; n++) {
        const double value = matrix->entry(matrix, n, x, y);
        kacs_put_char(writer, '\t');
        if (isnan(value))
            kacs_put_char(writer, '.');
        else if (column.decimals == 0)
            kacs_put_number(writer, (uint64_t)value);
        else
            kacs_put_fixed(writer, value, column.decimals);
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
            kacs_put_distance(writer, y->distance, matrix->counts);
            put_columns(writer, matrix, x, y->genome);
            kacs_put_char(writer, '\n');
        }
        kacs_writer_advance(writer);
    }
}

kacs_status kacs_pairs_write(const kacs_matrix *matrix, kacs_context *context, FILE *stream,
                             kacs_error *error)
{
    const size_t rows = matrix->queries ? matrix->queries : matrix->count;
    kacs_neighbours neighbours;
    kacs_names names = {0};
    kacs_status status = KACS_OK;
    if (kacs_neighbours_init(&neighbours, matrix, &context->options) &&
        kacs_names_of_matrix(&names, matrix, KACS_FORMAT_TSV, &context->options)) {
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
