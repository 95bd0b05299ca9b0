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

/* Cutting the words of a list short, so that many become equal and one can stand for the others.
 *
 * A list is split by its first letters, and each group goes through a hash table in the cache.
 *
 * Invariant: a word is dropped only for an equal one. A missed one costs only time.
 * Cost: a split, and one probe for each word. */

enum {
    GROUP_SIZE_BITS = 12, /* groups are made about this large, */
    MOST_SLOT_BITS = 16,  /* and a slot of the table is simply overwritten if they are far larger */
    LEAST_GROUP_LETTERS = 3
};

typedef struct thinner {
    const kacs_word_list *list;
    int length;
    uint32_t *leaders; /* NULL for targets */
    uint32_t *kept;    /* for each group */
    uint32_t *tables;  /* for each thread */
    kacs_context *context;
} thinner;

/* A slot holds the rank of a kept word. An unused one holds 0, which is as good a guess as any. */
static void thin_group(void *data, size_t number, int worker)
{
    const thinner *t = data;
    const kacs_tagged group = kacs_word_list_group(t->list, number);
    const int bits = (int)kacs_min(kacs_bit_width(group.count) + 2, MOST_SLOT_BITS);
    uint32_t *table =
        memset(t->tables + ((size_t)worker << MOST_SLOT_BITS), 0, sizeof *table << bits);
    uint32_t kept = 0;
    for (size_t w = 0; w < group.count; w++) {
        const kacs_word word =
            kacs_word_prefix(group.words[w], kacs_min(kacs_word_length(group.words[w]), t->length));
        const uint32_t tag = group.tags[w];
        uint32_t *slot = table + (kacs_word_hash(word) >> (64 - bits));
        if (kept == 0 || group.words[*slot] != word) {
            group.words[kept] = word;
            group.tags[kept] = tag;
            *slot = kept++;
        } else if (t->leaders) {
            t->leaders[tag] = group.tags[*slot];
        } else {
            group.tags[*slot] |= tag;
        }
    }
    t->kept[number] = kept;
    kacs_context_poll(t->context);
}

static bool thin(kacs_word_list *list, int length, uint32_t *leaders, const kacs_workers *workers)
{
    const int64_t letters = kacs_clamp((kacs_bit_width(list->items.count) - GROUP_SIZE_BITS) / 2,
                                       LEAST_GROUP_LETTERS, KACS_MOST_GROUP_LETTERS);
    if (!kacs_word_list_split(list, (uint32_t)kacs_low_bits(kacs_min(letters, length)), workers))
        return false;
    const size_t slots = (size_t)workers->threads << MOST_SLOT_BITS;
    uint32_t *memory = kacs_allocate(slots + list->groups, sizeof *memory);
    if (!kacs_context_require(workers->context, memory != NULL))
        return false;
    thinner t = {list, length, .kept = memory + slots, memory, workers->context};
    t.leaders = leaders;
    const bool ok = kacs_workers_for(workers, list->groups, thin_group, &t) &&
                    kacs_word_list_gather(list, t.kept, workers);
    free(memory);
    return ok;
}

bool kacs_thin_targets(kacs_word_list *targets, int length, const kacs_workers *workers)
{
    return thin(targets, length, NULL, workers);
}

bool kacs_thin_queries(kacs_word_list *queries, int length, uint32_t *leaders,
                       const kacs_workers *workers)
{
    return thin(queries, length, leaders, workers);
}
