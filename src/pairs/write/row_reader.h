/* Reads the rows of a matrix one after the other. In a large triangle each value of a column is a
 * cache miss, so a matrix that has one serves a band of rows at once. */
#ifndef KACS_PAIRS_WRITE_ROW_READER_H
#define KACS_PAIRS_WRITE_ROW_READER_H

#include "pairs/matrix.h"

typedef struct kacs_row_reader {
    const kacs_matrix *matrix;
    kacs_band band;
} kacs_row_reader;

/* False if memory ran out; the reader can then still be freed. */
bool kacs_row_reader_init(kacs_row_reader *reader, const kacs_matrix *matrix);
void kacs_row_reader_free(kacs_row_reader *reader);

/* The row of x, by y. Only the entries of `ys` are set, and they last until the next call. */
const double *kacs_row_reader_read(kacs_row_reader *reader, int replicate, size_t x, kacs_span ys);

#endif
