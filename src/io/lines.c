#include "io/lines.h"

#include "io/stream.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_LINES = 4 * KACS_MAX_GENOMES
};

typedef struct splitter {
    const char *kind;
    kacs_line_fn *take;
    void *context;
    bool after_return;
    size_t length;
    kacs_line line;
} splitter;

kacs_status kacs_line_fail(const kacs_line *line, kacs_error *error, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return kacs_fail(error, KACS_ERROR_INPUT, "%s: line %" PRIu64 ": %s", line->label, line->number,
                     cause);
}

/* R and spreadsheets put a field between quotes, and double those within it. */
static char *unquote(char *field, const char *end)
{
    if (end - field < 2 || *field != '"' || end[-1] != '"')
        return field;
    char *out = field;
    for (const char *in = field + 1; in < end - 1; in += *in == '"' && in[1] == '"' ? 2 : 1)
        *out++ = *in;
    *out = '\0';
    return field;
}

char *kacs_line_field(char **rest)
{
    char *field = *rest + strspn(*rest, " ");
    char *end = field + strcspn(field, "\t");
    *rest = *end ? end + 1 : end;
    while (end > field && end[-1] == ' ')
        end--;
    *end = '\0';
    return unquote(field, end);
}

static kacs_status end_line(splitter *s, kacs_error *error)
{
    s->line.text[s->length] = '\0';
    s->length = 0;
    return s->take(s->context, &s->line, error);
}

static kacs_status take_block(void *context, const uint8_t *text, size_t size, kacs_error *error)
{
    splitter *s = context;
    kacs_status status = KACS_OK;
    for (size_t b = 0; b < size && status == KACS_OK; b++) {
        bool second_half = text[b] == '\n' && s->after_return;
        s->after_return = text[b] == '\r';
        if (second_half)
            continue;
        if (text[b] == '\0')
            return kacs_line_fail(&s->line, error, "binary data, not %s", s->kind);
        if (text[b] == '\n' || text[b] == '\r') {
            status = end_line(s, error);
            if (++s->line.number > MOST_LINES)
                return kacs_line_fail(&s->line, error, "past the limit of 4 million lines");
        } else if (s->length == KACS_LONGEST_LINE) {
            return kacs_line_fail(&s->line, error, "longer than the limit of 8192 bytes");
        } else {
            s->line.text[s->length++] = (char)text[b];
        }
    }
    return status;
}

kacs_status kacs_lines_read(const char *path, const char *kind, kacs_line_fn *take, void *context,
                            kacs_error *error)
{
    splitter s = {kind, take, context, .line = {.label = kacs_stream_label(path), .number = 1}};
    const kacs_status status = kacs_stream_read(path, take_block, &s, error);
    return status == KACS_OK ? end_line(&s, error) : status;
}
