#include "pairs/columns.h"

kacs_heading kacs_column_heading(kacs_column column)
{
    /* An identity has enough decimals to show one difference in 100 million sites. A count that
     * may be missing is a real number. */
    static const kacs_heading headings[] = {
        [KACS_COLUMN_ACS_XY] = {"acs_xy", KACS_VALUE_REAL, 10},
        [KACS_COLUMN_ACS_YX] = {"acs_yx", KACS_VALUE_REAL, 10},
        [KACS_COLUMN_LENGTH_X] = {"length_x", KACS_VALUE_INTEGER, 0},
        [KACS_COLUMN_LENGTH_Y] = {"length_y", KACS_VALUE_INTEGER, 0},
        [KACS_COLUMN_GROUP_X] = {"group_x", KACS_VALUE_INTEGER, 0},
        [KACS_COLUMN_GROUP_Y] = {"group_y", KACS_VALUE_INTEGER, 0},
        [KACS_COLUMN_DIFFERENCES] = {"differences", KACS_VALUE_REAL, 0},
        [KACS_COLUMN_SITES] = {"sites", KACS_VALUE_REAL, 0},
        [KACS_COLUMN_COVERED_X] = {"covered_x", KACS_VALUE_REAL, 6},
        [KACS_COLUMN_COVERED_Y] = {"covered_y", KACS_VALUE_REAL, 6},
        [KACS_COLUMN_ANI] = {"ani", KACS_VALUE_REAL, 6},
        [KACS_COLUMN_AAI] = {"aai", KACS_VALUE_REAL, 6},
        [KACS_COLUMN_MEASURED] = {"measured", KACS_VALUE_INTEGER, 0},
        [KACS_COLUMN_IMPORTS] = {"imports", KACS_VALUE_REAL, 0},
    };
    return headings[column];
}

bool kacs_matrix_has_column(const kacs_matrix *matrix, kacs_column column)
{
    const kacs_column *c = matrix->columns;
    while (*c != KACS_COLUMN_END && *c != column)
        c++;
    return *c == column;
}

/* The sites of their reference that neither of two genomes lacks; KACS_NO_COUNT if they have none.
 */
static uint32_t shared_sites(const kacs_footprint *x, const kacs_footprint *y)
{
    if (!x)
        return KACS_NO_COUNT;
    const kacs_ranges *first = &x->gaps;
    const kacs_ranges *second = &y->gaps;
    int64_t sites = x->sites;
    int64_t reached = 0;
    for (size_t m = 0, n = 0; m < first->count || n < second->count;) {
        const bool takes_first =
            n == second->count ||
            (m < first->count && first->items[m].start < second->items[n].start);
        const kacs_range gap = takes_first ? first->items[m++] : second->items[n++];
        sites -= kacs_max(gap.end - kacs_max(gap.start, reached), 0);
        reached = kacs_max(reached, gap.end);
    }
    return (uint32_t)sites;
}

/* A nested table has no sites of its own. */
static const kacs_matrix *table_of_sites(const kacs_matrix *matrix)
{
    return matrix->groups && matrix->counts ? matrix->counts : matrix;
}

kacs_pair_sites kacs_matrix_pair_sites(const kacs_matrix *matrix, size_t x, size_t y)
{
    matrix = table_of_sites(matrix);
    const size_t pair = kacs_matrix_find(matrix, x, y);
    if (pair == KACS_NOT_SELECTED || (!matrix->sites && !matrix->footprints))
        return (kacs_pair_sites){KACS_NO_COUNT, KACS_NO_COUNT, KACS_NO_COUNT, KACS_NO_COUNT};
    if (!matrix->sites) {
        const uint32_t sites =
            shared_sites(kacs_matrix_footprint(matrix, x, y), kacs_matrix_footprint(matrix, y, x));
        return (kacs_pair_sites){matrix->snps[pair], sites, sites, sites};
    }
    const kacs_pair_sites s = matrix->sites[pair];
    return x > y ? s : (kacs_pair_sites){s.differences, s.sites, s.aligned_y, s.aligned_x};
}

static double number_of(uint32_t count)
{
    return count >= KACS_FAR_COUNT ? (double)NAN : (double)count;
}

static double acs_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    if (matrix->acs_xy && x == y)
        return kacs_genome_self_acs(&matrix->genomes->items[x]);
    const size_t pair = matrix->acs_xy ? kacs_matrix_find(matrix, x, y) : KACS_NOT_SELECTED;
    return pair == KACS_NOT_SELECTED ? NAN : (x > y ? matrix->acs_xy : matrix->acs_yx)[pair];
}

static double imports_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    matrix = table_of_sites(matrix);
    if (!matrix->has_imports || x == y || kacs_matrix_lacks(matrix, x, y))
        return NAN;
    return matrix->imports ? matrix->imports[kacs_matrix_find(matrix, x, y)] : 0;
}

double kacs_matrix_entry_with(const kacs_matrix *matrix, kacs_column column, size_t x, size_t y,
                              kacs_pair_sites sites)
{
    switch (column) {
    case KACS_COLUMN_ACS_XY:
        return acs_of(matrix, x, y);
    case KACS_COLUMN_ACS_YX:
        return acs_of(matrix, y, x);
    case KACS_COLUMN_LENGTH_X:
        return (double)kacs_matrix_length(matrix, x);
    case KACS_COLUMN_LENGTH_Y:
        return (double)kacs_matrix_length(matrix, y);
    case KACS_COLUMN_GROUP_X:
        return matrix->groups[x];
    case KACS_COLUMN_GROUP_Y:
        return matrix->groups[y];
    case KACS_COLUMN_DIFFERENCES:
        return number_of(sites.differences);
    case KACS_COLUMN_SITES:
        return number_of(sites.sites);
    case KACS_COLUMN_COVERED_X:
        return number_of(sites.aligned_x) / (double)kacs_matrix_length(matrix, x);
    case KACS_COLUMN_COVERED_Y:
        return number_of(sites.aligned_y) / (double)kacs_matrix_length(matrix, y);
    case KACS_COLUMN_ANI:
    case KACS_COLUMN_AAI:
        return kacs_matrix_lacks(matrix, x, y)
                   ? NAN
                   : 100 * (1 - number_of(sites.differences) / sites.sites);
    case KACS_COLUMN_IMPORTS:
        return imports_of(matrix, x, y);
    default:
        return !kacs_matrix_lacks(matrix, x, y);
    }
}

double kacs_matrix_entry(const kacs_matrix *matrix, kacs_column column, size_t x, size_t y)
{
    return x < matrix->count && y < matrix->count && kacs_matrix_has_column(matrix, column)
               ? kacs_matrix_entry_with(matrix, column, x, y, kacs_matrix_pair_sites(matrix, x, y))
               : NAN;
}

double kacs_matrix_imports(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, KACS_COLUMN_IMPORTS, x, y);
}

double kacs_matrix_acs(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, KACS_COLUMN_ACS_XY, x, y);
}

double kacs_matrix_differences(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, KACS_COLUMN_DIFFERENCES, x, y);
}

double kacs_matrix_sites(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, KACS_COLUMN_SITES, x, y);
}

double kacs_matrix_covered(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, KACS_COLUMN_COVERED_X, x, y);
}

double kacs_matrix_ani(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, KACS_COLUMN_ANI, x, y);
}

double kacs_matrix_aai(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, KACS_COLUMN_AAI, x, y);
}
