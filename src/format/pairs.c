#include "format/pairs.h"

#include "batch/row_reader.h"
#include "core/memory.h"
#include "format/names.h"
#include "format/writer.h"

#include <math.h>

typedef struct neighbour {
    double distance;
    size_t genome;
} neighbour;

/* A query may share its name with another genome, so the two sets are spelled apart. */
typedef struct name_range {
    const kacs_matrix *matrix;
    size_t first;
    kacs_names names;
} name_range;

static const char *name_of(const void *range, size_t number)
{
    const name_range *r = range;
    return kacs_matrix_name(r->matrix, r->first + number);
}

static void put_header(kacs_writer *writer, const kacs_matrix *matrix)
{
    kacs_put_text(writer, "x\ty\tdistance");
    kacs_heading column;
    for (size_t n = 0; (column = kacs_matrix_heading(matrix, n)).name != NULL; n++) {
        kacs_put_char(writer, '\t');
        kacs_put_text(writer, column.name);
    }
    kacs_put_char(writer, '\n');
}

static void put_columns(kacs_writer *writer, const kacs_matrix *matrix, size_t x, size_t y)
{
    kacs_heading column;
    for (size_t n = 0; (column = kacs_matrix_heading(matrix, n)).name != NULL; n++) {
        const double value = matrix->entry(matrix, n, x, y);
        kacs_put_char(writer, '\t');
        if (isnan(value))
            kacs_put_char(writer, '.');
        else if (column.decimals == 0)
            kacs_put_number(writer, (uint64_t)value);
        else
            kacs_put_fixed(writer, value, column.decimals);
    }
}

static int by_distance(const void *first, const void *second)
{
    const neighbour *a = first;
    const neighbour *b = second;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    return (a->genome > b->genome) - (a->genome < b->genome);
}

/* Rounding takes time, and cannot matter far above the limit. */
static bool is_within(double distance, double limit)
{
    if (limit < 0)
        return !isnan(distance);
    return distance <= limit + 0.5 && kacs_as_written(distance, KACS_DISTANCE_DECIMALS) <= limit;
}

/* The genomes that x has lines for, in their order. A table that selects the close pairs leaves
 * out those whose value says nothing. */
static size_t list_neighbours(kacs_row_reader *rows, size_t x, const kacs_options *options,
                              neighbour *list)
{
    const kacs_matrix *matrix = rows->matrix;
    const size_t queries = matrix->queries;
    const size_t nearest = queries ? (size_t)options->nearest : 0;
    const bool selects = nearest > 0 || options->max_distance >= 0;
    size_t count = 0;
    const size_t first = queries ? queries : x + 1;
    const double limit = options->max_distance;
    const double *distances = kacs_row_reader_read(
        rows, KACS_NO_REPLICATE, x, (kacs_span){(int64_t)first, (int64_t)matrix->count});
    for (size_t y = first; y < matrix->count; y++) {
        const double distance = distances[y];
        if (is_within(distance, limit) && (!selects || kacs_matrix_is_informed(matrix, x, y)))
            list[count++] = (neighbour){distance, y};
    }
    if (nearest == 0)
        return count;
    qsort(list, count, sizeof *list, by_distance);
    return count < nearest ? count : nearest;
}

kacs_status kacs_pairs_write(const kacs_matrix *matrix, kacs_monitor *monitor, FILE *stream,
                             kacs_error *error)
{
    const kacs_options *options = &monitor->options;
    const size_t queries = matrix->queries;
    name_range sets[] = {{matrix, 0, {0}}, {matrix, queries, {0}}};
    neighbour *list = kacs_allocate(matrix->count, sizeof *list);
    kacs_row_reader rows;
    kacs_status status = KACS_OK;
    if (kacs_row_reader_init(&rows, matrix) && list &&
        kacs_names_spell(&sets[0].names, name_of, &sets[0], queries, KACS_FORMAT_TSV, options) &&
        kacs_names_spell(&sets[1].names, name_of, &sets[1], matrix->count - queries,
                         KACS_FORMAT_TSV, options)) {
        const kacs_names *firsts = &sets[queries ? 0 : 1].names;
        kacs_writer writer;
        kacs_writer_open(&writer, stream);
        kacs_writer_watch(&writer, monitor, (double)firsts->count);
        put_header(&writer, matrix);
        for (size_t x = 0; x < firsts->count && !writer.failure; x++) {
            for (size_t n = 0, count = list_neighbours(&rows, x, options, list); n < count; n++) {
                kacs_put_field(&writer, firsts->items[x]);
                kacs_put_field(&writer, sets[1].names.items[list[n].genome - queries]);
                kacs_put_distance(&writer, list[n].distance, matrix->counts);
                put_columns(&writer, matrix, x, list[n].genome);
                kacs_put_char(&writer, '\n');
            }
            kacs_writer_advance(&writer);
        }
        status = kacs_writer_close(&writer, error);
    } else {
        status = kacs_fail_memory(error);
    }
    kacs_names_free(&sets[0].names);
    kacs_names_free(&sets[1].names);
    free(list);
    kacs_row_reader_free(&rows);
    return status;
}
