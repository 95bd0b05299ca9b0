/* List files: one path a line, with an optional name after a tab. */
#include "core/error.h"
#include "io/input.h"
#include "io/stream.h"

#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_LINE = 8192,
    MOST_LINES = 4 * KACS_MAX_GENOMES
};

typedef struct list {
    kacs_input *input;
    const char *label;
    uint64_t line;
    bool after_return;
    size_t length;
    char text[LONGEST_LINE + 1];
} list;

static kacs_status fail_line(const list *l, const char *cause, kacs_error *error)
{
    return kacs_fail(error, KACS_ERROR_INPUT, "%s: line %" PRIu64 ": %s", l->label, l->line, cause);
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

/* Cuts off the next tab-separated field, less the spaces around it. */
static char *next_field(char **rest)
{
    char *field = *rest + strspn(*rest, " ");
    char *end = field + strcspn(field, "\t");
    *rest = *end ? end + 1 : end;
    while (end > field && end[-1] == ' ')
        end--;
    *end = '\0';
    return unquote(field, end);
}

static kacs_status end_line(list *l, kacs_error *error)
{
    l->text[l->length] = '\0';
    l->length = 0;
    char *rest = l->text + strspn(l->text, " \t");
    if (*rest == '\0' || *rest == '#')
        return KACS_OK;
    if (*rest == '>')
        return fail_line(l, "this looks like FASTA, not a list of paths", error);
    const char *path = next_field(&rest);
    const char *name = next_field(&rest);
    if (!*path)
        return fail_line(l, "the path is empty", error);
    if (rest[strspn(rest, " \t")])
        return fail_line(l, "more than two columns; expected a path, a tab and a name", error);
    return kacs_input_add_path(l->input, path, name, error);
}

static kacs_status take_block(void *context, const uint8_t *text, size_t size, kacs_error *error)
{
    list *l = context;
    kacs_status status = KACS_OK;
    for (size_t b = 0; b < size && status == KACS_OK; b++) {
        bool second_half = text[b] == '\n' && l->after_return;
        l->after_return = text[b] == '\r';
        if (second_half)
            continue;
        if (text[b] == '\0')
            return fail_line(l, "binary data, not a list of paths", error);
        if (text[b] == '\n' || text[b] == '\r') {
            status = end_line(l, error);
            if (++l->line > MOST_LINES)
                return fail_line(l, "past the limit of 4 million lines", error);
        } else if (l->length == LONGEST_LINE) {
            return fail_line(l, "longer than the limit of 8192 bytes", error);
        } else {
            l->text[l->length++] = (char)text[b];
        }
    }
    return status;
}

kacs_status kacs_input_add_list(kacs_input *input, const char *path, kacs_error *error)
{
    list l = {.input = input, .label = kacs_stream_label(path), .line = 1};
    size_t before = input->count;
    kacs_status status = kacs_stream_read(path, take_block, &l, error);
    if (status == KACS_OK)
        status = end_line(&l, error);
    if (status == KACS_OK && input->count == before)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: the list names no genomes", l.label);
    return status;
}
