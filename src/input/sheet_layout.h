/* Where a sample sheet has its names and its files. */
#ifndef KACS_INPUT_SHEET_LAYOUT_H
#define KACS_INPUT_SHEET_LAYOUT_H

#include "core/context.h"
#include "input/files/sheet.h"

#include <limits.h>

/* It starts as zeros but for the first two. */
typedef struct kacs_sheet_layout {
    kacs_sheet sheet;
    const char *folder; /* of the sheet, or empty */
    bool beside;        /* paths count from there, and not from the working folder */
    size_t first;       /* the row of the first sample */
    size_t name_column;
    bool has_files[KACS_SHEET_COLUMNS];
} kacs_sheet_layout;

/* Fills in the rest, and says in a note what it has passed over. */
kacs_status kacs_sheet_layout_find(kacs_sheet_layout *layout, const kacs_context *context,
                                   kacs_error *error);

/* Whether the row is a comment. That of the sample #12 is none. It is left split. */
bool kacs_sheet_is_comment(kacs_sheet_layout *layout, size_t row);

/* The paths of one cell, which may have several with commas or semicolons between them. */
typedef struct kacs_cell_paths {
    const char *rest;
    const char *separators;
    char path[PATH_MAX];
} kacs_cell_paths;

void kacs_cell_paths_begin(kacs_cell_paths *paths, const kacs_sheet_layout *layout,
                           const char *cell);

/* Sets the next path; false after the last. */
bool kacs_cell_paths_next(kacs_cell_paths *paths);

#endif
