#include "io/sheet.h"

#include "core/memory.h"
#include "io/cells.h"
#include "io/lines.h"
#include "io/unicode.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_BYTES = 256 << 20
};

static bool is_left_out(const kacs_sheet *sheet, const char *text)
{
    if (*text == '#')
        return sheet->comments == KACS_COMMENTS_ALL || strchr(" #", text[1]);
    return !text[strspn(text, KACS_SEPARATORS "\"")];
}

static size_t count_separators(const char *text)
{
    size_t count = 0;
    for (; (text = strpbrk(text, KACS_SEPARATORS)) != NULL; text++)
        count++;
    return count;
}

/* A line is a new row, or the rest of the last. */
static kacs_status take_line(kacs_sheet *sheet, const kacs_lines *line, bool *open,
                             kacs_error *error)
{
    sheet->bytes += line->length + sizeof *sheet->rows;
    if (sheet->bytes > MOST_BYTES)
        return kacs_line_fail(line, error, "past the limit of 256 MiB for a sheet");
    if (!*open && is_left_out(sheet, line->text))
        return KACS_OK;
    if (!KACS_RESERVE(sheet->rows, sheet->room, sheet->count + 1))
        return kacs_fail_memory(error);
    if (!*open)
        sheet->rows[sheet->count++] = (kacs_sheet_row){NULL, line->number};
    kacs_sheet_row *row = &sheet->rows[sheet->count - 1];
    const size_t start = *open ? strlen(row->text) + 1 : 0;
    char *text = realloc(row->text, start + KACS_WINDOWS_GROWTH * line->length + 1);
    if (!text)
        return kacs_fail_memory(error);
    row->text = text;
    if (*open)
        text[start - 1] = '\n';
    kacs_unicode_from_windows(line->text, text + start);
    if (strlen(text) > KACS_SHEET_ROW_BYTES || count_separators(text) >= KACS_SHEET_COLUMNS)
        return kacs_line_fail(
            line, error, "the row from line %" PRIu64 " is past the limit of %d bytes or %d cells",
            row->line, KACS_SHEET_ROW_BYTES, KACS_SHEET_COLUMNS);
    *open = kacs_row_is_open(text);
    return KACS_OK;
}

static kacs_status read_rows(kacs_sheet *sheet, kacs_lines *lines, kacs_error *error)
{
    kacs_status status = kacs_lines_fill(lines, error);
    if (status == KACS_OK && lines->rest_size >= 4 &&
        (memcmp(lines->rest, "PK\3\4", 4) == 0 || memcmp(lines->rest, "\xd0\xcf\x11\xe0", 4) == 0))
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like a workbook of Excel or LibreOffice; save it as CSV",
                         sheet->label);
    bool open = false;
    while (status == KACS_OK &&
           (status = kacs_lines_next(lines, KACS_SHEET_ROW_BYTES, "a sheet", error)) == KACS_OK &&
           !lines->ended)
        status = take_line(sheet, lines, &open, error);
    if (status == KACS_OK && open)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: line %" PRIu64 ": a quote is never closed; the file may be cut short",
                         sheet->label, sheet->rows[sheet->count - 1].line);
    return status;
}

kacs_status kacs_sheet_read(kacs_sheet *sheet, const char *path, kacs_comments comments,
                            kacs_error *error)
{
    *sheet = (kacs_sheet){kacs_stream_label(path), comments,
                          .cells = kacs_allocate(KACS_SHEET_COLUMNS, sizeof *sheet->cells),
                          .copy = malloc(KACS_SHEET_ROW_BYTES + 1)};
    kacs_lines lines = {.label = sheet->label};
    kacs_status status = sheet->cells && sheet->copy ? kacs_stream_open(path, &lines.stream, error)
                                                     : kacs_fail_memory(error);
    if (status == KACS_OK)
        status = read_rows(sheet, &lines, error);
    return kacs_lines_close(&lines, status, error);
}

void kacs_sheet_free(kacs_sheet *sheet)
{
    for (size_t r = 0; r < sheet->count; r++)
        free(sheet->rows[r].text);
    free(sheet->rows);
    free(sheet->cells);
    free(sheet->copy);
}

void kacs_sheet_split(kacs_sheet *sheet, size_t row, char separator)
{
    char *rest = sheet->copy;
    stpcpy(rest, sheet->rows[row].text);
    for (sheet->width = 0; *rest;)
        sheet->cells[sheet->width++] = kacs_cell_next(&rest, separator);
}

char kacs_sheet_find_separator(kacs_sheet *sheet, bool (*fits)(const void *context),
                               const void *context)
{
    size_t most = 0;
    char best = 0;
    for (const char *separator = KACS_SEPARATORS; *separator; separator++) {
        size_t rows = 0;
        for (size_t r = 0; r < sheet->count && (*separator != ' ' || !best); r++) {
            kacs_sheet_split(sheet, r, *separator);
            rows += fits(context);
        }
        if (rows > most) {
            most = rows;
            best = *separator;
        }
    }
    return best;
}
