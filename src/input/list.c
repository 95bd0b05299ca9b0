/* List files: one path a line, with an optional name after a tab. */
#include "core/context.h"
#include "input/files/rows.h"
#include "input/files/stream.h"
#include "input/files/suffixes.h"
#include "input/input.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool names_sequence(const char *text, size_t length)
{
    return kacs_file_name_of(text, length).kind != KACS_FILE_OTHER;
}

/* For a first field that is no file: its file is in the second, or commas part the fields. */
static bool is_sheet_row(const char *first, const char *second)
{
    const size_t length = strcspn(first, ",;");
    if (first[length])
        return names_sequence(first, length) || names_sequence(first, strlen(first));
    return !names_sequence(first, length) && names_sequence(second, strlen(second)) &&
           access(second, F_OK) == 0;
}

static kacs_status take_fields(kacs_input *input, const kacs_fields *fields, const char *raw_path,
                               const kacs_lines *line, kacs_error *error)
{
    const char *samples = kacs_term_text(&input->context, KACS_TERM_SAMPLES);
    const char *path = access(raw_path, F_OK) == 0 ? raw_path : kacs_field(fields, 0);
    const char *name = kacs_field(fields, 1);
    if (fields->is_open)
        return kacs_line_fail(line, error, "a quote is never closed");
    if (!*path)
        return kacs_line_fail(line, error, "the path is empty");
    if (access(path, F_OK) != 0 && is_sheet_row(path, name))
        return kacs_line_fail(line, error,
                              "this looks like a row of a sample sheet; each line of a list is a "
                              "path, optionally followed by a tab and a name; give a sheet with %s",
                              samples);
    for (size_t f = 2; f < fields->count; f++)
        if (*fields->items[f])
            return kacs_line_fail(line, error,
                                  "more than two columns; expected a path, a tab and a name; give "
                                  "a sample sheet with %s",
                                  samples);
    return kacs_input_add_path(input, path, name, error);
}

/* The file #12.fa is no comment. */
static bool is_comment(const char *text)
{
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%.*s", (int)strcspn(text, "\t"), text);
    return *text == '#' && access(path, F_OK) != 0;
}

static kacs_status take_line(void *data, kacs_lines *line, kacs_error *error)
{
    const char *text = line->text + strspn(line->text, " \t");
    if (*text == '\0' || is_comment(text))
        return KACS_OK;
    if (*text == '>')
        return kacs_line_fail(line, error, "this looks like FASTA, not a list of paths");
    /* The line is text, but a file's name may be any bytes. */
    char *decoded = kacs_table_line(text, strlen(text));
    kacs_fields raw = {0};
    kacs_fields fields = {0};
    kacs_fields_split(&raw, text, '\t');
    kacs_fields_split(&fields, decoded ? decoded : "", '\t');
    const kacs_status status = !decoded || raw.failed || fields.failed
                                   ? kacs_fail_memory(error)
                                   : take_fields(data, &fields, kacs_field(&raw, 0), line, error);
    kacs_fields_free(&raw);
    kacs_fields_free(&fields);
    free(decoded);
    return status;
}

kacs_status kacs_input_add_list(kacs_input *input, const char *path, kacs_error *error)
{
    const size_t before = input->count;
    const kacs_status status = kacs_lines_read(path, "a list of paths", take_line, input, error);
    if (status == KACS_OK && input->count == before)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: the list names no genomes",
                         kacs_stream_label(path));
    return status;
}
