#include "pairs/write/neighbours.h"

#include "core/decimal.h"
#include "core/memory.h"

#include <math.h>

/* Of the most that any genome covers of a query. One gene may be closer to the query than a whole
 * relative is, and is still not what the query is. */
static const double MINOR_SHARE = 0.25;

bool kacs_neighbours_init(kacs_neighbours *neighbours, const kacs_matrix *matrix,
                          const kacs_options *options)
{
    *neighbours = (kacs_neighbours){
        options, .items = kacs_allocate(matrix->count, sizeof(kacs_neighbour)),
        .strangers = {.most = KACS_NAMED_GENOMES}, .passed_over = {.most = KACS_NAMED_PAIRS}};
    return kacs_row_reader_init(&neighbours->rows, matrix) && neighbours->items;
}

void kacs_neighbours_free(kacs_neighbours *neighbours)
{
    kacs_row_reader_free(&neighbours->rows);
    free(neighbours->items);
}

static int nearest_first(const void *first, const void *second)
{
    const kacs_neighbour *a = first;
    const kacs_neighbour *b = second;
    if (a->is_minor != b->is_minor)
        return a->is_minor - b->is_minor;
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

/* The genomes of a matrix of SNPs that are listed at all cover half of the core. */
static void mark_minor(const kacs_matrix *matrix, size_t x, kacs_neighbour *list, size_t count)
{
    const size_t column = matrix->basis ? kacs_matrix_column(matrix, "covered_x") : KACS_NO_COLUMN;
    if (column == KACS_NO_COLUMN)
        return;
    double most = 0;
    for (size_t n = 0; n < count; n++)
        most = fmax(most, matrix->entry(matrix, column, x, list[n].genome));
    for (size_t n = 0; n < count; n++)
        list[n].is_minor = matrix->entry(matrix, column, x, list[n].genome) < MINOR_SHARE * most;
}

static bool is_stranger(const kacs_matrix *matrix, size_t x, const kacs_neighbour *nearest)
{
    if (nearest)
        return matrix->is_related && !matrix->is_related(matrix, x, nearest->genome);
    for (size_t y = matrix->queries; y < matrix->count; y++)
        if (kacs_matrix_has_coverage(matrix, x, y))
            return false;
    return true;
}

/* The minor genomes come last in the list, and the nearest of them first. */
static void note_passed_over(kacs_neighbours *neighbours, size_t x, size_t count)
{
    const kacs_neighbour *list = neighbours->items;
    const char *const *names = neighbours->rows.matrix->names;
    size_t minor = 0;
    while (minor < count && !list[minor].is_minor)
        minor++;
    if (minor < count && list[minor].distance < list[0].distance)
        kacs_roll_add(&neighbours->passed_over, list[0].distance - list[minor].distance,
                      "'%.100s' for '%.100s'", names[list[minor].genome], names[x]);
}

/* A table that selects the close pairs leaves out those whose value says nothing. */
size_t kacs_neighbours_list(kacs_neighbours *neighbours, size_t x)
{
    const kacs_matrix *matrix = neighbours->rows.matrix;
    const size_t nearest = matrix->queries ? (size_t)neighbours->options->nearest : 0;
    const double limit = neighbours->options->max_distance;
    const bool selects = nearest > 0 || limit >= 0;
    const size_t first = matrix->queries ? matrix->queries : x + 1;
    const double *distances =
        kacs_row_reader_read(&neighbours->rows, KACS_NO_REPLICATE, x,
                             (kacs_span){(int64_t)first, (int64_t)matrix->count});
    kacs_neighbour *list = neighbours->items;
    size_t count = 0;
    for (size_t y = first; y < matrix->count; y++)
        if (is_within(distances[y], limit) && (!selects || kacs_matrix_has_coverage(matrix, x, y)))
            list[count++] = (kacs_neighbour){distances[y], y, false};
    if (nearest == 0)
        return count;
    mark_minor(matrix, x, list, count);
    qsort(list, count, sizeof *list, nearest_first);
    note_passed_over(neighbours, x, count);
    if (is_stranger(matrix, x, count > 0 ? list : NULL))
        kacs_roll_add(&neighbours->strangers, 0, "'%.100s'", matrix->names[x]);
    return count < nearest ? count : nearest;
}

void kacs_neighbours_warn(kacs_neighbours *neighbours)
{
    kacs_roll *passed = &neighbours->passed_over;
    if (passed->count > 0)
        kacs_say(neighbours->options, KACS_LEVEL_NOTE,
                 "for %zu %s, a nearer genome comes after those that cover far more of it: %s",
                 passed->count, kacs_roll_word(passed, "query", "queries"), kacs_roll_list(passed));
    kacs_roll *queries = &neighbours->strangers;
    if (queries->count > 0)
        kacs_say(neighbours->options, KACS_LEVEL_WARNING,
                 "%zu %s %s: %s; add closer genomes to compare with", queries->count,
                 kacs_roll_word(queries, "query is", "queries are"),
                 neighbours->rows.matrix->is_related
                     ? "hardly nearer to the nearest genome than chance makes unrelated ones"
                     : "related to no genome by enough to be measured, and so without a row",
                 kacs_roll_list(queries));
}
