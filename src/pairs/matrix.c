/* The public accessors of a matrix. */
#include "pairs/matrix.h"

#include "compare/engine/lambda_engine.h"

#include <math.h>
#include <string.h>

void kacs_matrix_free(kacs_matrix *matrix)
{
    if (!matrix)
        return;
    kacs_genomes *genomes = matrix->own_genomes;
    matrix->destroy(matrix);
    kacs_genomes_free(genomes);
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
    return (kacs_name_list){taxon_name, matrix, matrix->count, matrix->queries};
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
    return has_taxa(matrix, x, y) ? kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y) : NAN;
}

bool kacs_matrix_is_measured(const kacs_matrix *matrix, size_t x, size_t y)
{
    return !isnan(kacs_matrix_distance(matrix, x, y)) &&
           (x == y || !kacs_matrix_lacks(matrix, x, y));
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
            *values++ = kacs_matrix_value(matrix, replicate, x, y);
    return status;
}

double kacs_matrix_acs(const kacs_matrix *matrix, size_t x, size_t y)
{
    if (!matrix->basis || !has_taxa(matrix, x, y))
        return NAN;
    const kacs_comparison pair = kacs_basis_pair(matrix->basis, x, y);
    return kacs_lambda_acs(&pair);
}

size_t kacs_matrix_column(const kacs_matrix *matrix, const char *name)
{
    kacs_heading column;
    for (size_t n = 0; (column = kacs_matrix_heading(matrix, n)).name != NULL; n++)
        if (strcmp(column.name, name) == 0)
            return n;
    return KACS_NO_COLUMN;
}

double kacs_matrix_entry(const kacs_matrix *matrix, const char *name, size_t x, size_t y)
{
    const size_t column = kacs_matrix_column(matrix, name);
    return has_taxa(matrix, x, y) && column != KACS_NO_COLUMN ? matrix->entry(matrix, column, x, y)
                                                              : NAN;
}

double kacs_matrix_differences(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, "differences", x, y);
}

double kacs_matrix_sites(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, "sites", x, y);
}

double kacs_matrix_covered(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, "covered_x", x, y);
}

double kacs_matrix_ani(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, "ani", x, y);
}

double kacs_matrix_aai(const kacs_matrix *matrix, size_t x, size_t y)
{
    return kacs_matrix_entry(matrix, "aai", x, y);
}
