/* A sheet states neither its separator nor whether it has a header, so both are told from where its
 * cells look like files. A column with such a cell has files in every row. One other column has the
 * names, and the rest are the lab's own notes.
 *
 * Invariant: a row is passed over only if it cannot be a sample whose file is mistyped or missing.
 */
#include "input/sheet_layout.h"

#include "core/context.h"
#include "core/memory.h"
#include "core/name_map.h"
#include "core/names.h"
#include "core/patterns.h"
#include "input/files/suffixes.h"

#include <ctype.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#define NONE SIZE_MAX

static bool exists_in(const char *folder, const char *path)
{
    char whole[PATH_MAX];
    struct stat status;
    return *path &&
           snprintf(whole, sizeof whole, "%s%s", *path == '/' ? "" : folder, path) < PATH_MAX &&
           stat(whole, &status) == 0 && !S_ISDIR(status.st_mode);
}

static bool exists(const kacs_sheet_layout *l, const char *path)
{
    return exists_in("", path) || exists_in(l->folder, path);
}

static bool has_suffix(const char *path)
{
    return kacs_file_name_of(path, strlen(path)).kind != KACS_FILE_OTHER;
}

bool kacs_cell_paths_next(kacs_cell_paths *paths)
{
    const char *start = paths->rest + strspn(paths->rest, *paths->separators ? " \n,;|" : "");
    size_t length = strcspn(start, paths->separators);
    paths->rest = start + length;
    while (length > 0 && start[length - 1] == ' ')
        length--;
    (void)snprintf(paths->path, sizeof paths->path, "%.*s", (int)length, start);
    return length > 0;
}

/* A cell is cut only where that leaves nothing but files, since a path may have a comma too. */
void kacs_cell_paths_begin(kacs_cell_paths *paths, const kacs_sheet_layout *layout,
                           const char *cell)
{
    static const char *const separators[] = {" \n,;|", "\n,;|"};
    for (size_t s = 0; s < sizeof separators / sizeof *separators; s++) {
        paths->rest = cell;
        paths->separators = separators[s];
        bool all_files = strpbrk(cell, separators[s]) && !exists(layout, cell);
        while (all_files && kacs_cell_paths_next(paths))
            all_files = has_suffix(paths->path) || exists(layout, paths->path);
        paths->rest = cell;
        if (all_files)
            return;
    }
    paths->separators = "";
}

/* 0 for a cell with no file. A file that is there counts for more than one that is only named. */
static size_t score_cell(const kacs_sheet_layout *l, const char *cell)
{
    kacs_cell_paths paths;
    size_t score = 0;
    for (kacs_cell_paths_begin(&paths, l, cell); kacs_cell_paths_next(&paths);)
        score += exists(l, paths.path) ? 2 : has_suffix(paths.path);
    return score;
}

static size_t score_row(const void *layout, const kacs_fields *cells)
{
    size_t score = 0;
    for (size_t c = 0; cells->filled > 1 && c < cells->count; c++)
        score += score_cell(layout, cells->items[c]);
    return score;
}

bool kacs_sheet_is_comment(kacs_sheet_layout *layout, size_t row)
{
    const char *text = layout->sheet.rows[row].text;
    const kacs_fields *cells = kacs_sheet_split(&layout->sheet, row);
    return *text == '#' && !isdigit((unsigned char)text[1]) && score_row(layout, cells) == 0;
}

/* Archives list where they keep a file, as ftp.example.org/x.fq.gz or s3://bucket/x.fq.gz. */
static bool is_address(const kacs_sheet_layout *l, const char *path)
{
    char host[PATH_MAX];
    (void)snprintf(host, sizeof host, "%.*s", (int)strcspn(path, "/"), path);
    return strchr(path, '/') && !exists(l, path) &&
           (fnmatch("?*.[a-z][a-z]*", host, 0) == 0 || fnmatch("??*:", host, 0) == 0);
}

/* Returns the first column that the rows with files use. */
static size_t find_file_columns(kacs_sheet_layout *l)
{
    size_t leftmost = NONE;
    bool here = false;
    l->first = NONE;
    for (size_t r = 0; r < l->sheet.count; r++) {
        const kacs_fields *cells = kacs_sheet_split(&l->sheet, r);
        if (score_row(l, cells) == 0)
            continue;
        l->first = l->first == NONE ? r : l->first;
        leftmost = cells->first_filled < leftmost ? cells->first_filled : leftmost;
        for (size_t c = 0; c < cells->count; c++) {
            kacs_cell_paths paths;
            for (kacs_cell_paths_begin(&paths, l, cells->items[c]); kacs_cell_paths_next(&paths);) {
                const char *path = paths.path;
                const bool is_named = has_suffix(path) && !strchr(path, ' '); /* and no remark */
                l->has_files[c] |= (is_named || exists(l, path)) && !is_address(l, path);
                here |= c > leftmost && *path != '/' && exists_in("", path);
                l->beside |= *path != '/' && exists_in(l->folder, path);
            }
        }
    }
    l->beside = l->beside && !here;
    return leftmost;
}

static bool heads_files(const char *cell)
{
    static const char *const starts[] = {"file*", "path*",     "fast[aq]*", "read*",
                                         "r1*",   "assembly*", NULL};
    return kacs_fits_any(cell, starts, FNM_CASEFOLD) && !strchr(cell, '/') &&
           fnmatch("*.[!0-9]*", cell, 0) != 0;
}

/* What people write for a file that is yet to come. */
static bool is_placeholder(const char *cell)
{
    static const char *const words[] = {"[!-]", "pending", "missing", "fail*",
                                        "none", "tb[ad]",  "todo",    NULL};
    return kacs_fits_any(cell, words, FNM_CASEFOLD);
}

/* The last row above the files that has a usual heading. In any other language, the first that has
 * a word where a sample has a path, and no digit where it has its name. */
static size_t find_header(kacs_sheet_layout *l)
{
    size_t known = NONE;
    size_t wordy = NONE;
    for (size_t r = 0; r < l->first; r++) {
        const kacs_fields *cells = kacs_sheet_split(&l->sheet, r);
        if (cells->filled < 2)
            continue;
        bool has_word = false;
        bool has_path = strpbrk(cells->items[cells->first_filled], "#0123456789") != NULL;
        for (size_t c = 0; c < cells->count; c++) {
            const char *cell = cells->items[c];
            if (l->has_files[c] ? heads_files(cell)
                                : kacs_heading_kind_of(cell) != KACS_HEADS_OTHER)
                known = r;
            has_word |= l->has_files[c] && !kacs_field_is_empty(cell);
            has_path |= l->has_files[c] && (strpbrk(cell, "./\\") || is_placeholder(cell));
        }
        wordy = wordy == NONE && has_word && !has_path ? r : wordy;
    }
    return known != NONE ? known : wordy;
}

/* Without a header, a title is one cell of several words. */
static size_t pass_titles(kacs_sheet_layout *l)
{
    size_t r = 0;
    for (; r < l->first; r++) {
        const bool is_comment = kacs_sheet_is_comment(l, r);
        const kacs_fields *cells = &l->sheet.cells;
        const char *text = kacs_field(cells, cells->first_filled);
        const bool is_one_cell = cells->filled == 1;
        if (!is_comment && !(is_one_cell && (strpbrk(text, " :") ||
                                             kacs_heading_kind_of(text) != KACS_HEADS_OTHER)))
            break;
    }
    return r;
}

/* Whether each sample has a value of its own in the column. */
static bool is_distinct(kacs_sheet_layout *l, size_t column)
{
    kacs_names values = {kacs_allocate_zeroed(l->sheet.count, sizeof *values.items),
                         l->sheet.count};
    kacs_name_map seen = {0};
    bool distinct = true;
    bool ok = values.items != NULL;
    for (size_t r = l->first; ok && distinct && r < l->sheet.count; r++) {
        const char *cell = kacs_sheet_is_comment(l, r) ? "" : kacs_field(&l->sheet.cells, column);
        if (!*cell)
            continue;
        values.items[r] = kacs_copy_text(cell, strlen(cell));
        const size_t *first = values.items[r] ? kacs_name_map_add(&seen, values.items[r], r) : NULL;
        ok = first != NULL;
        distinct = ok && *first == r;
    }
    l->sheet.cells.failed |= !ok;
    distinct = distinct && seen.table;
    kacs_name_map_free(&seen);
    kacs_names_free(&values);
    return distinct;
}

/* R puts the numbers of the rows first, and no heading above them. The headings are then one column
 * to the left of their values. */
static size_t shift_of(kacs_sheet_layout *l, size_t header)
{
    const size_t headings = kacs_sheet_split(&l->sheet, header)->count;
    const kacs_fields *cells = kacs_sheet_split(&l->sheet, l->first);
    const char *first = kacs_field(cells, 0);
    return cells->count == headings + 1 && *first && !first[strspn(first, "0123456789")] &&
           !l->has_files[1];
}

/* A first column that is headed as one of samples has their names, even if rows share one, as the
 * runs of a sample do. Otherwise the names are in the best headed column that tells all rows apart.
 * Rows of reads with one name are joined, so any other column with repeats could mix two samples.
 */
static kacs_status find_name_column(kacs_sheet_layout *l, size_t header, kacs_error *error)
{
    const size_t shift = shift_of(l, header);
    const size_t width = kacs_sheet_split(&l->sheet, header)->count + shift;
    const size_t leftmost = l->name_column + shift;
    const kacs_heading_kind first =
        kacs_heading_kind_of(kacs_field(&l->sheet.cells, leftmost - shift));
    size_t best = NONE;
    size_t other = NONE;
    kacs_heading_kind best_kind = KACS_HEADS_OTHER;
    for (size_t c = leftmost; c < width && first != KACS_HEADS_SAMPLE; c++) {
        const kacs_heading_kind kind =
            kacs_heading_kind_of(kacs_field(kacs_sheet_split(&l->sheet, header), c - shift));
        if ((l->has_files[c] && c > leftmost) || !is_distinct(l, c))
            continue;
        other = other == NONE ? c : other;
        if (kind > best_kind && (best != leftmost || best_kind < KACS_HEADS_STRAIN)) {
            best = c;
            best_kind = kind;
        }
    }
    l->name_column = best != NONE ? best : leftmost;
    if (best != NONE || other == NONE || other == leftmost || first >= KACS_HEADS_ISOLATE)
        return KACS_OK;
    const kacs_fields *cells = kacs_sheet_split(&l->sheet, header);
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: cannot tell whether the column '%.100s' or '%.100s' has the sample "
                     "names, since the first repeats a value; put the names in the first column, "
                     "with the heading 'sample', as in the line 'sample,file'",
                     l->sheet.label, kacs_field(cells, leftmost - shift),
                     kacs_field(cells, other - shift));
}

static bool has_other_files(const kacs_sheet_layout *l)
{
    for (size_t c = 0; c < KACS_SHEET_COLUMNS; c++)
        if (l->has_files[c] && c != l->name_column)
            return true;
    return false;
}

static kacs_status refuse(const kacs_sheet_layout *l, const kacs_context *context,
                          kacs_error *error)
{
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: no row has a sample's name followed by files that exist; check the "
                     "paths, or if they come before the names, give this file with %s",
                     l->sheet.label, kacs_term_text(context, KACS_TERM_LIST));
}

kacs_status kacs_sheet_layout_find(kacs_sheet_layout *layout, const kacs_context *context,
                                   kacs_error *error)
{
    kacs_sheet_layout *l = layout;
    const kacs_sheet *sheet = &l->sheet;
    if (!kacs_sheet_find_separator(&l->sheet, score_row, l) ||
        (l->name_column = find_file_columns(l)) == NONE)
        return refuse(l, context, error);
    const size_t header = find_header(l);
    l->first = header == NONE ? pass_titles(l) : header + 1;
    const kacs_status status = header == NONE ? KACS_OK : find_name_column(l, header, error);
    if (status != KACS_OK || !has_other_files(l))
        return status == KACS_OK ? refuse(l, context, error) : status;
    l->has_files[l->name_column] = false;
    /* A usual header, with the names in the first column, holds no surprise. */
    const bool is_plain = header == 0 && l->name_column == 0 &&
                          kacs_heading_kind_of(kacs_field(kacs_sheet_split(&l->sheet, header),
                                                          0)) != KACS_HEADS_OTHER;
    if (l->first > 0)
        kacs_say(context, is_plain ? KACS_LEVEL_DETAIL : KACS_LEVEL_NOTE,
                 "%s: the samples begin at line %" PRIu64 ", below '%.200s', and are named by "
                 "column %zu",
                 sheet->label, sheet->rows[l->first].line, sheet->rows[l->first - 1].text,
                 l->name_column + 1);
    return KACS_OK;
}
