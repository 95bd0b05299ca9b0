/* List files: one path a line, with an optional name after a tab. */
#include "core/options.h"
#include "gather/input.h"
#include "io/cells.h"
#include "io/lines.h"
#include "io/stream.h"
#include "io/suffixes.h"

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

static kacs_status take_line(void *context, kacs_lines *line, kacs_error *error)
{
    kacs_input *input = context;
    const char *samples = kacs_term_text(&input->options, KACS_TERM_SAMPLES);
    char *rest = line->text + strspn(line->text, " \t");
    if (*rest == '\0' || *rest == '#')
        return KACS_OK;
    if (*rest == '>')
        return kacs_line_fail(line, error, "this looks like FASTA, not a list of paths");
    const char *path = kacs_cell_next(&rest, '\t');
    const char *name = kacs_cell_next(&rest, '\t');
    if (!*path)
        return kacs_line_fail(line, error, "the path is empty");
    if (access(path, F_OK) != 0 && is_sheet_row(path, name))
        return kacs_line_fail(line, error,
                              "this looks like a row of a sample sheet; a list has a path first, "
                              "and then perhaps a tab and a name; give a sheet with %s",
                              samples);
    if (rest[strspn(rest, " \t")])
        return kacs_line_fail(
            line, error,
            "more than two columns; expected a path, a tab and a name; give a sample sheet with %s",
            samples);
    return kacs_input_add_path(input, path, name, error);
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
