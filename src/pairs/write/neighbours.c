#include "pairs/write/neighbours.h"

#include "core/decimal.h"
#include "core/memory.h"
#include "pairs/columns.h"

#include <math.h>

/* Of the most that any genome covers of a query. One gene may be closer to the query than a whole
 * relative is, and is still not what the query is. */
static const double MINOR_SHARE = 0.25;

bool kacs_neighbours_init(kacs_neighbours *neighbours, const kacs_matrix *matrix,
                          kacs_pair_filter filter, const kacs_context *context)
{
    *neighbours = (kacs_neighbours){
        filter, matrix->selection.queries ? matrix->selection.queries : matrix->count,
        .items = kacs_allocate(matrix->count, sizeof(kacs_neighbour)),
        .strangers = {context, .code = KACS_NOTICE_QUERY_UNRELATED},
        .passed_over = {context, .code = KACS_NOTICE_HIT_PASSED_OVER}};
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
    if (a->cautious != b->cautious)
        return a->cautious < b->cautious ? -1 : 1;
    return (a->genome > b->genome) - (a->genome < b->genome);
}

/* Rounding takes time, and cannot matter far above the limit. */
static bool is_within(double distance, double limit)
{
    return limit < 0 ||
           (distance <= limit + 0.5 && kacs_as_written(distance, KACS_DISTANCE_DECIMALS) <= limit);
}

/* The share of the longer of the two that a pair covers. */
static double covered_both(const kacs_matrix *matrix, size_t x, size_t y)
{
    return fmin(kacs_matrix_covered(matrix, x, y), kacs_matrix_covered(matrix, y, x));
}

/* A genome is minor if it covers far less of the query than another does, or the query far less of
 * it; or if each of the two is mostly something else, beside a whole relative. The genomes of a
 * matrix of SNPs that are listed at all cover half of a whole one. */
static void mark_minor(const kacs_matrix *matrix, size_t x, kacs_neighbour *list, size_t count)
{
    if (kacs_matrix_has_counts(matrix))
        return;
    double most = 0;
    double most_of_both = 0;
    for (size_t n = 0; n < count; n++) {
        most = fmax(most, kacs_matrix_covered(matrix, x, list[n].genome));
        most_of_both = fmax(most_of_both, covered_both(matrix, x, list[n].genome));
    }
    for (size_t n = 0; n < count; n++) {
        const size_t y = list[n].genome;
        const double of_query = kacs_matrix_covered(matrix, x, y);
        list[n].is_minor = of_query < MINOR_SHARE * most ||
                           (most_of_both >= KACS_WHOLE_SHARE &&
                            (covered_both(matrix, x, y) < MINOR_SHARE * most_of_both ||
                             fmax(of_query, kacs_matrix_covered(matrix, y, x)) < KACS_WHOLE_SHARE));
    }
}

/* The minor genomes come last in the list, and the nearest of them first. */
static void note_passed_over(kacs_neighbours *neighbours, size_t x, size_t count)
{
    const kacs_neighbour *list = neighbours->items;
    char *const *names = neighbours->rows.matrix->names;
    size_t minor = 0;
    while (minor < count && !list[minor].is_minor)
        minor++;
    if (minor < count && list[minor].distance < list[0].distance)
        kacs_notices_add(&neighbours->passed_over,
                         (kacs_notice){.genome = names[x],
                                       .other = names[list[minor].genome],
                                       .value = list[0].distance - list[minor].distance});
}

/* A table that keeps only the close pairs leaves out those whose value says nothing. */
size_t kacs_neighbours_list(kacs_neighbours *neighbours, size_t x)
{
    const kacs_matrix *matrix = neighbours->rows.matrix;
    if (!kacs_matrix_has_values(matrix))
        return 0;
    const size_t nearest = matrix->selection.queries ? neighbours->filter.nearest : 0;
    const double limit = neighbours->filter.max_distance;
    const bool filters = nearest > 0 || limit >= 0;
    const kacs_partners row = kacs_selection_later(&matrix->selection, x);
    const double *distances =
        kacs_row_reader_read(&neighbours->rows, KACS_NO_REPLICATE, x,
                             (kacs_span){(int64_t)x + 1, (int64_t)matrix->count});
    kacs_neighbour *list = neighbours->items;
    size_t count = 0;
    for (size_t n = row.first; n < row.end; n++) {
        const size_t y = kacs_partner(row, n);
        if (!is_within(distances[y], limit) || (filters && !kacs_matrix_has_coverage(matrix, x, y)))
            continue;
        const double cautious = filters ? kacs_matrix_cautious(matrix, x, y, distances[y]) : 0;
        if (is_within(cautious, limit))
            list[count++] = (kacs_neighbour){distances[y], cautious, y, false};
    }
    if (nearest == 0)
        return count;
    mark_minor(matrix, x, list, count);
    qsort(list, count, sizeof *list, nearest_first);
    note_passed_over(neighbours, x, count);
    if (count == 0 && kacs_matrix_nearest(matrix, x) == x &&
        !(matrix->reach.is_screened && limit >= 0))
        kacs_notices_add(&neighbours->strangers, (kacs_notice){.genome = matrix->names[x]});
    return count < nearest ? count : nearest;
}

void kacs_neighbours_warn(kacs_neighbours *neighbours)
{
    kacs_notices_report(&neighbours->passed_over);
    kacs_notices_report(&neighbours->strangers);
}
