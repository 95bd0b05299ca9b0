/* Single linkage at one limit: the connected components of the links, by union and find.
 *
 * Invariant: after row x, two taxa up to x have one root just if links among those taxa join them.
 * Cost: one look at each pair that is not yet joined, and no memory beside the taxa. */
#include "cluster/single_linkage.h"

/* Halves the path as it goes. */
static size_t find_root(kacs_taxon *taxa, size_t x)
{
    for (; taxa[x].leader != x; x = taxa[x].leader)
        taxa[x].leader = taxa[taxa[x].leader].leader;
    return x;
}

bool kacs_single_linkage(const kacs_criterion *criterion, kacs_taxon *taxa, kacs_context *context)
{
    const size_t count = criterion->matrix->count;
    kacs_progress progress = {context, 0};
    for (size_t x = 0; x < count; x++) {
        taxa[x].leader = x; /* it stays the root throughout its row */
        for (size_t y = 0; y < x; y++) {
            const size_t root = find_root(taxa, y);
            if (root != x && kacs_criterion_written_gap(criterion, x, y) <= criterion->limit &&
                !kacs_criterion_bars(criterion, x, y))
                taxa[root].leader = x;
        }
        if (!kacs_progress_step(&progress, KACS_GAP_EFFORT * (int64_t)x))
            return false;
    }
    for (size_t x = 0; x < count; x++)
        taxa[x].leader = find_root(taxa, x);
    return true;
}
