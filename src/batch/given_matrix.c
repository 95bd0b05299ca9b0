#include "batch/given_matrix.h"

#include "batch/matrix.h"
#include "core/memory.h"
#include "core/triangle.h"

typedef struct given_matrix {
    kacs_matrix matrix;
    kacs_given given;
} given_matrix;

void kacs_given_free(kacs_given *given)
{
    for (size_t x = 0; x < given->count; x++)
        free(given->names[x]);
    free(given->names);
    free(given->distances);
}

static double value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    const double *distances = ((const given_matrix *)matrix)->given.distances;
    return distances[(size_t)(replicate + 1) * kacs_triangle_size(matrix->count) +
                     kacs_triangle_cell(x, y)];
}

static void destroy(kacs_matrix *matrix)
{
    kacs_given_free(&((given_matrix *)matrix)->given);
    free(matrix);
}

kacs_matrix *kacs_given_matrix_create(kacs_given *given)
{
    given_matrix *m = kacs_allocate(1, sizeof *m);
    if (!m)
        return NULL;
    m->matrix =
        (kacs_matrix){.count = given->count,
                      .names = (const char *const *)given->names,
                      .replicates = given->replicates,
                      .whole = true,
                      .rounded = true,
                      .bytes = (int64_t)(kacs_triangle_size(given->count) * sizeof(double)) *
                               (1 + given->replicates),
                      .title = "the distances of a matrix file",
                      .value = value,
                      .destroy = destroy};
    m->given = *given;
    *given = (kacs_given){0};
    return &m->matrix;
}
