/* A small table, as a spreadsheet saves it, in memory. */
#ifndef KACS_IO_SHEET_H
#define KACS_IO_SHEET_H

#include "core/error.h"

enum {
    KACS_SHEET_COLUMNS = 16384 /* at most, as in Excel */
};

typedef struct kacs_sheet_row {
    char *text; /* as UTF-8; a quoted cell may have line feeds */
    uint64_t line;
} kacs_sheet_row;

/* It has no comments and no empty rows. */
typedef struct kacs_sheet {
    const char *label;
    kacs_sheet_row *rows;
    size_t count;
    size_t room;
    size_t bytes;

    /* The cells of the row that was last split. */
    char **cells;
    size_t width;
    char *copy;
} kacs_sheet;

/* On failure the sheet can still be freed. */
kacs_status kacs_sheet_read(kacs_sheet *sheet, const char *path, kacs_error *error);
void kacs_sheet_free(kacs_sheet *sheet);

/* Sets the cells. The file does not say which separator it has, so a reader tries each. */
void kacs_sheet_split(kacs_sheet *sheet, size_t row, char separator);

#endif
