#include "pairs/matrix.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

kacs_matrix *kacs_matrix_create(const kacs_genomes *genomes, kacs_selection selection)
{
    static const kacs_column none[] = {KACS_COLUMN_END};
    kacs_matrix *matrix = kacs_allocate(1, sizeof *matrix);
    char **names = genomes && matrix ? kacs_allocate(genomes->count, sizeof *names) : NULL;
    if (!matrix || (genomes && !names)) {
        free(matrix);
        kacs_selection_free(&selection);
        return NULL;
    }
    *matrix = (kacs_matrix){selection, .columns = none, .count = selection.genomes,
                            .genomes = genomes, .names = names};
    for (size_t x = 0; genomes && x < genomes->count; x++)
        names[x] = genomes->items[x].name;
    return matrix;
}

int64_t kacs_matrix_value_bytes(const kacs_matrix *matrix, kacs_details details)
{
    static const size_t detail_bytes[] = {
        [KACS_DETAILS_ACS] = 2 * sizeof(double), [KACS_DETAILS_SITES] = sizeof(kacs_pair_sites)};
    const size_t value = kacs_matrix_has_counts(matrix) && matrix->genomes
                             ? sizeof *matrix->snps
                             : sizeof *matrix->distances;
    return (int64_t)(kacs_selection_count(&matrix->selection) *
                     ((size_t)(1 + matrix->replicates) * value + detail_bytes[details]));
}

bool kacs_matrix_allocate(kacs_matrix *matrix, kacs_details details)
{
    const size_t pairs = kacs_selection_count(&matrix->selection);
    const size_t values = kacs_matrix_offset(matrix, matrix->replicates);
    matrix->bytes += kacs_matrix_value_bytes(matrix, details);
    if (kacs_matrix_has_counts(matrix))
        matrix->snps = kacs_allocate(values, sizeof *matrix->snps);
    else
        matrix->distances = kacs_allocate(values, sizeof *matrix->distances);
    if (!matrix->snps && !matrix->distances)
        return false;
    if (details == KACS_DETAILS_SITES)
        return (matrix->sites = kacs_allocate(pairs, sizeof *matrix->sites)) != NULL;
    return details != KACS_DETAILS_ACS ||
           ((matrix->acs_xy = kacs_allocate(pairs, sizeof *matrix->acs_xy)) != NULL &&
            (matrix->acs_yx = kacs_allocate(pairs, sizeof *matrix->acs_yx)) != NULL);
}

static void free_values(kacs_matrix *matrix)
{
    free(matrix->distances);
    free(matrix->snps);
    free(matrix->acs_xy);
    free(matrix->acs_yx);
    free(matrix->sites);
    matrix->distances = matrix->acs_xy = matrix->acs_yx = NULL;
    matrix->snps = NULL;
    matrix->sites = NULL;
}

void kacs_matrix_drop_values(kacs_matrix *matrix, kacs_details details)
{
    matrix->bytes -= kacs_matrix_has_values(matrix) ? kacs_matrix_value_bytes(matrix, details) : 0;
    free_values(matrix);
}

static void free_footprints(kacs_footprint *footprint)
{
    while (footprint) {
        kacs_footprint *next = footprint->next;
        free(footprint->gaps.items);
        free(footprint);
        footprint = next;
    }
}

void kacs_matrix_free(kacs_matrix *matrix)
{
    if (!matrix)
        return;
    for (size_t x = 0; x < matrix->count; x++) {
        if (!matrix->genomes)
            free(matrix->names[x]);
        if (matrix->footprints)
            free_footprints(matrix->footprints[x]);
    }
    kacs_selection_free(&matrix->selection);
    kacs_genomes_free(matrix->own_genomes);
    free(matrix->names);
    free(matrix->lengths);
    free(matrix->groups);
    free(matrix->verdicts);
    free(matrix->footprints);
    free(matrix->heights);
    kacs_matrix_free(matrix->counts);
    free(matrix->tree_snps);
    free(matrix->imports);
    free_values(matrix);
    free(matrix);
}

kacs_matrix_summary kacs_matrix_summarise(const kacs_matrix *matrix)
{
    kacs_matrix_summary summary = {0, 0};
    for (size_t pair = 0; pair < kacs_triangle_size(matrix->count); pair++) {
        const double value = kacs_matrix_at(matrix, pair);
        summary.missing += isnan(value) != 0;
        summary.greatest = value > summary.greatest ? value : summary.greatest;
    }
    return summary;
}

const kacs_footprint *kacs_matrix_footprint(const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_footprint *own = matrix->footprints[x];
    const kacs_footprint *other = matrix->footprints[y];
    while (own && other && own->group != other->group) {
        if (own->group > other->group)
            own = own->next;
        else
            other = other->next;
    }
    return other ? own : NULL;
}

static bool is_bad(const kacs_matrix *matrix, size_t x)
{
    return matrix->verdicts && matrix->verdicts[x].status != KACS_SAMPLE_OK;
}

bool kacs_matrix_wins_tie(const kacs_matrix *matrix, size_t x, size_t y)
{
    return is_bad(matrix, x) != is_bad(matrix, y) ? is_bad(matrix, y)
                                                  : strcmp(matrix->names[x], matrix->names[y]) < 0;
}

size_t kacs_matrix_nearest(const kacs_matrix *matrix, size_t x)
{
    const kacs_partners row = kacs_selection_row(&matrix->selection, x);
    size_t nearest = x;
    double least = INFINITY;
    for (size_t n = row.first; n < row.end; n++) {
        const size_t y = kacs_partner(row, n);
        const double value = kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y);
        if (!(value <= least) || y == x || !kacs_matrix_has_coverage(matrix, x, y))
            continue;
        const double distance = kacs_matrix_cautious(matrix, x, y, value);
        if (distance < least || (distance == least && kacs_matrix_wins_tie(matrix, y, nearest))) {
            nearest = y;
            least = distance;
        }
    }
    return nearest;
}

kacs_unit kacs_matrix_unit(const kacs_matrix *matrix)
{
    return matrix->unit;
}

size_t kacs_matrix_count(const kacs_matrix *matrix)
{
    return matrix->count;
}

const char *kacs_matrix_name(const kacs_matrix *matrix, size_t x)
{
    return x < matrix->count ? matrix->names[x] : NULL;
}

static const char *taxon_name(const void *matrix, size_t number)
{
    return kacs_matrix_name(matrix, number);
}

kacs_name_list kacs_matrix_names(const kacs_matrix *matrix)
{
    return (kacs_name_list){taxon_name, matrix, matrix->count, matrix->selection.queries};
}

int kacs_matrix_replicates(const kacs_matrix *matrix)
{
    return matrix->replicates;
}

static bool has_taxa(const kacs_matrix *matrix, size_t x, size_t y)
{
    return x < matrix->count && y < matrix->count;
}

double kacs_matrix_distance(const kacs_matrix *matrix, size_t x, size_t y)
{
    return has_taxa(matrix, x, y) && !kacs_matrix_lacks(matrix, x, y)
               ? kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y)
               : NAN;
}

bool kacs_matrix_is_measured(const kacs_matrix *matrix, size_t x, size_t y)
{
    return !isnan(kacs_matrix_distance(matrix, x, y));
}

double kacs_matrix_replicate(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    return has_taxa(matrix, x, y) && replicate >= 0 && replicate < matrix->replicates
               ? kacs_matrix_value(matrix, replicate, x, y)
               : NAN;
}

kacs_status kacs_matrix_copy(const kacs_matrix *matrix, int replicate, size_t first, size_t rows,
                             double *values, kacs_error *error)
{
    if (replicate < KACS_NO_REPLICATE || replicate >= matrix->replicates)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "there is no replicate %d among %d", replicate,
                         matrix->replicates);
    const kacs_status status = kacs_check_range("rows", first, rows, matrix->count, error);
    for (size_t x = first; status == KACS_OK && x < first + rows; x++)
        for (size_t y = 0; y < matrix->count; y++)
            *values++ = replicate < 0 ? kacs_matrix_distance(matrix, x, y)
                                      : kacs_matrix_value(matrix, replicate, x, y);
    return status;
}
