/* A small table, as a spreadsheet saves it, in memory. */
#ifndef KACS_INPUT_FILES_SHEET_H
#define KACS_INPUT_FILES_SHEET_H

#include "core/error.h"
#include "input/files/fields.h"

enum {
    KACS_SHEET_COLUMNS = 16384, /* at most, as in Excel */
    KACS_SHEET_ROW_BYTES = 1 << 16
};

typedef struct kacs_sheet_row {
    char *text; /* as UTF-8; a quoted cell may have line feeds */
    uint64_t line;
} kacs_sheet_row;

/* It has no empty rows, and no comments that begin with "# " or "##". Any other row with a '#' in
 * front stays, since it may be the heading #SampleID or the sample #12. */
typedef struct kacs_sheet {
    const char *label;
    kacs_sheet_row *rows;
    size_t count;
    size_t room;
    size_t bytes;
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

#endif
