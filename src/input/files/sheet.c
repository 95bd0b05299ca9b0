#include "input/files/sheet.h"

#include "core/memory.h"
#include "input/files/fields.h"
#include "input/files/lines.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_BYTES = 256 << 20
};

static bool is_left_out(const char *text)
{
    return *text == '#' ? strchr(" #", text[1]) != NULL : !text[strspn(text, KACS_SEPARATORS "\"")];
}

static size_t count_separators(const char *text)
{
    size_t count = 0;
    for (; (text = strpbrk(text, KACS_SEPARATORS)) != NULL; text++)
        count++;
    return count;
}

/* The separator is not known yet, but under a wrong one the quotes are not regular. */
static bool is_open(kacs_sheet *sheet, const char *text)
{
    for (const char *separator = KACS_SEPARATORS; *separator != ' '; separator++) {
        kacs_fields_split(&sheet->cells, text, *separator);
        if (sheet->cells.is_open)
            return true;
    }
    return false;
}

static bool append_line(kacs_sheet_row *row, const kacs_lines *line)
{
    char *more = kacs_table_line(line->text, line->length);
    const size_t start = row->text ? strlen(row->text) + 1 : 0;
    char *text = more ? realloc(row->text, start + strlen(more) + 1) : NULL;
    if (text) {
        row->text = text;
        stpcpy(start ? stpcpy(text + start - 1, "\n") : text, more);
    }
    free(more);
    return text != NULL;
}

/* A line is a new row, or the rest of the last. */
static kacs_status take_line(kacs_sheet *sheet, const kacs_lines *line, bool *open,
                             kacs_error *error)
{
    sheet->bytes += line->length + sizeof *sheet->rows;
    if (sheet->bytes > MOST_BYTES)
        return kacs_line_fail(line, error, "past the limit of 256 MiB for a sheet");
    if (!*open && is_left_out(line->text))
        return KACS_OK;
    if (!KACS_RESERVE(sheet->rows, sheet->room, sheet->count + 1))
        return kacs_fail_memory(error);
    if (!*open)
        sheet->rows[sheet->count++] = (kacs_sheet_row){NULL, line->number};
    kacs_sheet_row *row = &sheet->rows[sheet->count - 1];
    if (!append_line(row, line))
        return kacs_fail_memory(error);
    const char *text = row->text;
    if (strlen(text) > KACS_SHEET_ROW_BYTES || count_separators(text) >= KACS_SHEET_COLUMNS)
        return kacs_line_fail(
            line, error, "the row from line %" PRIu64 " is past the limit of %d bytes or %d cells",
            row->line, KACS_SHEET_ROW_BYTES, KACS_SHEET_COLUMNS);
    if (strchr(line->text, '"'))
        *open = is_open(sheet, text);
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

kacs_status kacs_sheet_read(kacs_sheet *sheet, const char *path, kacs_error *error)
{
    *sheet = (kacs_sheet){.label = kacs_stream_label(path)};
    kacs_lines lines = {.label = sheet->label};
    kacs_status status = kacs_stream_open(path, &lines.stream, error);
    if (status == KACS_OK)
        status = read_rows(sheet, &lines, error);
    return kacs_lines_close(&lines, status, error);
}

kacs_status kacs_sheet_close(kacs_sheet *sheet, kacs_status status, kacs_error *error)
{
    for (size_t r = 0; r < sheet->count; r++)
        free(sheet->rows[r].text);
    free(sheet->rows);
    kacs_fields_free(&sheet->cells);
    return sheet->cells.failed ? kacs_fail_memory(error) : status;
}

const kacs_fields *kacs_sheet_split(kacs_sheet *sheet, size_t row)
{
    kacs_fields_split(&sheet->cells, sheet->rows[row].text, sheet->separator);
    return &sheet->cells;
}

/* A wrong separator cuts through quoted cells, so a row with regular quotes counts for more. */
bool kacs_sheet_find_separator(kacs_sheet *sheet, kacs_row_score_fn *score, const void *data)
{
    size_t most = 0;
    char best = 0;
    for (const char *separator = KACS_SEPARATORS; *separator; separator++) {
        sheet->separator = *separator;
        size_t sum = 0;
        for (size_t r = 0; r < sheet->count && (*separator != ' ' || !best); r++) {
            const kacs_fields *cells = kacs_sheet_split(sheet, r);
            sum += score(data, cells) * (cells->is_regular ? 2 : 1);
        }
        if (sum > most) {
            most = sum;
            best = *separator;
        }
    }
    sheet->separator = best;
    return best != 0;
}
