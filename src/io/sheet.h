/* A small table, as a spreadsheet saves it, in memory. */
#ifndef KACS_IO_SHEET_H
#define KACS_IO_SHEET_H

#include "core/error.h"

enum {
    KACS_SHEET_COLUMNS = 16384, /* at most, as in Excel */
    KACS_SHEET_ROW_BYTES = 1 << 16
};

/* Which rows that begin with '#' are comments. */
typedef enum kacs_comments {
    KACS_COMMENTS_ALL,
    KACS_COMMENTS_SPACED /* not those where a word follows at once, as in the heading #SampleID */
} kacs_comments;

typedef struct kacs_sheet_row {
    char *text; /* as UTF-8; a quoted cell may have line feeds */
    uint64_t line;
} kacs_sheet_row;

/* It has no empty rows, and no comments. */
typedef struct kacs_sheet {
    const char *label;
    kacs_comments comments;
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
kacs_status kacs_sheet_read(kacs_sheet *sheet, const char *path, kacs_comments comments,
                            kacs_error *error);
void kacs_sheet_free(kacs_sheet *sheet);

/* Sets the cells. */
void kacs_sheet_split(kacs_sheet *sheet, size_t row, char separator);

/* The file does not say which separator it has. This is the one under which most rows fit, with
 * spaces as the last resort; or 0 if none does. `fits` judges the row that is then split. */
char kacs_sheet_find_separator(kacs_sheet *sheet, bool (*fits)(const void *context),
                               const void *context);

#endif
