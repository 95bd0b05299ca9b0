/* Prim's minimum spanning forest of the pairs that may be linked.
 *
 * Invariant: the links before `joined` are final, and each later one is the shortest from its taxon
 * to any of those.
 * Cost: a few looks at each pair, and no memory for pairs. */
#include "cluster/spanning_forest.h"

#include "core/memory.h"

#include <float.h>
#include <math.h>

/* Offers the last joined taxon to all that wait, and returns the nearest of those. */
static size_t relax(kacs_linker *linker, kacs_link *links, size_t joined)
{
    const size_t last = links[joined - 1].taxon;
    size_t nearest = joined;
    for (size_t n = joined; n < linker->criterion->matrix->count; n++) {
        const size_t x = links[n].taxon;
        if (kacs_criterion_written(linker->criterion, x, last) < links[n].distance) {
            const double length = kacs_link_length(linker, x, last, links[n].distance);
            if (length < links[n].distance)
                links[n] = (kacs_link){x, last, length};
        }
        if (links[n].distance < links[nearest].distance)
            nearest = n;
    }
    return nearest;
}

kacs_link *kacs_spanning_forest(const kacs_matrix *matrix, kacs_context *context)
{
    const size_t count = matrix->count;
    const kacs_criterion criterion = kacs_criterion_within(matrix, DBL_MAX);
    kacs_linker linker;
    kacs_link *links = kacs_allocate(count, 2 * sizeof *links);
    bool ok = kacs_linker_init(&linker, &criterion, context) &&
              kacs_context_require(context, links != NULL);
    for (size_t x = 0; ok && x < count; x++) {
        links[x] = (kacs_link){x, x, INFINITY};
        links[count + x] = kacs_attachment_of(&linker, x);
        ok = kacs_context_running(context);
    }
    for (size_t joined = 1; ok && joined < count; joined++) {
        const size_t nearest = relax(&linker, links, joined);
        const kacs_link next = links[nearest];
        links[nearest] = links[joined];
        links[joined] = next;
        ok = kacs_progress_step(&linker.progress, KACS_PAIR_EFFORT * (int64_t)(count - joined));
    }
    kacs_linker_free(&linker);
    if (ok)
        kacs_edges_sort(links + count, count, matrix);
    else
        free(links);
    return ok ? links : NULL;
}
