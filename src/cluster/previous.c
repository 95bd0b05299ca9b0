#include "cluster/previous.h"

#include "core/memory.h"
#include "core/name_map.h"
#include "core/notices.h"
#include "input/files/name_lookup.h"
#include "input/files/sheet.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_DIGITS = 9
};

/* The count of the cells, if none has the heading. */
static size_t column_of(const kacs_fields *cells, const char *heading)
{
    size_t column = 0;
    while (column < cells->count && strcasecmp(cells->items[column], heading) != 0)
        column++;
    return column;
}

static size_t is_header(const void *data, const kacs_fields *cells)
{
    (void)data;
    return column_of(cells, "genome") < cells->count && column_of(cells, "cluster") < cells->count;
}

/* 0 if the cell is none. pandas writes 7.0 for 7 in a column with an empty cell. */
static uint32_t number_in(const char *cell)
{
    const size_t digits = strspn(cell, "0123456789");
    const char *rest = cell + digits;
    rest += *rest == '.' || *rest == ',' ? 1 + strspn(rest + 1, "0") : 0;
    return digits <= MOST_DIGITS && !*rest ? (uint32_t)strtoul(cell, NULL, 10) : 0;
}

typedef struct parser {
    kacs_sheet sheet;
    size_t name_column;
    size_t cluster_column;
    kacs_name_map clusters; /* of the names so far */
    kacs_previous *previous;
} parser;

static kacs_status take_row(parser *p, size_t row, kacs_error *error)
{
    const kacs_fields *cells = kacs_sheet_split(&p->sheet, row);
    const char *name = kacs_field(cells, p->name_column);
    const char *cell = kacs_field(cells, p->cluster_column);
    const uint64_t line = p->sheet.rows[row].line;
    const uint32_t cluster = number_in(cell);
    if (cells->filled == 0)
        return KACS_OK;
    if (cluster == 0)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: line %" PRIu64 ": the cluster of '%.200s' is '%.50s', and must be a "
                         "whole number from 1 to 999999999",
                         p->sheet.label, line, name, cell);
    kacs_previous_row *own = &p->previous->rows[p->previous->count++];
    *own = (kacs_previous_row){kacs_copy_text(name, strlen(name)), cluster};
    const size_t *known = own->name ? kacs_name_map_add(&p->clusters, own->name, cluster) : NULL;
    if (!known)
        return kacs_fail_memory(error);
    if (*known != cluster)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: line %" PRIu64 ": '%.200s' is in cluster %" PRIu32
                         " here, and in cluster %zu above",
                         p->sheet.label, line, name, cluster, *known);
    p->previous->greatest = cluster > p->previous->greatest ? cluster : p->previous->greatest;
    return KACS_OK;
}

static kacs_status parse(parser *p, kacs_error *error)
{
    if (!kacs_sheet_find_separator(&p->sheet, is_header, NULL))
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: expected an earlier table of clusters, whose header has the columns "
                         "'genome' and 'cluster'",
                         p->sheet.label);
    size_t row = 0;
    while (row < p->sheet.count && !is_header(NULL, kacs_sheet_split(&p->sheet, row)))
        row++;
    p->name_column = column_of(&p->sheet.cells, "genome");
    p->cluster_column = column_of(&p->sheet.cells, "cluster");
    p->previous->rows = kacs_allocate(p->sheet.count, sizeof *p->previous->rows);
    kacs_status status = p->previous->rows ? KACS_OK : kacs_fail_memory(error);
    while (status == KACS_OK && ++row < p->sheet.count)
        status = take_row(p, row, error);
    return status;
}

kacs_status kacs_previous_read(const char *path, kacs_previous **previous, kacs_error *error)
{
    parser p = {.previous = kacs_allocate_zeroed(1, sizeof *p.previous)};
    kacs_status status = kacs_sheet_read(&p.sheet, path, error);
    if (status == KACS_OK)
        status = p.previous ? parse(&p, error) : kacs_fail_memory(error);
    kacs_name_map_free(&p.clusters);
    status = kacs_sheet_close(&p.sheet, status, error);
    if (status != KACS_OK)
        kacs_previous_free(p.previous);
    *previous = status == KACS_OK ? p.previous : NULL;
    return status;
}

void kacs_previous_free(kacs_previous *previous)
{
    if (!previous)
        return;
    for (size_t r = 0; r < previous->count; r++)
        free(previous->rows[r].name);
    free(previous->rows);
    free(previous);
}

/* A row with just a taxon's name comes before one that a spreadsheet may have made of it. */
uint32_t *kacs_previous_match(const kacs_previous *previous, const kacs_matrix *matrix,
                              kacs_context *context)
{
    uint32_t *earlier = kacs_allocate_zeroed(matrix->count, sizeof *earlier);
    kacs_name_lookup lookup;
    const bool ok = kacs_name_lookup_create(&lookup, (const char *const *)matrix->names,
                                            matrix->count, KACS_SHEET_ROW_BYTES) &&
                    earlier;
    bool has_match = false;
    for (int loose = 0; ok && loose <= 1; loose++) {
        for (const kacs_previous_row *row = previous->rows; row < previous->rows + previous->count;
             row++) {
            const size_t x =
                (loose ? kacs_name_lookup_loose : kacs_name_lookup_exact)(&lookup, row->name);
            has_match |= x != KACS_NO_TAXON;
            if (x != KACS_NO_TAXON && earlier[x] == 0)
                earlier[x] = row->cluster;
        }
    }
    kacs_name_lookup_free(&lookup);
    if (ok && !has_match && previous->count > 0)
        kacs_notify(context,
                    (kacs_notice){KACS_NOTICE_UNUSED_PREVIOUS, .detail = previous->rows->name});
    if (kacs_context_require(context, ok))
        return earlier;
    free(earlier);
    return NULL;
}
