#include "pairs/write/row_reader.h"

#include "core/memory.h"

#include <stdlib.h>

enum {
    BLOCK_ROWS = 16 /* a cache line of counts */
};

bool kacs_row_reader_init(kacs_row_reader *reader, const kacs_matrix *matrix)
{
    const size_t rows = kacs_matrix_is_whole(matrix) ? BLOCK_ROWS : 1;
    *reader =
        (kacs_row_reader){matrix, .values = kacs_allocate(rows * matrix->count, sizeof(double))};
    return reader->values != NULL;
}

void kacs_row_reader_free(kacs_row_reader *reader)
{
    free(reader->values);
}

static bool holds(kacs_span outer, kacs_span inner)
{
    return outer.start <= inner.start && inner.end <= outer.end;
}

static void fill_block(const kacs_row_reader *r)
{
    const kacs_matrix *matrix = r->matrix;
    const size_t offset = kacs_matrix_offset(matrix, r->replicate);
    for (size_t y = (size_t)r->ys.start; y < (size_t)r->ys.end; y++) {
        double *out = r->values + y;
        for (size_t x = (size_t)r->xs.start; x < (size_t)r->xs.end; x++, out += matrix->count)
            *out = x == y ? 0 : kacs_matrix_at(matrix, offset + kacs_triangle_cell(x, y));
    }
}

const double *kacs_row_reader_read(kacs_row_reader *reader, int replicate, size_t x, kacs_span ys)
{
    const kacs_matrix *matrix = reader->matrix;
    const int64_t count = (int64_t)matrix->count;
    const int64_t row = (int64_t)x;
    if (!kacs_matrix_is_whole(matrix)) {
        const kacs_partners some = kacs_partners_between(kacs_selection_row(&matrix->selection, x),
                                                         (size_t)ys.start, (size_t)ys.end);
        for (size_t n = some.first; n < some.end; n++)
            reader->values[kacs_partner(some, n)] =
                kacs_matrix_value(matrix, replicate, x, kacs_partner(some, n));
        return reader->values;
    }
    if (reader->replicate != replicate || !holds(reader->xs, (kacs_span){row, row + 1}) ||
        !holds(reader->ys, ys)) {
        reader->replicate = replicate;
        reader->xs = (kacs_span){row, kacs_min(row + BLOCK_ROWS, count)};
        reader->ys = (kacs_span){
            ys.start, kacs_min(ys.end + BLOCK_ROWS, count)}; /* the rows of a lower triangle grow */
        fill_block(reader);
    }
    return reader->values + (row - reader->xs.start) * count;
}
