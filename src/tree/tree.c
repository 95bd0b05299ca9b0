/* The tree of a matrix, and those of its replicates side by side. */
#include "tree/tree.h"

#include "batch/matrix.h"
#include "batch/outgroup.h"
#include "core/options.h"
#include "tree/neighbor_joining.h"
#include "tree/rooting.h"
#include "tree/support.h"

#include <math.h>

/* Computed distances are rounded as they are written, so that the tree of the genomes is also that
 * of their matrix's file. On failure the phylogeny can still be freed. */
static bool build(const kacs_tree *tree, int replicate, kacs_phylogeny *phylogeny)
{
    const kacs_matrix *matrix = tree->matrix;
    if (!kacs_phylogeny_create(phylogeny, (int)matrix->count))
        return false;
    double *distances = kacs_allocate(kacs_triangle_size(matrix->count), sizeof *distances);
    for (size_t x = 1; distances && x < matrix->count; x++) {
        for (size_t y = 0; y < x; y++) {
            const double distance = kacs_matrix_value(matrix, replicate, x, y);
            distances[kacs_triangle_cell(x, y)] =
                matrix->genomes ? round(distance * 1e10) / 1e10 : distance;
        }
    }
    const bool ok = distances && kacs_neighbor_joining(phylogeny, distances, tree->bionj);
    free(distances);
    return ok;
}

/* Each thread holds a triangle, or two for BIONJ, and together they take half the memory. */
static int affordable_threads(const kacs_tree *tree, const kacs_options *options)
{
    const uint64_t bytes =
        kacs_triangle_size(tree->matrix->count) * sizeof(double) * (tree->bionj ? 2 : 1);
    return (int)kacs_clamp((int64_t)(options->max_memory / 2 / bytes), 1, options->threads);
}

static bool add_supports(kacs_tree *tree, const kacs_options *options)
{
    kacs_support support;
    bool ok = kacs_support_create(&support, &tree->phylogeny);
    const int replicates = ok ? tree->matrix->replicates : 0;
#pragma omp parallel for num_threads(affordable_threads(tree, options)) reduction(&& : ok)
    for (int replicate = 0; replicate < replicates; replicate++) {
        kacs_phylogeny other = {0};
        ok = ok && build(tree, replicate, &other) && kacs_support_add(&support, &other);
        kacs_phylogeny_free(&other);
    }
    if (ok)
        kacs_support_label(&support, tree->matrix->replicates);
    kacs_support_free(&support);
    return ok;
}

static kacs_status root_at_outgroup(kacs_tree *tree, const kacs_options *options, kacs_error *error)
{
    int *marks = kacs_allocate_zeroed((size_t)tree->phylogeny.count, sizeof *marks);
    kacs_status status = marks ? kacs_outgroup_mark(tree->matrix, options->outgroup, marks, error)
                               : kacs_fail_memory(error);
    const int others = status == KACS_OK ? kacs_root_at_outgroup(&tree->phylogeny, marks) : 0;
    if (others > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "the outgroup is no clade of this tree; the root is above it and %d more", others);
    free(marks);
    return status;
}

static kacs_status fill_tree(kacs_tree *tree, const kacs_options *options, kacs_error *error)
{
    if (!build(tree, KACS_NO_REPLICATE, &tree->phylogeny) ||
        (tree->matrix->replicates > 0 && !add_supports(tree, options)) ||
        (options->midpoint && !kacs_root_at_midpoint(&tree->phylogeny)))
        return kacs_fail_memory(error);
    return options->outgroup ? root_at_outgroup(tree, options, error) : KACS_OK;
}

kacs_status kacs_tree_compute(const kacs_matrix *matrix, const kacs_options *options,
                              kacs_tree **tree, kacs_error *error)
{
    *tree = NULL;
    kacs_options own;
    kacs_status status = kacs_options_resolve(options, &own, error);
    if (status != KACS_OK)
        return status;
    if (!kacs_matrix_is_whole(matrix))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the matrix lacks some pairs, so it has no tree");
    kacs_tree *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    *result = (kacs_tree){matrix, .bionj = own.bionj, .rooted = own.midpoint || own.outgroup};
    status = fill_tree(result, &own, error);
    if (status == KACS_OK)
        *tree = result;
    else
        kacs_tree_free(result);
    return status;
}

void kacs_tree_free(kacs_tree *tree)
{
    if (tree)
        kacs_phylogeny_free(&tree->phylogeny);
    free(tree);
}
