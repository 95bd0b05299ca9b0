/* Sample sheets: a name and its files on each row. A row that cannot be a sample becomes a source
 * with a fault, so none goes missing unsaid. */
#include "core/memory.h"
#include "core/name_map.h"
#include "input/files/suffixes.h"
#include "input/input.h"
#include "input/sheet_layout.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

typedef struct sample_sheet {
    kacs_input *input;
    const char *path;
    kacs_sheet_layout layout;
} sample_sheet;

static kacs_status add_file(const sample_sheet *s, const char *name, const char *file, size_t first,
                            kacs_error *error)
{
    kacs_input *input = s->input;
    char *path = kacs_join_path(s->layout.beside && *file != '/' ? s->layout.folder : "", file);
    const kacs_status status =
        path ? kacs_input_add_file(input, path, name, error) : kacs_fail_memory(error);
    free(path);
    if (status == KACS_OK) {
        kacs_input_last(input)->division = KACS_DIVISION_WHOLE;
        kacs_input_last(input)->continues = input->count > first + 1;
    }
    return status;
}

static bool have_one_stem(const char *first, const char *second)
{
    const size_t stem = kacs_file_name_of(first, strlen(first)).stem;
    return stem == kacs_file_name_of(second, strlen(second)).stem &&
           memcmp(first, second, stem) == 0;
}

static bool are_one_file(const char *first, const char *second)
{
    struct stat a;
    struct stat b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/* What is wrong with the sources from `first` on as one sample, or NULL. */
static const char *find_fault(const kacs_input *input, size_t first)
{
    for (size_t n = first; n < input->count; n++) {
        const char *path = input->sources[n].location.path;
        for (const kacs_source *s = input->sources + first; s < input->sources + n; s++)
            if (have_one_stem(s->location.path, path) || are_one_file(s->location.path, path))
                return "lists the same file twice, or in two formats";
    }
    return input->count > first ? NULL : "has no file";
}

static kacs_status add_row(sample_sheet *s, size_t row, kacs_error *error)
{
    kacs_sheet_layout *layout = &s->layout;
    const kacs_fields *cells = kacs_sheet_split(&layout->sheet, row);
    const char *name = kacs_field(cells, layout->name_column);
    const size_t first = s->input->count;
    kacs_status status = KACS_OK;
    for (size_t c = 0; c < cells->count && *name; c++) {
        if (!layout->has_files[c] || kacs_field_is_empty(cells->items[c]))
            continue;
        kacs_cell_paths paths;
        kacs_cell_paths_begin(&paths, layout, cells->items[c]);
        while (status == KACS_OK && kacs_cell_paths_next(&paths))
            status = add_file(s, name, paths.path, first, error);
    }
    const char *cause = *name ? find_fault(s->input, first) : "has no name";
    if (status != KACS_OK || !cause)
        return status;
    kacs_error fault;
    kacs_describe(&fault, KACS_ERROR_INPUT, "%s: line %" PRIu64 ": the sample %s%.200s%s%s",
                  layout->sheet.label, layout->sheet.rows[row].line, *name ? "'" : "", name,
                  *name ? "' " : "", cause);
    kacs_input_cut(s->input, first);
    return kacs_input_add_fault(s->input, s->path, &fault, error);
}

/* A column of references would make all samples alike, and a slip in one cell would mix two. A file
 * that is all of two samples does neither. */
static kacs_status check_shared_files(const sample_sheet *s, size_t first, kacs_error *error)
{
    const kacs_source *sources = s->input->sources;
    const size_t count = s->input->count;
    kacs_name_map paths = {0};
    kacs_status status = KACS_OK;
    for (size_t n = first; n < count && status == KACS_OK; n++) {
        const kacs_source *source = &sources[n];
        if (source->fault || !(source->continues || (n + 1 < count && sources[n + 1].continues)))
            continue;
        const size_t *earlier = kacs_name_map_add(&paths, source->location.path, n);
        if (!earlier)
            status = kacs_fail_memory(error);
        else if (*earlier != n)
            status = kacs_fail(error, KACS_ERROR_INPUT,
                               "%s: all the files of a row are one sample, but %.200s is in the "
                               "rows of '%.100s' and '%.100s'; keep only each sample's own files",
                               s->layout.sheet.label, source->location.path, sources[*earlier].name,
                               source->name);
    }
    kacs_name_map_free(&paths);
    return status;
}

static kacs_status add_rows(sample_sheet *s, kacs_error *error)
{
    kacs_sheet_layout *layout = &s->layout;
    const kacs_sheet *sheet = &layout->sheet;
    if (sheet->count > 0 && strchr(">@", *sheet->rows->text))
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like FASTA or FASTQ, not a sample sheet", sheet->label);
    const size_t before = s->input->count;
    kacs_status status = kacs_sheet_layout_find(layout, &s->input->context, error);
    for (size_t r = layout->first; status == KACS_OK && r < sheet->count; r++)
        if (!kacs_sheet_is_comment(layout, r))
            status = add_row(s, r, error);
    return status == KACS_OK ? check_shared_files(s, before, error) : status;
}

kacs_status kacs_input_add_samples(kacs_input *input, const char *path, kacs_error *error)
{
    sample_sheet *s = kacs_allocate_zeroed(1, sizeof *s);
    char *folder = s ? kacs_copy_text(path, (size_t)(kacs_base_name(path) - path)) : NULL;
    if (!folder) {
        free(s);
        return kacs_fail_memory(error);
    }
    s->input = input;
    s->path = path;
    s->layout.folder = folder;
    kacs_status status = kacs_sheet_read(&s->layout.sheet, path, error);
    if (status == KACS_OK)
        status = add_rows(s, error);
    status = kacs_sheet_close(&s->layout.sheet, status, error);
    free(folder);
    free(s);
    return status;
}
