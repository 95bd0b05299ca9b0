/* Reading a distance matrix in any format, which its first line tells. */
#include "core/name_map.h"
#include "pairs/read/matrix_file.h"

#include <string.h>

static kacs_status parse(kacs_matrix_file *file)
{
    const char *first = kacs_parse_peek(file);
    if (strncasecmp(first, "#NEXUS", strlen("#NEXUS")) == 0)
        return kacs_parse_nexus(file);
    if (strncasecmp(first, "#MEGA", strlen("#MEGA")) == 0)
        return kacs_parse_refuse(file, "this is MEGA's own format, which kacs does not read; "
                                       "export the distances from MEGA as CSV");
    const size_t digits = strspn(first, "0123456789");
    const bool is_phylip = digits > 0 && kacs_parse_ends_line(first + digits);
    if (!kacs_parse_rewind(file))
        return kacs_parse_refuse(file, "the first row is too long to be read");
    return is_phylip ? kacs_parse_phylip(file) : kacs_parse_grid(file);
}

static kacs_status check_names(const kacs_matrix_file *file, kacs_error *error)
{
    const kacs_matrix *matrix = file->matrix;
    kacs_name_map names = {0};
    kacs_status status = KACS_OK;
    for (size_t x = 0; x < matrix->count && status == KACS_OK; x++) {
        const size_t *first = kacs_name_map_add(&names, matrix->names[x], x);
        if (!first)
            status = kacs_fail_memory(error);
        else if (*first != x)
            status = kacs_fail(error, KACS_ERROR_INPUT,
                               "%s: duplicate name '%.200s' in rows %zu and %zu; rename one",
                               kacs_stream_label(file->path), matrix->names[x], *first + 1, x + 1);
    }
    kacs_name_map_free(&names);
    return status;
}

/* A failure to read makes the text seem cut short, and so comes first. */
static kacs_status read_file(kacs_matrix_file *file, kacs_error *error)
{
    kacs_status status = kacs_parse_rewind(file) ? parse(file) : KACS_ERROR_CANCELLED;
    if (status == KACS_OK)
        status = kacs_parse_finish(file);
    kacs_error closing;
    kacs_context_check(file->context, kacs_lines_close(&file->lines, KACS_OK, &closing), &closing);
    if (!kacs_context_running(file->context))
        return kacs_context_finish(file->context, error);
    if (status == KACS_ERROR_INPUT)
        return kacs_fail(error, status, "%s%s", file->fault.message,
                         file->spent ? "; give the matrix as a file instead of a pipe, so that "
                                       "kacs can try other layouts"
                                     : "");
    return status == KACS_OK ? check_names(file, error) : kacs_explain(error, status);
}

kacs_status kacs_matrix_read(const char *path, const kacs_options *options, kacs_matrix **matrix,
                             kacs_error *error)
{
    *matrix = NULL;
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    kacs_matrix_file file = {path, &context, .plain = newlocale(LC_ALL_MASK, "C", (locale_t)0),
                             .matrix = kacs_matrix_create(NULL, (kacs_selection){0}),
                             .lack_advice = "a tree needs every pair"};
    status = file.plain && file.matrix ? read_file(&file, error) : kacs_fail_memory(error);
    if (file.plain)
        freelocale(file.plain);
    if (status != KACS_OK) {
        kacs_matrix_free(file.matrix);
        return status;
    }
    if (file.matrix->replicates > 0)
        kacs_say(&context, KACS_LEVEL_NOTE,
                 "%s: the %d matrices after the first are used as bootstrap replicates",
                 kacs_stream_label(path), file.matrix->replicates);
    *matrix = file.matrix;
    return KACS_OK;
}
