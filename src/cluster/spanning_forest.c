/* Prim's minimum spanning forest of the pairs that may be linked.
 *
 * Invariant: the links before `joined` are final, and each later one is the shortest from its taxon
 * to any of those.
 * Cost: one look at each pair, and no memory beside the result. */
#include "cluster/spanning_forest.h"

#include "cluster/criterion.h"
#include "core/memory.h"

#include <math.h>

/* Offers the last joined taxon to all that wait, and returns the nearest of those. */
static size_t relax(const kacs_criterion *criterion, kacs_link *links, size_t joined)
{
    const size_t last = links[joined - 1].taxon;
    size_t nearest = joined;
    for (size_t n = joined; n < criterion->matrix->count; n++) {
        const size_t x = links[n].taxon;
        const double distance = kacs_criterion_written(criterion, x, last);
        if (distance < links[n].distance && !kacs_criterion_unlinks(criterion, x, last))
            links[n] = (kacs_link){x, last, distance};
        if (links[n].distance < links[nearest].distance)
            nearest = n;
    }
    return nearest;
}

kacs_link *kacs_spanning_forest(const kacs_matrix *matrix, kacs_context *context)
{
    const kacs_criterion criterion = kacs_criterion_within(matrix, INFINITY);
    kacs_link *links = kacs_allocate(matrix->count, sizeof *links);
    if (!kacs_context_require(context, links != NULL))
        return NULL;
    for (size_t x = 0; x < matrix->count; x++)
        links[x] = (kacs_link){x, x, INFINITY};
    kacs_progress progress = {context, 0};
    for (size_t joined = 1; joined < matrix->count; joined++) {
        const size_t nearest = relax(&criterion, links, joined);
        const kacs_link next = links[nearest];
        links[nearest] = links[joined];
        links[joined] = next;
        if (!kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)(matrix->count - joined))) {
            free(links);
            return NULL;
        }
    }
    return links;
}
