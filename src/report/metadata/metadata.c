/* The file states neither its separator, nor its column of names, nor whether it has a header. All
 * are told from where the names of the taxa turn up. */
#include "report/metadata/metadata.h"

#include "core/bits.h"
#include "core/memory.h"
#include "core/notices.h"
#include "input/files/name_lookup.h"
#include "input/files/sheet.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <unicase.h>

#define NO_ROW SIZE_MAX

typedef struct table {
    const kacs_context *context;
    const char *color_by;
    const char *const *names;
    kacs_name_lookup lookup;
    kacs_sheet sheet;
    size_t name_column;
    size_t header;           /* or NO_ROW */
    size_t *rows;            /* of each taxon; or NO_ROW */
    kacs_metadata *metadata; /* until the end, with a column for each of the file's */
} table;

/* Splits a row, and returns its name. */
static const char *split(table *t, size_t row)
{
    return kacs_field(kacs_sheet_split(&t->sheet, row), t->name_column);
}

static size_t taxon_of(table *t, size_t row)
{
    return kacs_name_lookup_loose(&t->lookup, split(t, row));
}

/* Whether a row has a taxon's name, and more. */
static size_t describes_taxon(const void *data, const kacs_fields *cells)
{
    const table *t = data;
    for (size_t c = 0; cells->count > 1 && c < cells->count; c++)
        if (kacs_name_lookup_loose(&t->lookup, cells->items[c]) != KACS_NO_TAXON)
            return 1;
    return 0;
}

static bool heads_names(const char *cell)
{
    return kacs_heading_kind_of(cell) >= KACS_HEADS_STRAIN;
}

/* Of the columns that name the most taxa, the first that is headed so, or else the first. Another
 * may name a few, as a representative or the source of an infection, and a column of numbers may do
 * so by chance. */
static bool find_name_column(table *t)
{
    size_t *named = kacs_allocate_zeroed(KACS_SHEET_COLUMNS, sizeof *named);
    if (!named)
        return false;
    for (size_t r = 0; r < t->sheet.count; r++) {
        const kacs_fields *cells = kacs_sheet_split(&t->sheet, r);
        for (size_t c = 0; c < cells->count; c++)
            named[c] += kacs_name_lookup_loose(&t->lookup, cells->items[c]) != KACS_NO_TAXON;
    }
    size_t most = 0; /* twice the taxa, and one for the heading */
    for (size_t c = 0; c < KACS_SHEET_COLUMNS; c++) {
        if (named[c] == 0 || 2 * named[c] < most)
            continue;
        size_t taxa = 0;
        bool is_headed = false;
        for (size_t x = 0; x < t->metadata->taxa; x++)
            t->rows[x] = NO_ROW;
        for (size_t r = 0; r < t->sheet.count; r++) {
            const char *cell = kacs_field(kacs_sheet_split(&t->sheet, r), c);
            is_headed |= taxa == 0 && heads_names(cell);
            const size_t x = kacs_name_lookup_loose(&t->lookup, cell);
            if (x != KACS_NO_TAXON && t->rows[x] == NO_ROW) {
                t->rows[x] = r;
                taxa++;
            }
        }
        if (2 * taxa + is_headed > most) {
            most = 2 * taxa + is_headed;
            t->name_column = c;
        }
    }
    free(named);
    return true;
}

static kacs_status refuse_names(table *t, kacs_error *error)
{
    t->sheet.separator = ',';
    for (size_t r = 0; r < t->sheet.count; r++)
        if (taxon_of(t, r) != KACS_NO_TAXON)
            return kacs_fail(error, KACS_ERROR_INPUT, "%s: no row has anything after its name",
                             t->sheet.label);
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: no row has the name of a genome, such as '%.200s'", t->sheet.label,
                     t->names[0]);
}

/* Whether the split row is that of a genome outside the run, as a value shared with a taxon shows.
 * In a table of genes, the values repeat the headings, so a usual corner overrules that. */
static bool is_other_genome(const table *t)
{
    const kacs_fields *cells = &t->sheet.cells;
    const char *corner = kacs_field(cells, t->name_column);
    if (!*corner || heads_names(corner))
        return false;
    for (size_t c = 0; c < cells->count && c < t->metadata->count; c++) {
        char *const *values = t->metadata->columns[c].values;
        for (size_t x = 0; values && x < t->metadata->taxa; x++)
            if (values[x] && strcmp(values[x], cells->items[c]) == 0)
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
    for (size_t r = 0; r < t->sheet.count && taxon_of(t, r) == KACS_NO_TAXON; r++) {
        const bool has_name = *kacs_field(&t->sheet.cells, t->name_column);
        const size_t filled = t->sheet.cells.filled - has_name;
        if (header != NO_ROW && filled <= most + (most > 0))
            continue;
        if (is_other_genome(t))
            break;
        header = r;
        most = filled;
    }
    return header;
}

static bool have_same_values(table *t, size_t first, size_t second)
{
    kacs_fields a = {0};
    kacs_fields_split(&a, t->sheet.rows[first].text, t->sheet.separator);
    t->sheet.cells.failed |= a.failed;
    const kacs_fields *b = kacs_sheet_split(&t->sheet, second);
    bool same = true;
    for (size_t c = 0; c < a.count || c < b->count; c++)
        same = same && (c == t->name_column || strcmp(kacs_field(&a, c), kacs_field(b, c)) == 0);
    kacs_fields_free(&a);
    return same;
}

static bool is_exact(table *t, size_t row)
{
    return kacs_name_lookup_exact(&t->lookup, split(t, row)) != KACS_NO_TAXON;
}

/* Gives each taxon the row that has its name, or else one that resembles it. Two rows with
 * an equal claim must agree. */
static kacs_status take_rows(table *t, bool exactly, kacs_error *error)
{
    const kacs_text_row *rows = t->sheet.rows;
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
    const char *file = t->sheet.label;
    kacs_notices genomes = {t->context, .code = KACS_NOTICE_NO_METADATA};
    for (size_t x = 0; x < t->metadata->taxa; x++)
        if (t->rows[x] == NO_ROW)
            kacs_notices_add(&genomes, (kacs_notice){.genome = t->names[x], .file = file});
    kacs_notices_report(&genomes);
    kacs_notices rows = {t->context, .code = KACS_NOTICE_UNUSED_METADATA};
    for (size_t r = t->header == NO_ROW ? 0 : t->header + 1; r < t->sheet.count; r++) {
        const size_t x = taxon_of(t, r);
        if (x == KACS_NO_TAXON || !have_same_values(t, t->rows[x], r))
            kacs_notices_add(&rows, (kacs_notice){.file = file, .detail = split(t, r)});
    }
    kacs_notices_report(&rows);
}

/* A column gets its room with its first value. */
static bool take_values(table *t, size_t x)
{
    const kacs_fields *cells = kacs_sheet_split(&t->sheet, t->rows[x]);
    for (size_t c = 0; c < cells->count; c++) {
        kacs_metadata_column *column = &t->metadata->columns[c];
        const char *cell = kacs_without_guard(cells->items[c]);
        if (!*cell || c == t->name_column)
            continue;
        if (!column->values)
            column->values = kacs_allocate_zeroed(t->metadata->taxa, sizeof *column->values);
        if (!column->values || (column->values[x] = kacs_copy_text(cell, strlen(cell))) == NULL)
            return false;
    }
    return true;
}

/* Surgery and SURGERY are one group, which is spelled as its first taxon has it. */
static bool merge_cases(char **values, size_t taxa)
{
    kacs_names folded = {kacs_allocate_zeroed(taxa, sizeof *folded.items), taxa};
    kacs_name_map firsts = {0};
    bool ok = folded.items != NULL;
    for (size_t x = 0; ok && x < taxa; x++) {
        if (!values[x])
            continue;
        size_t size = 0;
        folded.items[x] = (char *)u8_casefold((const uint8_t *)values[x], strlen(values[x]) + 1,
                                              NULL, UNINORM_NFKC, NULL, &size);
        const size_t *first =
            folded.items[x] ? kacs_name_map_add(&firsts, folded.items[x], x) : NULL;
        char *spelling = first ? kacs_copy_text(values[*first], strlen(values[*first])) : NULL;
        ok = spelling != NULL;
        free(values[x]);
        values[x] = spelling;
    }
    kacs_name_map_free(&firsts);
    kacs_names_free(&folded);
    return ok;
}

/* R writes no cell above the names, so that every row is one longer than the header. `shift` is
 * then 1. Any other value without a cell above it has probably slipped to the right. */
static kacs_status fit_header(table *t, size_t narrowest, size_t *shift, kacs_error *error)
{
    if (t->header == NO_ROW) {
        kacs_say(t->context, KACS_LEVEL_NOTE, "%s: there is no header, so the columns are numbered",
                 t->sheet.label);
        return KACS_OK;
    }
    const kacs_fields *cells = kacs_sheet_split(&t->sheet, t->header);
    const size_t headed = cells->count + cells->has_spare;
    *shift = *kacs_field(cells, 0) && headed + 1 == narrowest && narrowest == t->metadata->count;
    if (*shift) {
        kacs_say(t->context, KACS_LEVEL_NOTE,
                 "%s: the header is one cell short, so '%.100s' heads the second column",
                 t->sheet.label, cells->items[0]);
        return KACS_OK;
    }
    for (size_t c = headed; c < t->metadata->count; c++)
        for (size_t x = 0; t->metadata->columns[c].values && x < t->metadata->taxa; x++)
            if (t->metadata->columns[c].values[x])
                return kacs_fail(error, KACS_ERROR_INPUT,
                                 "%s: line %" PRIu64 ": the row has more cells than the header; if "
                                 "a value holds the separator, put it in double quotes",
                                 t->sheet.label, t->sheet.rows[t->rows[x]].line);
    return KACS_OK;
}

/* Heads the columns that have values, and drops the others. Those after the names come first. */
static bool take_headings(table *t, size_t shift)
{
    kacs_metadata *metadata = t->metadata;
    const kacs_fields *header =
        t->header == NO_ROW ? &(kacs_fields){0} : kacs_sheet_split(&t->sheet, t->header);
    kacs_metadata_column *kept = kacs_allocate(metadata->count, sizeof *kept);
    if (!kept)
        return false;
    size_t count = 0;
    bool ok = true;
    for (size_t n = 0; n < metadata->count; n++) {
        const size_t c = (t->name_column + n) % metadata->count;
        char **values = metadata->columns[c].values;
        if (!values)
            continue;
        char number[32];
        (void)snprintf(number, sizeof number, "column %zu", c + 1);
        const char *heading = *kacs_field(header, c - shift) ? header->items[c - shift] : number;
        kept[count] = (kacs_metadata_column){kacs_copy_text(heading, strlen(heading)), values};
        ok = kept[count++].heading && ok && merge_cases(values, metadata->taxa);
    }
    free(metadata->columns);
    metadata->columns = kept;
    metadata->count = count;
    return ok;
}

static kacs_status take_columns(table *t, kacs_error *error)
{
    kacs_metadata *metadata = t->metadata;
    int64_t narrowest = KACS_SHEET_COLUMNS;
    int64_t widest = 1;
    for (size_t x = 0; x < metadata->taxa; x++) {
        if (t->rows[x] == NO_ROW)
            continue;
        const int64_t width = (int64_t)kacs_sheet_split(&t->sheet, t->rows[x])->count;
        narrowest = kacs_min(narrowest, width);
        widest = kacs_max(widest, width);
    }
    metadata->columns = kacs_allocate_zeroed((size_t)widest, sizeof *metadata->columns);
    if (!metadata->columns)
        return kacs_fail_memory(error);
    metadata->count = (size_t)widest;
    for (size_t x = 0; x < metadata->taxa; x++)
        if (t->rows[x] != NO_ROW && !take_values(t, x))
            return kacs_fail_memory(error);
    t->header = find_header(t);
    size_t shift = 0;
    const kacs_status status = fit_header(t, (size_t)narrowest, &shift, error);
    return status != KACS_OK || take_headings(t, shift) ? status : kacs_fail_memory(error);
}

static kacs_status parse(table *t, kacs_error *error)
{
    if (!kacs_sheet_find_separator(&t->sheet, describes_taxon, t))
        return refuse_names(t, error);
    if (!find_name_column(t))
        return kacs_fail_memory(error);
    for (size_t x = 0; x < t->metadata->taxa; x++)
        t->rows[x] = NO_ROW;
    kacs_status status = take_rows(t, true, error);
    if (status == KACS_OK)
        status = take_rows(t, false, error);
    if (status == KACS_OK)
        status = take_columns(t, error);
    if (status == KACS_OK && t->metadata->count == 0)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: the rows of these genomes have no value",
                         t->sheet.label);
    size_t column = 0;
    if (status == KACS_OK)
        status = kacs_metadata_find(t->metadata, t->color_by, &column, error);
    if (status == KACS_OK)
        warn_of_unmatched_names(t);
    return status;
}

kacs_status kacs_metadata_read(const char *path, const char *const *names, size_t count,
                               const kacs_options *options, kacs_metadata **metadata,
                               kacs_error *error)
{
    *metadata = NULL;
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    if (count == 0)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "metadata needs the name of some taxon");
    table t = {&context, options->color_by, names, .rows = kacs_allocate(count, sizeof *t.rows),
               .metadata = kacs_allocate_zeroed(1, sizeof *t.metadata)};
    if (t.rows && t.metadata &&
        kacs_name_lookup_create(&t.lookup, names, count, KACS_SHEET_ROW_BYTES)) {
        t.metadata->taxa = count;
        status = kacs_sheet_read(&t.sheet, path, error);
    } else {
        status = kacs_fail_memory(error);
    }
    if (status == KACS_OK)
        status = parse(&t, error);
    status = kacs_sheet_close(&t.sheet, status, error);
    if (status == KACS_OK)
        *metadata = t.metadata;
    else
        kacs_metadata_free(t.metadata);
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
    kacs_shortlist headings = {.most = KACS_NAMED_GENOMES};
    for (size_t c = 0; c < metadata->count; c++)
        kacs_shortlist_add(&headings, 0, "'%.100s'", metadata->columns[c].heading);
    return kacs_fail(error, KACS_ERROR_ARGUMENT,
                     "the metadata has no column '%.100s', or that is empty; choose one of %s",
                     color_by, kacs_shortlist_text(&headings));
}
