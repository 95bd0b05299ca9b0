/* A small table, as a spreadsheet saves it, in memory. */
#ifndef KACS_INPUT_FILES_SHEET_H
#define KACS_INPUT_FILES_SHEET_H

#include "input/files/rows.h"

enum {
    KACS_SHEET_COLUMNS = 16384, /* at most, as in Excel */
    KACS_SHEET_ROW_BYTES = 1 << 16
};

/* It has no empty rows, and no comments. */
typedef struct kacs_sheet {
    const char *label;
    kacs_text_row *rows;
    size_t count;
    size_t room;
    char separator;
    kacs_fields cells; /* of the row that was last split */
} kacs_sheet;

/* On failure the sheet can still be closed. */
kacs_status kacs_sheet_read(kacs_sheet *sheet, const char *path, kacs_error *error);

/* Frees the sheet, and passes on `status` unless memory ran out for some row's cells. */
kacs_status kacs_sheet_close(kacs_sheet *sheet, kacs_status status, kacs_error *error);

/* Sets the cells, and returns them. */
const kacs_fields *kacs_sheet_split(kacs_sheet *sheet, size_t row);

/* How much a row's cells look like those that the caller expects; 0 if not at all. */
typedef size_t kacs_row_score_fn(const void *data, const kacs_fields *cells);

/* The file does not say which separator it has. This sets the one under which its rows score most,
 * with spaces as the last resort. False if no row scores. */
bool kacs_sheet_find_separator(kacs_sheet *sheet, kacs_row_score_fn *score, const void *data);

/* What a heading says of its column, from the least like names to the most. */
typedef enum kacs_heading_kind {
    KACS_HEADS_OTHER,
    KACS_HEADS_SOURCE, /* one patient may have several samples */
    KACS_HEADS_STRAIN, /* which may be a sample's name, or its type */
    KACS_HEADS_ISOLATE,
    KACS_HEADS_SAMPLE
} kacs_heading_kind;

/* "Sample ID" heads names, and "sample date" and "sample1" do not. */
kacs_heading_kind kacs_heading_kind_of(const char *cell);

#endif
