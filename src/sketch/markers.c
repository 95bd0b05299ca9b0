/* A hash table has a list of items for each marker. The lists lie in one array, and a full one
 * moves to its end with twice the room.
 *
 * Invariant: the shorter of a genome and an item, unless it is a fragment, is looked for with at
 * least KACS_MARKERS of its hashes. For that, a long item has more markers.
 * Cost: a look into the table for each marker, and O(1) for each marker that an item shares. */
#include "sketch/markers.h"

#include "core/memory.h"
#include "sketch/verdict.h"

#include <htslib/khash.h>

typedef struct item_list {
    size_t start;
    uint32_t count;
} item_list;

/* The macro's code is not written for these warnings. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"

KHASH_MAP_INIT_INT(markers, item_list) /* NOLINT */
#pragma GCC diagnostic pop

enum {
    SORTED_PARTS = 16 /* where one item in so many is found, a pass over all beats a sort */
};

bool kacs_markers_init(kacs_marker_index *index, const kacs_genomes *genomes, size_t most)
{
    *index = (kacs_marker_index){.found = kacs_allocate(most + 1, sizeof *index->found),
                                 .shared = kacs_allocate_zeroed(most, sizeof *index->shared),
                                 .least_length = INT64_MAX,
                                 .lengths = kacs_allocate(most, sizeof *index->lengths),
                                 .lists = kh_init(markers)};
    for (size_t g = 0; g < genomes->count; g++)
        index->least_length = kacs_min(index->least_length, genomes->items[g].text.length);
    kacs_markers_clear(index);
    return index->found && index->shared && index->lengths && index->lists;
}

void kacs_markers_free(kacs_marker_index *index)
{
    free(index->found);
    free(index->shared);
    free(index->lengths);
    free(index->items);
    kh_destroy(markers, index->lists);
    *index = (kacs_marker_index){0};
}

void kacs_markers_clear(kacs_marker_index *index)
{
    index->count = index->used = index->greatest = 0;
    index->range = (kacs_span){INT64_MAX, 0};
    kh_clear(markers, index->lists);
}

static bool append(kacs_marker_index *index, item_list *list, uint32_t item)
{
    const bool is_full = (list->count & (list->count - 1)) == 0;
    if (is_full) {
        const size_t room = list->count > 0 ? 2 * (size_t)list->count : 1;
        if (!KACS_RESERVE(index->items, index->room, index->used + room))
            return false;
        memcpy(index->items + index->used, index->items + list->start,
               list->count * sizeof *index->items);
        list->start = index->used;
        index->used += room;
    }
    index->items[list->start + list->count++] = item;
    return true;
}

bool kacs_markers_add(kacs_marker_index *index, kacs_marked genome)
{
    const int64_t length = genome.is_blind ? 0 : genome.length;
    const uint32_t item = (uint32_t)index->count++;
    index->lengths[item] = length;
    index->range =
        (kacs_span){kacs_min(index->range.start, length), kacs_max(index->range.end, length)};
    const int64_t wanted = kacs_min(KACS_MARKERS * genome.length / index->least_length,
                                    KACS_MARKERS * KACS_FRAGMENT_PARTS);
    for (int64_t n = 0; n < kacs_min(wanted, (int64_t)genome.sketch->count); n++) {
        const uint32_t hash = genome.sketch->hashes[n];
        int is_new = 0;
        const khint_t slot = kh_put(markers, index->lists, hash, &is_new);
        if (is_new > 0)
            kh_value(index->lists, slot) = (item_list){0, 0};
        if (is_new < 0 || !append(index, &kh_value(index->lists, slot), item))
            return false;
        index->greatest = hash > index->greatest ? hash : index->greatest;
    }
    return true;
}

static void count_shared(kacs_marker_index *index, const kacs_sketch *sketch)
{
    uint32_t *restrict shared = index->shared;
    uint32_t *restrict found = index->found;
    size_t count = 0;
    for (size_t n = 0; n < sketch->count && sketch->hashes[n] <= index->greatest; n++) {
        const khint_t slot = kh_get(markers, index->lists, sketch->hashes[n]);
        const item_list list =
            slot == kh_end(index->lists) ? (item_list){0, 0} : kh_value(index->lists, slot);
        for (size_t m = list.start; m < list.start + list.count; m++) {
            found[count] = index->items[m];
            count += shared[index->items[m]]++ == 0;
        }
    }
    index->found_count = count;
}

static bool are_unlike(int64_t first, int64_t second)
{
    return kacs_is_fragment(first, second) || kacs_is_fragment(second, first);
}

void kacs_markers_find(kacs_marker_index *index, kacs_marked genome)
{
    for (size_t n = 0; n < index->found_count; n++)
        index->shared[index->found[n]] = 0;
    count_shared(index, genome.sketch);
    if (index->count == 0)
        return;
    if (!genome.is_blind && SORTED_PARTS * index->found_count < index->count &&
        !are_unlike(index->range.start, genome.length) &&
        !are_unlike(index->range.end, genome.length)) {
        qsort(index->found, index->found_count, sizeof *index->found, kacs_compare_uint32);
        return;
    }
    index->found_count = 0;
    for (uint32_t item = 0; item < index->count; item++)
        if (index->shared[item] > 0 || genome.is_blind ||
            are_unlike(index->lengths[item], genome.length))
            index->found[index->found_count++] = item;
}
