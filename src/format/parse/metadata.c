/* The file states neither its separator nor whether it has a header. Both are told from where the
 * names of the taxa turn up. */
#include "format/parse/metadata.h"

#include "core/bits.h"
#include "core/memory.h"
#include "core/monitor.h"
#include "core/options.h"
#include "core/roll.h"
#include "format/parse/name_lookup.h"
#include "io/cells.h"
#include "io/sheet.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#define NO_ROW SIZE_MAX

typedef struct table {
    const kacs_options *options;
    const char *const *names;
    kacs_name_lookup lookup;
    kacs_sheet sheet;
    char separator;
    size_t header; /* or NO_ROW */
    size_t *rows;  /* of each taxon; or NO_ROW */
    kacs_metadata *metadata;
} table;

/* Splits a row, and returns its first cell. */
static const char *split(table *t, size_t row)
{
    kacs_sheet_split(&t->sheet, row, t->separator);
    return t->sheet.cells[0];
}

static size_t taxon_of(table *t, size_t row)
{
    return kacs_name_lookup_loose(&t->lookup, split(t, row));
}

/* Whether the split row has a taxon's name, and more. */
static bool describes_taxon(const void *context)
{
    const table *t = context;
    return t->sheet.width > 1 &&
           kacs_name_lookup_loose(&t->lookup, t->sheet.cells[0]) != KACS_NO_TAXON;
}

/* The first column that has a name under any separator, from 1; or 0. */
static size_t column_with_names(table *t)
{
    for (size_t r = 0; r < t->sheet.count; r++) {
        for (const char *separator = KACS_SEPARATORS; *separator != ' '; separator++) {
            kacs_sheet_split(&t->sheet, r, *separator);
            for (size_t c = 0; c < t->sheet.width; c++)
                if (kacs_name_lookup_loose(&t->lookup, t->sheet.cells[c]) != KACS_NO_TAXON)
                    return c + 1;
        }
    }
    return 0;
}

static kacs_status refuse_names(table *t, kacs_error *error)
{
    const char *label = t->sheet.label;
    const size_t column = column_with_names(t);
    if (column > 1)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: the names are in column %zu; move it to the front", label, column);
    if (column == 1)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: no row has anything after its name", label);
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: no row begins with the name of a genome, such as '%.200s'", label,
                     t->names[0]);
}

/* Of the split row, after the first. */
static size_t count_filled_cells(const kacs_sheet *sheet)
{
    size_t filled = 0;
    for (size_t c = 1; c < sheet->width; c++)
        filled += *sheet->cells[c] != '\0';
    return filled;
}

/* Whether the split row is that of a genome outside the run, as a value shared with a taxon shows.
 * In a table of genes, the values repeat the headings, so a usual corner overrules that. */
static bool is_other_genome(const table *t)
{
    static const char *const corners[] = {"",       "name",    "id",    "sample",
                                          "genome", "isolate", "strain"};
    const kacs_sheet *sheet = &t->sheet;
    for (size_t n = 0; n < sizeof corners / sizeof *corners; n++)
        if (strcasecmp(sheet->cells[0], corners[n]) == 0)
            return false;
    for (size_t c = 1; c < sheet->width && c <= t->metadata->count; c++) {
        char *const *values = t->metadata->columns[c - 1].values;
        for (size_t x = 0; values && x < t->metadata->taxa; x++)
            if (values[x] && strcmp(values[x], sheet->cells[c]) == 0)
                return true;
    }
    return false;
}

/* Above the first known name lie titles, the header and the rows of other genomes. The header is
 * the first of the fullest, but R leaves out the corner, and so makes it one cell short. */
static size_t find_header(table *t)
{
    size_t header = NO_ROW;
    size_t most = 0;
    for (size_t r = 0; taxon_of(t, r) == KACS_NO_TAXON; r++) {
        const size_t filled = count_filled_cells(&t->sheet);
        if (header != NO_ROW && filled <= most + (most > 0))
            continue;
        if (is_other_genome(t))
            break;
        header = r;
        most = filled;
    }
    return header;
}

static bool have_same_values(const table *t, size_t first, size_t second)
{
    const char *a = t->sheet.rows[first].text;
    const char *b = t->sheet.rows[second].text;
    const char separator[] = {t->separator, '\0'};
    return strcmp(a + strcspn(a, separator), b + strcspn(b, separator)) == 0;
}

static bool is_exact(table *t, size_t row)
{
    return kacs_name_lookup_exact(&t->lookup, split(t, row)) != KACS_NO_TAXON;
}

/* Gives each taxon the row that begins with its name, or else one that resembles it. Two rows with
 * an equal claim must agree. */
static kacs_status take_rows(table *t, bool exactly, kacs_error *error)
{
    const kacs_sheet_row *rows = t->sheet.rows;
    for (size_t r = 0; r < t->sheet.count; r++) {
        const size_t x = taxon_of(t, r);
        if (x == KACS_NO_TAXON || is_exact(t, r) != exactly)
            continue;
        if (t->rows[x] == NO_ROW)
            t->rows[x] = r;
        else if (is_exact(t, t->rows[x]) == exactly && !have_same_values(t, t->rows[x], r))
            return kacs_fail(error, KACS_ERROR_INPUT,
                             "%s: lines %" PRIu64 " and %" PRIu64
                             " are both for '%.200s', and differ; keep one",
                             t->sheet.label, rows[t->rows[x]].line, rows[r].line, t->names[x]);
    }
    return KACS_OK;
}

static void warn_of_unmatched_names(table *t)
{
    const kacs_sheet *sheet = &t->sheet;
    kacs_roll genomes = {.most = KACS_NAMED_GENOMES};
    for (size_t x = 0; x < t->metadata->taxa; x++)
        if (t->rows[x] == NO_ROW)
            kacs_roll_add(&genomes, 0, "'%.100s'", t->names[x]);
    if (genomes.count > 0)
        kacs_say(t->options, KACS_LEVEL_WARNING, "%s: %zu %s no row, and so no colour: %s",
                 sheet->label, genomes.count,
                 kacs_roll_word(&genomes, "genome has", "genomes have"), kacs_roll_list(&genomes));

    kacs_roll rows = {.most = KACS_NAMED_GENOMES};
    for (size_t r = t->header == NO_ROW ? 0 : t->header + 1; r < sheet->count; r++) {
        const size_t x = taxon_of(t, r);
        if (x == KACS_NO_TAXON || !have_same_values(t, t->rows[x], r))
            kacs_roll_add(&rows, 0, "'%.100s'", sheet->cells[0]);
    }
    if (rows.count > 0)
        kacs_say(t->options, KACS_LEVEL_WARNING, "%s: %zu %s no genome of this run: %s",
                 sheet->label, rows.count, kacs_roll_word(&rows, "row names", "rows name"),
                 kacs_roll_list(&rows));
}

static void warn_of_dropped_zeros(table *t)
{
    kacs_roll rows = {.most = KACS_NAMED_PAIRS};
    for (size_t r = 0; r < t->sheet.count; r++) {
        if (taxon_of(t, r) != KACS_NO_TAXON)
            continue;
        const size_t x = kacs_name_lookup_padded(&t->lookup, t->sheet.cells[0]);
        if (x != KACS_NO_TAXON && t->rows[x] == NO_ROW)
            kacs_roll_add(&rows, 0, "'%s' for '%s'", t->sheet.cells[0], t->names[x]);
    }
    if (rows.count > 0)
        kacs_say(t->options, KACS_LEVEL_WARNING,
                 "%s: a spreadsheet may have dropped leading zeros, as in %s; keep that column as "
                 "text",
                 t->sheet.label, kacs_roll_list(&rows));
}

/* A column gets its room with its first value. */
static bool take_values(table *t, size_t x)
{
    split(t, t->rows[x]);
    for (size_t c = 1; c < t->sheet.width; c++) {
        kacs_metadata_column *column = &t->metadata->columns[c - 1];
        const char *cell = kacs_without_guard(t->sheet.cells[c]);
        if (!*cell)
            continue;
        if (!column->values)
            column->values = kacs_allocate_zeroed(t->metadata->taxa, sizeof *column->values);
        if (!column->values || (column->values[x] = kacs_copy_text(cell, strlen(cell))) == NULL)
            return false;
    }
    return true;
}

/* Leaves the header split, and returns the number of the cell above the first values. R writes no
 * cell above the names, so that every row is one longer. */
static size_t split_header(table *t, size_t narrowest)
{
    kacs_sheet *sheet = &t->sheet;
    if (t->header == NO_ROW) {
        sheet->width = 0;
        kacs_say(t->options, KACS_LEVEL_NOTE, "%s: there is no header, so the columns are numbered",
                 sheet->label);
        return 1;
    }
    const char *corner = split(t, t->header);
    const size_t values = t->metadata->count;
    if (*corner && sheet->width == values && narrowest == values + 1) {
        kacs_say(t->options, KACS_LEVEL_NOTE,
                 "%s: the header is one cell short, so '%.100s' heads the column after the names",
                 sheet->label, corner);
        return 0;
    }
    if (sheet->width <= values && t->metadata->columns[values - 1].values)
        kacs_say(t->options, KACS_LEVEL_WARNING,
                 "%s: some rows have more cells than the header; if a value holds the separator, "
                 "put it in double quotes",
                 sheet->label);
    return 1;
}

/* Heads the columns that have values, and drops the others. */
static bool take_headings(table *t, size_t first_cell)
{
    kacs_metadata *metadata = t->metadata;
    size_t kept = 0;
    for (size_t c = 0; c < metadata->count; c++) {
        char **values = metadata->columns[c].values;
        if (!values)
            continue;
        char number[32];
        (void)snprintf(number, sizeof number, "column %zu", c + 2);
        const size_t cell = first_cell + c;
        const char *heading =
            cell < t->sheet.width && *t->sheet.cells[cell] ? t->sheet.cells[cell] : number;
        metadata->columns[c].values = NULL;
        metadata->columns[kept] =
            (kacs_metadata_column){kacs_copy_text(heading, strlen(heading)), values};
        if (!metadata->columns[kept++].heading)
            return false;
    }
    metadata->count = kept;
    return true;
}

static bool take_columns(table *t)
{
    kacs_metadata *metadata = t->metadata;
    int64_t narrowest = KACS_SHEET_COLUMNS;
    int64_t widest = 1;
    for (size_t x = 0; x < metadata->taxa; x++) {
        if (t->rows[x] == NO_ROW)
            continue;
        split(t, t->rows[x]);
        narrowest = kacs_min(narrowest, (int64_t)t->sheet.width);
        widest = kacs_max(widest, (int64_t)t->sheet.width);
    }
    metadata->columns = kacs_allocate_zeroed((size_t)widest, sizeof *metadata->columns);
    if (!metadata->columns)
        return false;
    metadata->count = (size_t)widest - 1;
    for (size_t x = 0; x < metadata->taxa; x++)
        if (t->rows[x] != NO_ROW && !take_values(t, x))
            return false;
    t->header = find_header(t);
    return take_headings(t, split_header(t, (size_t)narrowest));
}

static kacs_status parse(table *t, kacs_error *error)
{
    t->separator = kacs_sheet_find_separator(&t->sheet, describes_taxon, t);
    if (!t->separator)
        return refuse_names(t, error);
    for (size_t x = 0; x < t->metadata->taxa; x++)
        t->rows[x] = NO_ROW;
    kacs_status status = take_rows(t, true, error);
    if (status == KACS_OK)
        status = take_rows(t, false, error);
    if (status != KACS_OK)
        return status;
    if (!take_columns(t))
        return kacs_fail_memory(error);
    if (t->metadata->count == 0)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: the rows of these genomes have no value",
                         t->sheet.label);
    size_t column = 0;
    status = kacs_metadata_find(t->metadata, t->options->color_by, &column, error);
    if (status != KACS_OK)
        return status;
    warn_of_unmatched_names(t);
    warn_of_dropped_zeros(t);
    return KACS_OK;
}

kacs_status kacs_metadata_read(const char *path, const char *const *names, size_t count,
                               const kacs_options *options, kacs_metadata **metadata,
                               kacs_error *error)
{
    *metadata = NULL;
    kacs_options own;
    kacs_status status = kacs_options_resolve(options, &own, error);
    if (status != KACS_OK)
        return status;
    if (count == 0)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "metadata needs the name of some taxon");
    table t = {&own, names, .rows = kacs_allocate(count, sizeof *t.rows),
               .metadata = kacs_allocate_zeroed(1, sizeof *t.metadata)};
    if (t.rows && t.metadata &&
        kacs_name_lookup_create(&t.lookup, names, count, KACS_SHEET_ROW_BYTES)) {
        t.metadata->taxa = count;
        status = kacs_sheet_read(&t.sheet, path, KACS_COMMENTS_SPACED, error);
    } else {
        status = kacs_fail_memory(error);
    }
    if (status == KACS_OK)
        status = parse(&t, error);
    if (status == KACS_OK)
        *metadata = t.metadata;
    else
        kacs_metadata_free(t.metadata);
    kacs_sheet_free(&t.sheet);
    kacs_name_lookup_free(&t.lookup);
    free(t.rows);
    return status;
}

void kacs_metadata_free(kacs_metadata *metadata)
{
    if (!metadata)
        return;
    for (size_t c = 0; c < metadata->count; c++) {
        const kacs_metadata_column *column = &metadata->columns[c];
        for (size_t x = 0; column->values && x < metadata->taxa; x++)
            free(column->values[x]);
        free(column->values);
        free(column->heading);
    }
    free(metadata->columns);
    free(metadata);
}

kacs_status kacs_metadata_find(const kacs_metadata *metadata, const char *color_by, size_t *column,
                               kacs_error *error)
{
    for (int pass = 0; pass < 2; pass++)
        for (*column = 0; *column < metadata->count; ++*column)
            if (!color_by ||
                (pass ? strcasecmp : strcmp)(color_by, metadata->columns[*column].heading) == 0)
                return KACS_OK;
    kacs_roll headings = {.most = KACS_NAMED_GENOMES};
    for (size_t c = 0; c < metadata->count; c++)
        kacs_roll_add(&headings, 0, "'%.100s'", metadata->columns[c].heading);
    return kacs_fail(error, KACS_ERROR_ARGUMENT,
                     "the metadata has no values under '%.100s'; it has them under %s", color_by,
                     kacs_roll_list(&headings));
}
