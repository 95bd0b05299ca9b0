/* The cells of a row, as spreadsheets and R write them. */
#ifndef KACS_IO_CELLS_H
#define KACS_IO_CELLS_H

#include <stdbool.h>

/* What may part cells, in the order in which to try them. Spaces part them in runs. */
#define KACS_SEPARATORS "\t;, "

/* Cuts the next cell off a row, less the spaces and quotes around it. Past the last, the rest is
 * empty and so are the cells. */
char *kacs_cell_next(char **rest, char separator);

/* R writes NA for an empty cell, and people a dash. */
bool kacs_cell_is_empty(const char *cell);

/* Whether a row stops within a quoted cell, which then goes on in the next line. */
bool kacs_row_is_open(const char *row);

#endif
