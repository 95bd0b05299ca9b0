/* The threads count the slices of a list by group, and then store them.
 *
 * Invariant: the sort is stable, so the order within a group does not depend on the threads.
 * Cost: two passes over the list. */
#include "match/collection/word_list.h"

#include "match/bulk/kmers.h"

#include <string.h>

enum {
    MOST_GROUPS = 1 << 2 * KACS_MOST_GROUP_LETTERS,
    RUN = 1024,            /* words whose keys are extracted at a time */
    SLICES_PER_THREAD = 8, /* those of a sorted list take very unequal times */
    LEAST_SLICE = 1 << 15  /* words; a slice has a cursor for each group */
};

static size_t room_for(size_t count)
{
    return count + KACS_KERNEL_SLACK;
}

size_t kacs_word_list_bytes(size_t count)
{
    return 2 * room_for(count) * (sizeof(kacs_word) + sizeof(uint32_t)) +
           (MOST_GROUPS + 2) * sizeof(uint32_t);
}

void kacs_word_list_place(kacs_word_list *list, void *memory, size_t count)
{
    const size_t room = room_for(count);
    kacs_word *words = memory;
    uint32_t *tags = (uint32_t *)(words + 2 * room);
    *list = (kacs_word_list){
        {words, tags, count}, {words + room, tags + room, count}, .bounds = tags + 2 * room};
}

kacs_shape kacs_shape_of(uint32_t letters)
{
    kacs_shape shape = {0};
    for (; letters; shape.fields++) {
        const int offset = __builtin_ctz(letters);
        const int count = __builtin_ctz(~(letters >> offset));
        shape.field[shape.fields].offset = offset;
        shape.field[shape.fields].letters = count;
        letters &= ~(uint32_t)kacs_low_bits(offset + count);
    }
    return shape;
}

typedef struct splitter {
    const kacs_word_list *list;
    const kacs_workers *workers;
    kacs_shape shape;
    size_t slices;
    uint32_t *cursors; /* [slice][group] */
    bool store;        /* whether the counts have become cursors */
} splitter;

static void split_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const splitter *s = data;
    const kacs_word_list *list = s->list;
    const kacs_kmers grouped = {list->grouped.words, list->grouped.tags, list->items.count};
    uint32_t *cursors = s->cursors + slice * list->groups;
    const kacs_span share = kacs_slice_of(list->items.count, slice, s->slices);
    kacs_progress progress = {s->workers->context, 0};
    uint16_t keys[RUN + KACS_KERNEL_SLACK];
    for (int64_t start = share.start; start < share.end && kacs_progress_step(&progress, RUN);
         start += RUN) {
        const kacs_tagged run = kacs_tagged_slice(&list->items, (size_t)start,
                                                  (size_t)kacs_min(start + RUN, share.end));
        s->workers->kernel->extract_keys(run.words, run.count, &s->shape, keys);
        if (s->store)
            kacs_kmers_scatter_uncached(&(kacs_kmers){run.words, run.tags, run.count}, keys,
                                        cursors, &grouped, NULL);
        else
            kacs_keys_count(keys, run.count, cursors);
    }
}

bool kacs_word_list_split(kacs_word_list *list, uint32_t letters, const kacs_workers *workers)
{
    const size_t slices =
        (size_t)kacs_clamp((int64_t)list->items.count / LEAST_SLICE, 1,
                           workers->threads > 1 ? SLICES_PER_THREAD * workers->threads : 1);
    splitter s = {list, workers, kacs_shape_of(letters), .slices = slices};
    list->groups = kacs_shape_key_count(&s.shape);
    s.cursors = kacs_allocate_zeroed(slices * list->groups, sizeof *s.cursors);
    bool ok = kacs_context_require(workers->context, s.cursors != NULL) &&
              kacs_workers_for(workers, slices, split_slice, &s);
    if (ok) {
        list->bounds[list->groups] = kacs_counts_to_cursors(s.cursors, slices, list->groups, 0);
        memcpy(list->bounds, s.cursors, list->groups * sizeof *list->bounds);
        s.store = true;
        ok = kacs_workers_for(workers, slices, split_slice, &s);
    }
    free(s.cursors);
    return ok;
}

typedef struct gatherer {
    const kacs_word_list *list;
    const uint32_t *starts; /* of each group among the items */
} gatherer;

static void gather_group(void *data, size_t group, int worker)
{
    (void)worker;
    const gatherer *g = data;
    const kacs_word_list *list = g->list;
    const kacs_tagged from = kacs_word_list_group(list, group);
    const kacs_tagged to =
        kacs_tagged_slice(&list->items, g->starts[group],
                          group + 1 < list->groups ? g->starts[group + 1] : list->items.count);
    memcpy(to.words, from.words, to.count * sizeof *to.words);
    memcpy(to.tags, from.tags, to.count * sizeof *to.tags);
}

bool kacs_word_list_gather(kacs_word_list *list, uint32_t *kept, const kacs_workers *workers)
{
    list->items.count = kacs_counts_to_cursors(kept, 1, list->groups, 0);
    return kacs_workers_for(workers, list->groups, gather_group, &(gatherer){list, kept});
}
