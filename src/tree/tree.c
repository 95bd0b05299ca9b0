/* The tree of a matrix, and those of its replicates side by side. */
#include "tree/tree.h"

#include "core/budget.h"
#include "core/notices.h"
#include "core/threads.h"
#include "pairs/outgroup.h"
#include "tree/minimum_evolution.h"

#include <string.h>

enum {
    VALUE_EFFORT = 16 /* for kacs_progress_step */
};

/* Refining needs the full square of distances, and so does filling in missing ones. */
static bool needs_square(const kacs_tree *tree)
{
    return tree->refined || tree->measured.missing > 0;
}

/* The distances as a triangle or a square. Computed ones are rounded as they are written, so that
 * the tree of the genomes is also that of their matrix's file. False if the context has stopped. */
static bool copy_distances(const kacs_tree *tree, int replicate, double *distances,
                           kacs_context *context)
{
    const kacs_matrix *matrix = tree->matrix;
    const size_t count = matrix->count;
    const bool square = needs_square(tree);
    kacs_progress progress = {context, 0};
    for (size_t x = 0; x < count; x++) {
        for (size_t y = 0; y < x; y++) {
            const double value =
                kacs_matrix_tree_value(matrix, replicate, tree->order[x], tree->order[y]);
            const double distance =
                kacs_matrix_is_rounded(matrix) ? value : round(value * 1e10) / 1e10;
            if (square)
                distances[x * count + y] = distances[y * count + x] = distance;
            else
                distances[kacs_triangle_cell(x, y)] = distance;
        }
        if (square)
            distances[x * count + x] = 0;
        if (!kacs_progress_step(&progress, VALUE_EFFORT * (int64_t)x))
            return false;
    }
    return true;
}

static void keep_triangle(double *square, size_t count)
{
    for (size_t x = 1; x < count; x++)
        memmove(square + kacs_triangle_size(x), square + x * count, x * sizeof *square);
}

static int by_name(const void *first, const void *second, void *names)
{
    return strcmp(((char **)names)[*(const uint32_t *)first],
                  ((char **)names)[*(const uint32_t *)second]);
}

static bool order_taxa(kacs_tree *tree, kacs_context *context)
{
    const size_t count = tree->matrix->count;
    if (!kacs_context_require(context,
                              (tree->order = kacs_allocate(count, sizeof *tree->order)) != NULL))
        return false;
    for (size_t x = 0; x < count; x++)
        tree->order[x] = (uint32_t)x;
    qsort_r(tree->order, count, sizeof *tree->order, by_name, tree->matrix->names);
    return true;
}

/* Gives each leaf, which has the rank of its taxon, that taxon's number. No node has a leaf for its
 * parent, so only the leaves move. */
static bool number_leaves(const kacs_tree *tree, kacs_phylogeny *phylogeny)
{
    const size_t count = tree->matrix->count;
    kacs_node *ranked = kacs_allocate(count, sizeof *ranked);
    if (!ranked)
        return false;
    memcpy(ranked, phylogeny->nodes, count * sizeof *ranked);
    for (size_t rank = 0; rank < count; rank++)
        phylogeny->nodes[tree->order[rank]] = ranked[rank];
    kacs_phylogeny_link(phylogeny);
    free(ranked);
    return true;
}

/* Returns the number of groups that no measured pair connects, or 0 if the context has stopped; the
 * phylogeny can then still be freed. */
static size_t build(const kacs_tree *tree, int replicate, kacs_phylogeny *phylogeny,
                    kacs_context *context)
{
    const size_t count = tree->matrix->count;
    double *distances = kacs_allocate(
        needs_square(tree) ? count * count : kacs_triangle_size(count), sizeof *distances);
    size_t groups =
        kacs_context_require(context, kacs_phylogeny_create(phylogeny, (int)count) && distances) &&
        copy_distances(tree, replicate, distances, context);
    if (groups && tree->measured.missing > 0)
        groups = kacs_missing_fill(&tree->measured, tree->matrix,
                                   (kacs_square){distances, tree->order, replicate}, context);
    if (groups && tree->refined) {
        kacs_minimum_evolution(phylogeny, distances, tree->bionj, replicate == KACS_NO_REPLICATE,
                               context);
    } else if (groups) {
        if (needs_square(tree))
            keep_triangle(distances, count);
        kacs_neighbor_joining(phylogeny, distances, tree->bionj, context);
    }
    free(distances);
    if (groups && kacs_context_running(context))
        kacs_context_require(context, number_leaves(tree, phylogeny));
    return kacs_context_advance(context, 1) ? groups : 0;
}

/* Joining alone holds the distances, and for BIONJ a triangle of variances. */
static int64_t bytes_to_build(const kacs_tree *tree)
{
    const size_t count = tree->matrix->count;
    const size_t triangles = 1 + (size_t)needs_square(tree) + (size_t)tree->bionj;
    return (int64_t)(tree->refined ? kacs_minimum_evolution_bytes(count)
                                   : triangles * kacs_triangle_size(count + 1) * sizeof(double));
}

/* What stays in memory meanwhile. The bits of the measured pairs are held thrice for supports. */
static int64_t held_bytes(const kacs_tree *tree)
{
    const kacs_measured *measured = &tree->measured;
    return tree->matrix->bytes +
           (int64_t)(3 * measured->taxa * measured->words * sizeof *measured->bits);
}

static bool check_memory(const kacs_tree *tree, kacs_context *context)
{
    context->held = held_bytes(tree);
    kacs_error advice;
    kacs_describe(&advice, KACS_OK, "use %s", kacs_term_text(context, KACS_TERM_NO_REFINE));
    return kacs_budget_fits(context, bytes_to_build(tree)) ||
           kacs_budget_refuse(context, bytes_to_build(tree), tree->refined ? advice.message : NULL,
                              "%s a tree of %zu taxa needs",
                              tree->refined ? "refining" : "building", tree->matrix->count);
}

typedef struct bootstrap {
    const kacs_tree *tree;
    kacs_context *context;
    kacs_support support;
} bootstrap;

static void add_replicate(void *data, size_t replicate, int worker)
{
    (void)worker;
    const bootstrap *b = data;
    kacs_phylogeny other = {0};
    if (build(b->tree, (int)replicate, &other, b->context))
        kacs_context_require(b->context, kacs_support_add(&b->support, &other));
    kacs_phylogeny_free(&other);
}

static bool add_supports(kacs_tree *tree, kacs_context *context)
{
    bootstrap b = {tree, .context = context};
    const int threads = kacs_budget_threads(context, 0, bytes_to_build(tree) + KACS_THREAD_BYTES);
    const bool ok =
        kacs_context_require(context, kacs_support_create(&b.support, &tree->phylogeny)) &&
        kacs_threads_for(context, threads, (size_t)tree->matrix->replicates, add_replicate, &b);
    if (ok)
        kacs_support_label(&b.support, tree->matrix->replicates);
    kacs_support_free(&b.support);
    return ok && (tree->measured.missing == 0 ||
                  kacs_context_require(context,
                                       kacs_support_withdraw(&tree->phylogeny, &tree->measured)));
}

static void root_at_outgroup(kacs_tree *tree, const char *outgroup, kacs_context *context)
{
    int *marks = kacs_allocate_zeroed((size_t)tree->phylogeny.count, sizeof *marks);
    kacs_error error;
    const bool ok = kacs_context_require(context, marks != NULL) &&
                    kacs_context_check(
                        context, kacs_outgroup_mark(tree->matrix, outgroup, marks, &error), &error);
    const int others = ok ? kacs_root_at_outgroup(&tree->phylogeny, marks) : 0;
    if (others > 0)
        kacs_notify(context, (kacs_notice){KACS_NOTICE_OUTGROUP_NO_CLADE, .value = others});
    free(marks);
}

/* A tree that is rooted has its root at the midpoint unless there is an `outgroup`. */
static void fill_tree(kacs_tree *tree, const char *outgroup, kacs_context *context)
{
    context->total = 1 + tree->matrix->replicates;
    tree->groups = build(tree, KACS_NO_REPLICATE, &tree->phylogeny, context);
    if (tree->groups == 0 || (tree->matrix->replicates > 0 && !add_supports(tree, context)))
        return;
    kacs_tree_warn(tree, context);
    if (outgroup)
        root_at_outgroup(tree, outgroup, context);
    else if (tree->rooted)
        kacs_context_require(context, kacs_root_at_midpoint(&tree->phylogeny));
}

static bool is_refined(const kacs_matrix *matrix, kacs_refine refine)
{
    return matrix->count >= KACS_LEAST_TO_REFINE &&
           (refine == KACS_REFINE_AUTO ? matrix->wants_refining : refine == KACS_REFINE_ON);
}

kacs_status kacs_tree_compute(const kacs_matrix *matrix, const kacs_options *options,
                              kacs_tree **tree, kacs_error *error)
{
    *tree = NULL;
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    if (!kacs_matrix_is_whole(matrix))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the matrix lacks some pairs, so it has no tree");
    kacs_tree *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    *result =
        (kacs_tree){matrix, .bionj = options->bionj, .refined = is_refined(matrix, options->refine),
                    .rooted = options->midpoint || options->outgroup};
    if (order_taxa(result, &context) && kacs_measured_find(&result->measured, matrix, &context) &&
        kacs_chimeras_find(&result->measured, matrix, &context) && check_memory(result, &context))
        fill_tree(result, options->outgroup, &context);
    status = kacs_context_finish(&context, error);
    if (status == KACS_OK)
        *tree = result;
    else
        kacs_tree_free(result);
    return status;
}

void kacs_tree_free(kacs_tree *tree)
{
    if (!tree)
        return;
    kacs_phylogeny_free(&tree->phylogeny);
    kacs_measured_free(&tree->measured);
    free(tree->order);
    free(tree);
}
