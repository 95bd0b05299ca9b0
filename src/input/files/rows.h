/* The rows of a table and their fields, as spreadsheets, R and people write them. Sample sheets,
 * metadata and matrices are all read with this. libcsv splits the fields. */
#ifndef KACS_INPUT_FILES_ROWS_H
#define KACS_INPUT_FILES_ROWS_H

#include "input/files/lines.h"

/* What may part fields, in the order in which to try them. The space stands for any run of spaces
 * and tabs. */
#define KACS_SEPARATORS "\t;, "

typedef struct kacs_text_row {
    char *text;    /* as UTF-8, and the caller's to free; a quoted field may have line feeds */
    uint64_t line; /* on which it begins */
} kacs_text_row;

typedef struct kacs_row_format {
    const char *kind;  /* what the file should be, such as "a sheet" */
    size_t longest;    /* line, in bytes */
    bool has_comments; /* they begin with "# " or "##", unlike the heading #ID or the sample #12 */
} kacs_row_format;

/* As kacs_lines_open, but refuses a spreadsheet's own file. */
kacs_status kacs_rows_open(kacs_lines *lines, const char *path, kacs_context *context,
                           kacs_error *error);

/* Takes the next row that is neither empty nor a comment. The text is NULL at the end. */
kacs_status kacs_rows_next(kacs_text_row *row, kacs_lines *lines, const kacs_row_format *format,
                           kacs_error *error);

/* It starts as zeros, and serves one row after the other. */
typedef struct kacs_fields {
    char **items; /* without the blanks and quotes around them */
    size_t count;
    size_t filled;       /* those that have any text, */
    size_t first_filled; /* and the first of them */
    bool has_spare;      /* a separator follows the last one */
    bool is_regular;     /* quotes stand only around whole fields, as RFC 4180 has them */
    bool is_open;        /* the row ends within a quoted field, which goes on in the next line */
    bool failed; /* memory ran out for this row or an earlier one; there are then no fields */

    size_t item_room;
    char *text;
    size_t text_size;
    size_t text_room;
} kacs_fields;

void kacs_fields_split(kacs_fields *fields, const char *row, char separator);
void kacs_fields_free(kacs_fields *fields);

/* A field, or an empty one past the last. */
static inline const char *kacs_field(const kacs_fields *fields, size_t number)
{
    return number < fields->count ? fields->items[number] : "";
}

/* R writes NA for an empty field, and people a dash. */
bool kacs_field_is_empty(const char *field);

/* A line of a table as UTF-8, which the caller frees; NULL if memory ran out. A line that is not
 * UTF-8 is Windows-1252, in which Excel saves plain CSV. */
char *kacs_table_line(const char *line, size_t length);

#endif
