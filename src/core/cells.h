/* A table, given cell by cell. It becomes tab-separated text or a kacs_data_frame, so that the
 * columns of each kind of table are described once for both. */
#ifndef KACS_CORE_CELLS_H
#define KACS_CORE_CELLS_H

#include "core/writer.h"

/* Where a table goes: one of the two. A frame starts as zeros, and must be freed even on failure.
 */
typedef struct kacs_outlet {
    FILE *stream;
    kacs_data_frame *frame;
} kacs_outlet;

typedef struct kacs_heading {
    const char *name; /* a constant */
    kacs_value_type type;
    int decimals; /* with which a real number is usually written */
} kacs_heading;

typedef struct kacs_cells {
    kacs_context *context;
    kacs_data_frame *frame; /* NULL for text */
    size_t column;          /* of the next cell */
    size_t row_room;
    size_t text_room;
    kacs_names names; /* as text has them */
    kacs_writer writer;
} kacs_cells;

/* Begins a table whose cells may hold the given names. If it fails the context has stopped, and the
 * table must not be closed. */
bool kacs_cells_open(kacs_cells *cells, kacs_outlet outlet, const kacs_heading *headings,
                     size_t columns, kacs_name_list names, kacs_context *context);
kacs_status kacs_cells_close(kacs_cells *cells, kacs_error *error);

/* One of those names, by its number. */
void kacs_cells_put_name(kacs_cells *cells, size_t number);

/* NULL and NaN give an empty cell, which a column of integers never has. */
void kacs_cells_put_text(kacs_cells *cells, const char *text);
void kacs_cells_put_integer(kacs_cells *cells, uint64_t value);
void kacs_cells_put_real(kacs_cells *cells, double value, int decimals);

void kacs_cells_end_row(kacs_cells *cells);

/* Reports one unit of the context's work, and returns whether to go on. */
bool kacs_cells_advance(kacs_cells *cells);

void kacs_data_frame_free(kacs_data_frame *frame);

#endif
