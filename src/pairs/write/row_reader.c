#include "pairs/write/row_reader.h"

#include "core/memory.h"

enum {
    BAND_ROWS = 16 /* a cache line of counts */
};

bool kacs_row_reader_init(kacs_row_reader *reader, const kacs_matrix *matrix)
{
    const size_t rows = matrix->fill_band ? BAND_ROWS : 1;
    *reader =
        (kacs_row_reader){matrix, {.values = kacs_allocate(rows * matrix->count, sizeof(double))}};
    return reader->band.values != NULL;
}

void kacs_row_reader_free(kacs_row_reader *reader)
{
    free(reader->band.values);
}

static bool holds(kacs_span outer, kacs_span inner)
{
    return outer.start <= inner.start && inner.end <= outer.end;
}

const double *kacs_row_reader_read(kacs_row_reader *reader, int replicate, size_t x, kacs_span ys)
{
    const kacs_matrix *matrix = reader->matrix;
    const int64_t count = (int64_t)matrix->count;
    const int64_t row = (int64_t)x;
    kacs_band *band = &reader->band;
    if (!matrix->fill_band) {
        for (int64_t y = ys.start; y < ys.end; y++)
            band->values[y] = kacs_matrix_value(matrix, replicate, x, (size_t)y);
        return band->values;
    }
    if (band->replicate != replicate || !holds(band->xs, (kacs_span){row, row + 1}) ||
        !holds(band->ys, ys)) {
        /* The rows of a lower triangle grow. */
        *band = (kacs_band){replicate,
                            {row, kacs_min(row + BAND_ROWS, count)},
                            {ys.start, kacs_min(ys.end + BAND_ROWS, count)},
                            band->values};
        matrix->fill_band(matrix, band);
    }
    return band->values + (row - band->xs.start) * count;
}
