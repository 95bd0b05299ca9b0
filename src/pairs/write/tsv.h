#ifndef KACS_PAIRS_WRITE_TSV_H
#define KACS_PAIRS_WRITE_TSV_H

#include "pairs/write/neighbours.h"

/* Writes a matrix as tab-separated text, one pair a line, and flushes. */
kacs_status kacs_pairs_write(const kacs_matrix *matrix, kacs_pair_filter filter,
                             kacs_context *context, FILE *stream, kacs_error *error);

#endif
