/* Balanced minimum evolution (Desper and Gascuel): the search for the topology whose balanced
 * length is least.
 *
 * A descent by SPR ends in one of many local optima. A thorough search goes on in rounds, which
 * anneal sectors and descend again, and it does all that from two starts. The length never rises.
 * Effort is counted and not timed, and the noise has a fixed seed, so the tree depends only on the
 * distances. A descent takes some sweeps of O(n^2), and the rounds have a bounded effort. */
#include "tree/minimum_evolution.h"

#include "core/memory.h"
#include "tree/spr.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    MOST_FOR_TWO_STARTS = 3000, /* leaves; past this, a second start would add tens of seconds */
    BYTES_FOR_LEAF = 1024,      /* in all arrays but the profiles, at most */
    BYTES_FOR_SECTORS = 1 << 18
};

/* Of the greatest distance. That is at least 4,500 units in its last place, and the error of an
 * average does not grow with the depth, since each fork halves it. */
static const double RELATIVE_TOLERANCE = 1e-12;

static double tolerance_of(const double *distances, size_t count)
{
    double greatest = 0;
    for (size_t x = 1; x < count; x++)
        for (const double *d = distances + x * count; d < distances + x * count + x; d++)
            greatest = *d > greatest ? *d : greatest;
    return fmax(RELATIVE_TOLERANCE * greatest, DBL_MIN);
}

static bool join_neighbours(kacs_phylogeny *tree, const double *distances, bool bionj,
                            kacs_context *context)
{
    const size_t count = (size_t)tree->leaves;
    double *triangle = kacs_allocate(kacs_triangle_size(count), sizeof *triangle);
    if (!kacs_context_require(context, triangle != NULL))
        return false;
    for (size_t x = 1; x < count; x++)
        memcpy(triangle + kacs_triangle_size(x), distances + x * count, x * sizeof *triangle);
    const bool ok = kacs_neighbor_joining(tree, triangle, bionj, context);
    free(triangle);
    return ok;
}

/* The starts are the trees of neighbour joining and of BIONJ, which can lead to different local
 * optima. The shortest topology that is found is stored in `starts[0]`. */
static bool search_from(kacs_balanced *tree, kacs_phylogeny *const *starts, int count,
                        bool thorough)
{
    double least = INFINITY;
    for (int start = 0; start < count; start++) {
        if (!kacs_balanced_load(tree, starts[start]) || !kacs_spr_descend(tree) ||
            (thorough && !kacs_sectors_search(tree)))
            return false;
        if (kacs_balanced_length(tree) < least - tree->tolerance) {
            least = kacs_balanced_length(tree);
            kacs_balanced_store(tree, starts[0]);
        }
    }
    return true;
}

/* A negative branch becomes 0, and the nearest branches on its way to the root are shortened by as
 * much, its siblings' first. So the total stays, as does the path between two sister leaves. */
static void pass_on_negative_length(kacs_node *nodes, int node)
{
    double debt = -nodes[node].length;
    nodes[node].length = 0;
    for (int up = nodes[node].parent; debt > 0 && up != KACS_NO_NODE; up = nodes[up].parent) {
        for (int n = nodes[up].first_child; n != KACS_NO_NODE; n = nodes[n].next_sibling) {
            const double paid = fmin(debt, fmax(nodes[n].length, 0));
            nodes[n].length -= paid;
            debt -= paid;
        }
    }
}

/* Both starts are joined before the profiles are allocated, which keeps the peak of memory down. */
bool kacs_minimum_evolution(kacs_phylogeny *tree, const double *distances, bool bionj,
                            bool thorough, kacs_context *context)
{
    const int leaves = tree->leaves;
    const double tolerance = tolerance_of(distances, (size_t)leaves);
    const int starts = thorough && leaves <= MOST_FOR_TWO_STARTS ? 2 : 1;
    kacs_phylogeny second = {0};
    kacs_balanced balanced = {0};
    bool ok = join_neighbours(tree, distances, bionj, context);
    if (ok && starts == 2)
        ok = kacs_context_require(context, kacs_phylogeny_create(&second, leaves)) &&
             join_neighbours(&second, distances, !bionj, context);
    ok = ok && kacs_balanced_create(&balanced, leaves, distances, tolerance, context) &&
         search_from(&balanced, (kacs_phylogeny *[]){tree, &second}, starts, thorough);
    kacs_balanced_free(&balanced);
    kacs_phylogeny_free(&second);

    for (int node = 0; ok && thorough && node < leaves; node++)
        if (tree->nodes[node].length < -tolerance)
            pass_on_negative_length(tree->nodes, node);

    /* As after joining, a negative length is written as 0. So is one that only rounding left. */
    for (int node = 0; node < tree->count; node++)
        if (!(tree->nodes[node].length > tolerance))
            tree->nodes[node].length = 0;
    return ok;
}

uint64_t kacs_minimum_evolution_bytes(size_t leaves)
{
    return leaves * (2 * leaves * sizeof(double) + BYTES_FOR_LEAF) + BYTES_FOR_SECTORS;
}
