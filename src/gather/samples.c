/* Sample sheets: a name and then its files on each row.
 *
 * The sheet states neither its separator nor whether it has a header, so both are told from where
 * its cells look like files. A column with such a cell has files in every row, and the other
 * columns are the lab's own notes. */
#include "core/memory.h"
#include "core/monitor.h"
#include "core/name_set.h"
#include "core/options.h"
#include "gather/input.h"
#include "gather/listing.h"
#include "io/cells.h"
#include "io/sheet.h"
#include "io/suffixes.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct sample_sheet {
    kacs_input *input;
    kacs_sheet sheet;
    char *folder; /* of the sheet, or empty */
    bool beside;  /* paths count from there, and not from the working folder */
    char separator;
    size_t name_column;
    bool has_files[KACS_SHEET_COLUMNS];
} sample_sheet;

static bool exists(const char *folder, const char *cell)
{
    char path[PATH_MAX];
    struct stat status;
    return *cell &&
           snprintf(path, sizeof path, "%s%s", *cell == '/' ? "" : folder, cell) < PATH_MAX &&
           stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

static bool is_file(const sample_sheet *s, const char *cell)
{
    return kacs_file_name_of(cell, strlen(cell)).kind != KACS_FILE_OTHER || exists("", cell) ||
           exists(s->folder, cell);
}

/* The first column of the split row that has a cell, from this one on; or its width. */
static size_t next_cell(const kacs_sheet *sheet, size_t column)
{
    while (column < sheet->width && !*sheet->cells[column])
        column++;
    return column;
}

/* Whether a file follows the first cell of the split row. */
static bool has_files(const void *context)
{
    const sample_sheet *s = context;
    for (size_t c = next_cell(&s->sheet, 0) + 1; c < s->sheet.width; c++)
        if (is_file(s, s->sheet.cells[c]))
            return true;
    return false;
}

/* The same for any row, which is left split. */
static bool names_files(sample_sheet *s, size_t row)
{
    kacs_sheet_split(&s->sheet, row, s->separator);
    return has_files(s);
}

static void find_columns(sample_sheet *s)
{
    const kacs_sheet *sheet = &s->sheet;
    bool here = false;
    s->name_column = KACS_SHEET_COLUMNS;
    for (size_t r = 0; r < sheet->count; r++) {
        if (!names_files(s, r))
            continue;
        const size_t first = next_cell(sheet, 0);
        s->name_column = first < s->name_column ? first : s->name_column;
        for (size_t c = first + 1; c < sheet->width; c++) {
            const char *cell = sheet->cells[c];
            s->has_files[c] = s->has_files[c] || is_file(s, cell);
            here = here || (*cell != '/' && exists("", cell));
            s->beside = s->beside || (*cell != '/' && exists(s->folder, cell));
        }
    }
    s->beside = s->beside && !here;
}

/* Whether a cell begins with one of some words, which spaces part. */
static bool begins_with_any(const char *cell, const char *words)
{
    for (size_t size = 0; *words; words += size + (words[size] == ' ')) {
        size = strcspn(words, " ");
        if (strncasecmp(cell, words, size) == 0)
            return true;
    }
    return false;
}

static bool heads_names(const char *cell)
{
    return begins_with_any(cell, "sample name id isolate strain genome") &&
           !strpbrk(cell, "0123456789");
}

/* Of the split row, whose first cell is in that column. */
static bool has_headings(const sample_sheet *s, size_t column)
{
    const kacs_sheet *sheet = &s->sheet;
    bool found = column < sheet->width && heads_names(sheet->cells[column]);
    for (size_t c = column + 1; c < sheet->width; c++)
        found = found || (s->has_files[c] &&
                          begins_with_any(sheet->cells[c], "file path fast read r1 assembly"));
    return found;
}

/* The rows before the samples are titles, and then at most one header. Any row after that is a
 * sample, even if its files are missing. */
static size_t first_sample(sample_sheet *s)
{
    const kacs_sheet *sheet = &s->sheet;
    size_t first = 0;
    bool has_header = false;
    for (size_t r = 0; !names_files(s, r); r++) {
        const size_t column = next_cell(sheet, 0);
        if (column < sheet->width && is_file(s, sheet->cells[column]))
            break;
        if (!has_header || has_headings(s, column))
            first = r + 1;
        has_header = has_header || next_cell(sheet, column + 1) < sheet->width;
    }
    return first;
}

/* R and pandas put the numbers of the rows first, under an empty heading or under none. */
static void pass_row_numbers(sample_sheet *s, size_t header)
{
    const kacs_sheet *sheet = &s->sheet;
    kacs_sheet_split(&s->sheet, header + 1, s->separator);
    const size_t width = sheet->width;
    const bool is_number = width > 0 && !sheet->cells[0][strspn(sheet->cells[0], "0123456789")];
    kacs_sheet_split(&s->sheet, header, s->separator);
    if (!is_number || s->name_column > 0 || s->has_files[1] || sheet->width < 2)
        return;
    const bool has_corner = !*sheet->cells[0];
    if (heads_names(sheet->cells[has_corner]) &&
        (has_corner || (sheet->width + 1 == width && s->has_files[width - 1])))
        s->name_column = 1;
}

/* Unlike "sample date" or "strain type". */
static bool surely_heads_names(const char *cell)
{
    if (begins_with_any(cell, "sample"))
        cell += strlen("sample") + strspn(cell + strlen("sample"), " _-.");
    else if (strcasecmp(cell, "name") != 0)
        return false;
    return !*cell || strcasecmp(cell, "id") == 0 || strcasecmp(cell, "name") == 0;
}

static void take_header(sample_sheet *s, size_t header)
{
    const kacs_sheet *sheet = &s->sheet;
    const kacs_options *options = &s->input->options;
    kacs_say(options, KACS_LEVEL_NOTE, "%s: the samples begin at line %" PRIu64 ", below '%.200s'",
             sheet->label, sheet->rows[header + 1].line, sheet->rows[header].text);
    pass_row_numbers(s, header);
    const size_t own = s->name_column;
    for (size_t c = own + 1; c < sheet->width && !heads_names(sheet->cells[own]); c++)
        if (!s->has_files[c] && surely_heads_names(sheet->cells[c]))
            kacs_say(options, KACS_LEVEL_WARNING,
                     "%s: the first column, '%.100s', names the samples; if '%s' should, move it "
                     "to the front",
                     sheet->label, sheet->cells[own], sheet->cells[c]);
}

static kacs_status add_cell(sample_sheet *s, const char *name, const char *cell, size_t first,
                            kacs_error *error)
{
    kacs_input *input = s->input;
    char *path = kacs_join_path(s->beside && *cell != '/' ? s->folder : "", cell);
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

/* What is wrong with the split row, or NULL. */
static const char *find_fault(const sample_sheet *s)
{
    const kacs_sheet *sheet = &s->sheet;
    if (s->name_column >= sheet->width || !*sheet->cells[s->name_column])
        return "has no name";
    size_t files = 0;
    for (size_t c = s->name_column + 1; c < sheet->width; c++) {
        if (!s->has_files[c] || kacs_cell_is_empty(sheet->cells[c]))
            continue;
        files++;
        for (size_t before = s->name_column + 1; before < c; before++)
            if (s->has_files[before] && have_one_stem(sheet->cells[before], sheet->cells[c]))
                return "has one file twice, or in two formats";
    }
    return files ? NULL : "has no file";
}

static kacs_status add_row(sample_sheet *s, size_t row, const char *path, kacs_error *error)
{
    const kacs_sheet *sheet = &s->sheet;
    kacs_sheet_split(&s->sheet, row, s->separator);
    const char *name = s->name_column < sheet->width ? sheet->cells[s->name_column] : "";
    const char *cause = find_fault(s);
    if (cause) {
        kacs_error fault;
        kacs_describe(&fault, KACS_ERROR_INPUT, "%s: line %" PRIu64 ": the sample %s%.200s%s%s",
                      sheet->label, sheet->rows[row].line, *name ? "'" : "", name,
                      *name ? "' " : "", cause);
        return kacs_input_add_fault(s->input, path, &fault, error);
    }
    const size_t first = s->input->count;
    kacs_status status = KACS_OK;
    for (size_t c = s->name_column + 1; c < sheet->width && status == KACS_OK; c++)
        if (s->has_files[c] && !kacs_cell_is_empty(sheet->cells[c]))
            status = add_cell(s, name, sheet->cells[c], first, error);
    return status;
}

/* A column of references would make all samples alike, and a slip in one cell would mix two. */
static kacs_status warn_of_shared_files(const sample_sheet *s, size_t first, kacs_error *error)
{
    const kacs_source *sources = s->input->sources;
    const size_t count = s->input->count;
    kacs_name_set paths;
    if (!kacs_name_set_create(&paths, count - first, false))
        return kacs_fail_memory(error);
    kacs_roll shared = {.most = KACS_NAMED_PAIRS};
    for (size_t n = first; n < count; n++) {
        const kacs_source *source = &sources[n];
        if (source->fault || !(source->continues || (n + 1 < count && sources[n + 1].continues)))
            continue;
        kacs_name_slot *slot = kacs_name_set_find(&paths, source->location.path);
        if (slot->name)
            kacs_roll_add(&shared, 0, "%.100s in '%.60s' and '%.60s'", slot->name,
                          sources[slot->number].name, source->name);
        else
            *slot = (kacs_name_slot){source->location.path, n};
    }
    kacs_name_set_free(&paths);
    if (shared.count > 0)
        kacs_say(&s->input->options, KACS_LEVEL_WARNING,
                 "%s: all the files of a row are one sample, and some are in several rows: %s; "
                 "keep only each sample's own",
                 s->sheet.label, kacs_roll_list(&shared));
    return KACS_OK;
}

static kacs_status add_rows(sample_sheet *s, const char *path, kacs_error *error)
{
    const kacs_sheet *sheet = &s->sheet;
    const kacs_options *options = &s->input->options;
    if (sheet->count > 0 && strchr(">@", *sheet->rows->text))
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like FASTA or FASTQ, not a sample sheet", sheet->label);
    s->separator = kacs_sheet_find_separator(&s->sheet, has_files, s);
    if (!s->separator)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: no row has a sample's name and then its files; if the paths come "
                         "first, give it with %s",
                         sheet->label, kacs_term_text(options, KACS_TERM_LIST));
    find_columns(s);
    const size_t first = first_sample(s);
    if (first > 0)
        take_header(s, first - 1);
    const size_t before = s->input->count;
    kacs_status status = KACS_OK;
    for (size_t r = first; r < sheet->count && status == KACS_OK; r++)
        status = add_row(s, r, path, error);
    return status == KACS_OK ? warn_of_shared_files(s, before, error) : status;
}

kacs_status kacs_input_add_samples(kacs_input *input, const char *path, kacs_error *error)
{
    sample_sheet *s = kacs_allocate_zeroed(1, sizeof *s);
    if (!s)
        return kacs_fail_memory(error);
    s->input = input;
    s->folder = kacs_copy_text(path, (size_t)(kacs_base_name(path) - path));
    kacs_status status = s->folder ? kacs_sheet_read(&s->sheet, path, KACS_COMMENTS_ALL, error)
                                   : kacs_fail_memory(error);
    if (status == KACS_OK)
        status = add_rows(s, path, error);
    kacs_sheet_free(&s->sheet);
    free(s->folder);
    free(s);
    return status;
}
