#include "pairs/given_matrix.h"

#include "core/memory.h"
#include "core/triangle.h"
#include "pairs/matrix.h"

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
    free(given->missing);
    free(given->lengths);
}

static double value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    const double *distances = ((const given_matrix *)matrix)->given.distances;
    return distances[(size_t)(replicate + 1) * kacs_triangle_size(matrix->count) +
                     kacs_triangle_cell(x, y)];
}

static bool is_measured(const kacs_matrix *matrix, size_t x, size_t y)
{
    return !((const given_matrix *)matrix)->given.missing[kacs_triangle_cell(x, y)];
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
    const size_t pair_bytes =
        sizeof(double) * (size_t)(1 + given->replicates) + (given->missing != NULL);
    m->matrix = (kacs_matrix){.count = given->count,
                              .names = (const char *const *)given->names,
                              .replicates = given->replicates,
                              .whole = true,
                              .rounded = true,
                              .counts = given->counts,
                              .bytes = (int64_t)(kacs_triangle_size(given->count) * pair_bytes),
                              .title = "the distances of a matrix file",
                              .lengths = given->lengths,
                              .value = value,
                              .is_measured = given->missing ? is_measured : NULL,
                              .destroy = destroy};
    m->given = *given;
    *given = (kacs_given){0};
    return &m->matrix;
}
