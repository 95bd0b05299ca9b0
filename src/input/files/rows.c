#include "input/files/rows.h"

#include "core/memory.h"

#include <csv.h>
#include <inttypes.h>
#include <string.h>
#include <uniconv.h>
#include <unistr.h>

enum {
    MOST_SKIPPED = 1 << 22, /* lines between two rows; Excel may save a million empty ones */
    LONGEST_OPEN = 1 << 16  /* bytes of a row that goes on in the next line */
};

typedef struct splitter {
    kacs_fields *fields;
    char separator;
} splitter;

/* The text has room for the whole row, so the fields never move. */
static void take_field(void *bytes, size_t size, void *data)
{
    splitter *s = data;
    kacs_fields *fields = s->fields;
    if (!bytes && s->separator == ' ')
        return;
    fields->has_spare = !bytes;
    fields->failed |= !KACS_RESERVE(fields->items, fields->item_room, fields->count + 1);
    if (fields->failed)
        return;
    if (size > 0 && fields->filled++ == 0)
        fields->first_filled = fields->count;
    char *field = fields->items[fields->count++] = fields->text + fields->text_size;
    *(char *)mempcpy(field, bytes ? bytes : "", size) = '\0';
    fields->text_size += size + 1;
}

/* Returns whether libcsv took every byte. `quote` is 0 for a row in which none is special. */
static bool parse(kacs_fields *fields, const char *row, char separator, char quote)
{
    splitter s = {fields, separator};
    struct csv_parser parser;
    (void)csv_init(&parser,
                   CSV_STRICT_FINI | CSV_EMPTY_IS_NULL | (fields->is_regular ? CSV_STRICT : 0));
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_quote(&parser, (unsigned char)quote);
    fields->count = fields->filled = fields->first_filled = fields->text_size = 0;
    fields->has_spare = false;
    while (*row && !csv_error(&parser)) {
        const size_t size = separator == ' ' ? strcspn(row, "\t") : strlen(row);
        (void)csv_parse(&parser, size ? row : " ", size ? size : 1, take_field, NULL, &s);
        row += size ? size : 1;
    }
    const bool whole = !csv_error(&parser);
    fields->failed |= csv_error(&parser) > CSV_EPARSE;
    fields->is_open = whole && csv_fini(&parser, take_field, NULL, &s) != 0;
    fields->count -= fields->has_spare && fields->count > 0;
    csv_free(&parser);
    return whole;
}

/* People type a quote where programs would not, as in 5" or "Big" Lake. It is then text. */
void kacs_fields_split(kacs_fields *fields, const char *row, char separator)
{
    fields->failed |= !KACS_RESERVE(fields->text, fields->text_room, strlen(row) + 2);
    fields->is_regular = true;
    fields->is_regular = parse(fields, row, separator, '"');
    if (!fields->is_regular && parse(fields, row, separator, '"') && fields->is_open)
        parse(fields, row, separator, '\0');
    if (fields->failed)
        fields->count = fields->filled = 0;
}

void kacs_fields_free(kacs_fields *fields)
{
    free(fields->items);
    free(fields->text);
}

bool kacs_field_is_empty(const char *field)
{
    return !*field || strcmp(field, "NA") == 0 || strcmp(field, "-") == 0;
}

char *kacs_table_line(const char *line, size_t length)
{
    char *copy = kacs_copy_text(line, length);
    if (!copy || !u8_check((const uint8_t *)copy, length))
        return copy;
    uint8_t *converted = u8_strconv_from_encoding(copy, "CP1252", iconveh_question_mark);
    free(copy);
    return (char *)converted;
}

kacs_status kacs_rows_open(kacs_lines *lines, const char *path, kacs_context *context,
                           kacs_error *error)
{
    kacs_status status = kacs_lines_open(lines, path, context, error);
    if (status == KACS_OK)
        status = kacs_lines_fill(lines, error);
    if (status == KACS_OK && lines->rest_size >= 4 &&
        (memcmp(lines->rest, "PK\3\4", 4) == 0 || memcmp(lines->rest, "\xd0\xcf\x11\xe0", 4) == 0))
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like an Excel or LibreOffice workbook; save it as CSV",
                         lines->label);
    return status;
}

static bool is_skipped(const char *line, bool has_comments)
{
    return *line == '#' ? has_comments && strchr(" #", line[1])
                        : !line[strspn(line, KACS_SEPARATORS "\"")];
}

/* Whether a row ends within a quoted field. The separator is not known yet, but under a wrong one
 * the quotes are not regular. */
static bool is_open(const char *row, kacs_fields *fields)
{
    size_t quotes = 0;
    for (const char *quote = row; (quote = strchr(quote, '"')) != NULL; quote++)
        quotes++;
    for (const char *separator = KACS_SEPARATORS; quotes % 2 && *separator != ' '; separator++) {
        kacs_fields_split(fields, row, *separator);
        if (fields->is_open)
            return true;
    }
    return false;
}

static bool append_line(kacs_text_row *row, const kacs_lines *lines)
{
    char *more = kacs_table_line(lines->text, lines->length);
    const size_t length = strlen(row->text);
    char *text = more ? realloc(row->text, length + strlen(more) + 2) : NULL;
    if (text) {
        row->text = text;
        stpcpy(stpcpy(text + length, "\n"), more);
    }
    free(more);
    return text != NULL;
}

/* Adds the lines over which a quoted field runs. */
static kacs_status complete_row(kacs_text_row *row, kacs_lines *lines,
                                const kacs_row_format *format, kacs_error *error)
{
    kacs_fields fields = {0};
    kacs_status status = KACS_OK;
    bool open = is_open(row->text, &fields);
    while (open &&
           (status = kacs_lines_next(lines, format->longest, format->kind, error)) == KACS_OK &&
           !lines->ended && strlen(row->text) <= LONGEST_OPEN) {
        fields.failed |= !append_line(row, lines);
        if (strchr(lines->text, '"'))
            open = is_open(row->text, &fields);
    }
    kacs_fields_free(&fields);
    if (fields.failed)
        return kacs_fail_memory(error);
    if (status == KACS_OK && open)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: line %" PRIu64 ": a quote is never closed; the file may be cut short",
                         lines->label, row->line);
    return status;
}

kacs_status kacs_rows_next(kacs_text_row *row, kacs_lines *lines, const kacs_row_format *format,
                           kacs_error *error)
{
    const uint64_t last = lines->number;
    row->text = NULL;
    do {
        const kacs_status status = kacs_lines_next(lines, format->longest, format->kind, error);
        if (status != KACS_OK || lines->ended)
            return status;
        if (lines->number - last > MOST_SKIPPED)
            return kacs_line_fail(
                lines, error,
                "over 4 million consecutive lines have no data; check that this is the right file");
    } while (is_skipped(lines->text, format->has_comments));
    *row = (kacs_text_row){kacs_table_line(lines->text, lines->length), lines->number};
    return row->text ? complete_row(row, lines, format, error) : kacs_fail_memory(error);
}
