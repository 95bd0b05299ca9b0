#ifndef KACS_FORMAT_PAIRS_H
#define KACS_FORMAT_PAIRS_H

#include "core/monitor.h"

/* Writes a matrix as tab-separated text, one pair a line, and flushes. */
kacs_status kacs_pairs_write(const kacs_matrix *matrix, kacs_monitor *monitor, FILE *stream,
                             kacs_error *error);

#endif
