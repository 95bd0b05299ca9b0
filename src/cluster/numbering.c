/* Each earlier cluster passes its number on to the cluster that now has most of its members. One
 * that inherits several is merged, and takes the lowest. One that inherits none is new, even if it
 * has split off.
 *
 * Cost: a sort of the taxa. */
#include "cluster/clusters.h"

#include "cluster/previous.h"
#include "core/memory.h"
#include "core/notices.h"
#include "input/files/name_lookup.h"
#include "input/files/sheet.h"

/* Sets each taxon's earlier cluster, where it is 0. A row with just its name comes before one that
 * a spreadsheet may have made of it. */
static bool find_earlier(const kacs_matrix *matrix, const kacs_previous *previous,
                         uint32_t *earlier)
{
    kacs_name_lookup lookup;
    const bool ok = kacs_name_lookup_create(&lookup, (const char *const *)matrix->names,
                                            matrix->count, KACS_SHEET_ROW_BYTES);
    for (int loose = 0; ok && loose <= 1; loose++) {
        for (const kacs_previous_row *row = previous->rows; row < previous->rows + previous->count;
             row++) {
            const size_t x =
                (loose ? kacs_name_lookup_loose : kacs_name_lookup_exact)(&lookup, row->name);
            if (x != KACS_NO_TAXON && earlier[x] == 0)
                earlier[x] = row->cluster;
        }
    }
    kacs_name_lookup_free(&lookup);
    return ok;
}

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
    uint32_t *earlier = kacs_allocate_zeroed(matrix->count, sizeof *earlier);
    uint64_t *keys = kacs_allocate(matrix->count, sizeof *keys);
    const bool ok =
        kacs_context_require(context, earlier && keys && find_earlier(matrix, previous, earlier));
    if (ok)
        inherit(clusters, earlier, keys);
    size_t last = previous->greatest;
    for (size_t rank = 0; rank < clusters->count; rank++)
        if (clusters->items[rank].change == KACS_CHANGE_NEW)
            clusters->items[rank].number = ++last;
    if (ok && previous->count > 0 && last - previous->greatest == clusters->count)
        kacs_notify(context,
                    (kacs_notice){KACS_NOTICE_UNUSED_PREVIOUS, .detail = previous->rows->name});
    free(earlier);
    free(keys);
    return ok;
}
