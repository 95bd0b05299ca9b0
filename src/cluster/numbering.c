/* Each earlier cluster passes its number on to the cluster that now has most of its members. One
 * that inherits several is merged, and takes the lowest. One that inherits none is new, even if it
 * has split off.
 *
 * The report's clustering.js does the same for each threshold that its reader picks.
 *
 * Cost: a sort of the taxa. */
#include "cluster/clusters.h"

#include "cluster/previous.h"
#include "core/memory.h"

/* A key has an earlier cluster in its high half, and the rank of a present one in its low. They
 * come sorted. Returns how many have the first one's earlier cluster, and sets its heir. */
static size_t find_heir(const uint64_t *keys, size_t count, uint64_t *heir, size_t *members)
{
    size_t end = 0;
    *members = 0;
    for (size_t first = 0; first < count && keys[first] >> 32 == keys[0] >> 32; first = end) {
        while (end < count && keys[end] == keys[first])
            end++;
        if (end - first > *members) {
            *members = end - first;
            *heir = keys[first];
        }
    }
    return end;
}

static void inherit(kacs_clusters *c, const uint32_t *earlier, uint64_t *keys)
{
    size_t count = 0;
    for (size_t rank = 0; rank < c->count; rank++) {
        const kacs_group *group = &c->items[rank].group;
        for (const kacs_taxon *m = group->members; m < group->members + group->count; m++)
            if (earlier[m->number] > 0)
                keys[count++] = (uint64_t)earlier[m->number] << 32 | rank;
    }
    qsort(keys, count, sizeof *keys, kacs_compare_uint64);
    for (size_t done = 0; done < count;) {
        uint64_t key = 0;
        size_t members = 0;
        done += find_heir(keys + done, count - done, &key, &members);
        kacs_cluster *heir = &c->items[(uint32_t)key];
        if (heir->change != KACS_CHANGE_NEW) {
            heir->change = KACS_CHANGE_MERGED;
        } else {
            heir->number = key >> 32;
            heir->change = members == heir->group.count ? KACS_CHANGE_SAME : KACS_CHANGE_GROWN;
        }
    }
}

bool kacs_clusters_renumber(kacs_clusters *clusters, const kacs_previous *previous,
                            kacs_context *context)
{
    const kacs_matrix *matrix = clusters->matrix;
    uint32_t *earlier = kacs_previous_match(previous, matrix, context);
    uint64_t *keys = kacs_allocate(matrix->count, sizeof *keys);
    const bool ok = earlier && kacs_context_require(context, keys != NULL);
    if (ok)
        inherit(clusters, earlier, keys);
    size_t last = previous->greatest;
    for (size_t rank = 0; rank < clusters->count; rank++)
        if (clusters->items[rank].change == KACS_CHANGE_NEW)
            clusters->items[rank].number = ++last;
    free(earlier);
    free(keys);
    return ok;
}
