/* Reads the rows of a matrix one after the other. In a large triangle each value of a column is a
 * cache miss, so a whole matrix is read in blocks of rows. */
#ifndef KACS_PAIRS_WRITE_ROW_READER_H
#define KACS_PAIRS_WRITE_ROW_READER_H

#include "pairs/matrix.h"

typedef struct kacs_row_reader {
    const kacs_matrix *matrix;
    int replicate;  /* of the block in hand, */
    kacs_span xs;   /* its rows, */
    kacs_span ys;   /* and the part of each that is set */
    double *values; /* [x - xs.start][y] */
} kacs_row_reader;

/* False if memory ran out; the reader can then still be freed. */
bool kacs_row_reader_init(kacs_row_reader *reader, const kacs_matrix *matrix);
void kacs_row_reader_free(kacs_row_reader *reader);

/* The row of x, by y. Only the selected pairs among `ys` are set, and they last until the next
 * call. */
const double *kacs_row_reader_read(kacs_row_reader *reader, int replicate, size_t x, kacs_span ys);

#endif
