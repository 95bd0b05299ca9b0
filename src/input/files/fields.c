#include "input/files/fields.h"

#include "core/memory.h"

#include <csv.h>
#include <string.h>
#include <uniconv.h>
#include <unistr.h>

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
    fields->count = fields->text_size = 0;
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
        fields->count = 0;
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
