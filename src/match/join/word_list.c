/* A writer has an open block for each group. When it splits a list, each block that it has read
 * becomes one that it writes to. So a split needs no second array and no count beforehand, and it
 * writes to memory that is in the cache.
 *
 * Invariant: a writer takes at most one free block for each group and one more, beyond those that
 * its words fill or that it has read.
 * Cost: one pass over the words, and two over the blocks. */
#include "match/join/word_list.h"

#include <string.h>

enum {
    PART_BLOCKS = 64, /* that a thread splits at a time */
    SPARE_SHARE = 16  /* of the blocks; it limits the threads of a split into many groups */
};

static const uint32_t NO_BLOCK = UINT32_MAX;

typedef struct kacs_block {
    uint32_t next; /* among those that a writer has read */
    uint16_t group;
    uint16_t count; /* 0 if it is free */
} block;

static size_t groups_of(int letters)
{
    return (size_t)1 << KACS_DNA_PLANES * letters;
}

static size_t spare_blocks(kacs_list_size size)
{
    const int64_t for_writer = (int64_t)groups_of(size.group_letters) + 1;
    return (size_t)kacs_clamp((int64_t)(size.words / KACS_BLOCK_WORDS / SPARE_SHARE),
                              kacs_min(size.threads, 2) * for_writer, size.threads * for_writer);
}

/* Open blocks are left by one split, by two fillings and by the split in hand. */
static size_t block_count(kacs_list_size size)
{
    return size.words / KACS_BLOCK_WORDS + 2 * (spare_blocks(size) + (size_t)size.threads) + 1;
}

size_t kacs_word_list_bytes(kacs_list_size size)
{
    const size_t for_block = KACS_BLOCK_WORDS * (sizeof(kacs_word) + size.tags * sizeof(uint32_t)) +
                             sizeof(block) + sizeof(uint32_t);
    return block_count(size) * for_block + (groups_of(size.group_letters) + 1) * sizeof(uint32_t);
}

bool kacs_word_list_init(kacs_word_list *list, kacs_list_size size, kacs_buffer *buffer)
{
    const size_t count = block_count(size);
    kacs_word *words = kacs_buffer_fit(buffer, kacs_word_list_bytes(size), 1);
    if (!words)
        return false;
    uint32_t *tags = (uint32_t *)(words + count * KACS_BLOCK_WORDS);
    block *blocks = (block *)(tags + count * KACS_BLOCK_WORDS * size.tags);
    uint32_t *order = (uint32_t *)(blocks + count);
    *list = (kacs_word_list){
        size, .pool = {words, tags, count}, spare_blocks(size), blocks, order, order + count};
    kacs_word_list_clear(list);
    return true;
}

void kacs_word_list_clear(kacs_word_list *list)
{
    memset(list->blocks, 0, list->pool.count * sizeof *list->blocks);
    list->groups = 0;
    kacs_word_list_tidy(list);
}

/* The free blocks stay in order, so that the pages of the last are touched only if need be. */
void kacs_word_list_tidy(kacs_word_list *list)
{
    const size_t groups = (size_t)kacs_max((int64_t)list->groups, 1);
    const size_t mask = groups - 1;
    uint32_t *cursors = (uint32_t *)memset(list->bounds, 0, (groups + 1) * sizeof *cursors) + 1;
    list->count = 0;
    for (const block *b = list->blocks; b < list->blocks + list->pool.count; b++) {
        cursors[b->group & mask] += b->count > 0;
        list->count += b->count;
    }
    uint32_t next_free = kacs_counts_to_cursors(cursors, 1, groups, 0);
    list->used = next_free;
    for (uint32_t n = 0; n < list->pool.count; n++)
        list->order[list->blocks[n].count ? cursors[list->blocks[n].group & mask]++ : next_free++] =
            n;
}

kacs_shape kacs_shape_of(uint32_t letters)
{
    kacs_shape shape = {.second_plane = kacs_popcount(letters)};
    for (; letters; shape.fields++) {
        const int offset = __builtin_ctz(letters);
        const int count = __builtin_ctz(~(letters >> offset));
        shape.field[shape.fields].offset = offset;
        shape.field[shape.fields].letters = count;
        letters &= ~(uint32_t)kacs_low_bits(offset + count);
    }
    return shape;
}

static kacs_tagged words_of(const kacs_word_list *list, uint32_t number)
{
    const size_t first = (size_t)number * KACS_BLOCK_WORDS;
    return (kacs_tagged){list->pool.words + first, list->pool.tags + first * list->size.tags,
                         list->blocks[number].count};
}

KACS_INLINE void prefetch_block(const kacs_word_list *list, size_t rank)
{
    const kacs_tagged ahead = words_of(list, list->order[rank]);
    __builtin_prefetch(list->blocks + list->order[rank + 1]);
    for (size_t byte = 0; byte < KACS_BLOCK_WORDS * sizeof *ahead.words; byte += KACS_CACHE_LINE)
        __builtin_prefetch((const char *)ahead.words + byte);
    for (size_t byte = 0; byte < KACS_BLOCK_WORDS * list->size.tags * sizeof *ahead.tags;
         byte += KACS_CACHE_LINE)
        __builtin_prefetch((const char *)ahead.tags + byte);
}

/* ---- Filling and splitting ---- */

typedef struct writing {
    kacs_word_list *list;
    const kacs_workers *workers;
    kacs_shape shape;
    atomic_size_t next_free; /* in the list's order */
    kacs_word_writer *writers;
    kacs_produce_fn *produce;
    const void *data;
} writing;

struct kacs_word_writer {
    _Alignas(KACS_CACHE_LINE) writing *all;
    uint32_t *cursors; /* for each group; a multiple of the blocks' size while none is open */
    uint32_t read;     /* the last block that it has read, and not yet written to */
};

static uint32_t open_block(kacs_word_writer *w, uint16_t group)
{
    const kacs_word_list *list = w->all->list;
    const uint32_t number = w->read != NO_BLOCK ? w->read : list->order[w->all->next_free++];
    if (number == w->read)
        w->read = list->blocks[number].next;
    list->blocks[number] = (block){NO_BLOCK, group, KACS_BLOCK_WORDS};
    return number * KACS_BLOCK_WORDS;
}

KACS_INLINE void scatter(kacs_word_writer *w, kacs_tagged from, const uint16_t *keys, size_t tags)
{
    const kacs_tagged pool = w->all->list->pool;
    uint32_t *cursors = w->cursors;
    for (size_t n = 0; n < from.count; n++) {
        size_t slot = cursors[keys[n]];
        if (slot % KACS_BLOCK_WORDS == 0)
            slot = open_block(w, keys[n]);
        cursors[keys[n]] = (uint32_t)slot + 1;
        pool.words[slot] = from.words[n];
        memcpy(pool.tags + slot * tags, from.tags + n * tags, tags * sizeof *pool.tags);
        __builtin_prefetch(pool.words + slot + 4, 1);
        __builtin_prefetch(pool.tags + (slot + 4) * tags, 1);
    }
}

void kacs_word_writer_add(kacs_word_writer *writer, kacs_tagged words)
{
    const writing *all = writer->all;
    uint16_t keys[KACS_MOST_WRITTEN + KACS_KERNEL_SLACK];
    all->workers->kernel->extract_keys(words.words, words.count, &all->shape, keys);
    if (all->list->size.tags == 1)
        scatter(writer, words, keys, 1);
    else
        scatter(writer, words, keys, KACS_COLORS / KACS_TAG_LANES);
}

static void write_part(void *data, size_t part, int worker)
{
    const writing *all = data;
    all->produce(all->data, part, &all->writers[worker]);
    kacs_context_poll(all->workers->context);
}

static bool write_parts(writing *all, size_t parts)
{
    kacs_word_list *list = all->list;
    kacs_context *context = all->workers->context;
    const size_t groups = kacs_shape_key_count(&all->shape);
    const size_t stride = groups + KACS_CACHE_LINE;
    const int64_t threads = all->workers->threads;
    const size_t count =
        (size_t)(groups > 1 ? kacs_min(threads, (int64_t)(list->spare / (groups + 1))) : threads);
    uint32_t *cursors = kacs_allocate_zeroed(count * stride, sizeof *cursors);
    all->writers = kacs_allocate(count, sizeof *all->writers);
    all->next_free = list->used;
    if (kacs_context_require(context, cursors && all->writers)) {
        for (size_t w = 0; w < count; w++)
            all->writers[w] = (kacs_word_writer){all, cursors + w * stride, NO_BLOCK};
        kacs_parallel_for(context, (int)count, parts, write_part, all);
        for (const uint32_t *cursor = cursors; cursor < cursors + count * stride; cursor++)
            if (*cursor % KACS_BLOCK_WORDS != 0)
                list->blocks[*cursor / KACS_BLOCK_WORDS].count = *cursor % KACS_BLOCK_WORDS;
        kacs_word_list_tidy(list);
    }
    free(cursors);
    free(all->writers);
    return kacs_context_running(context);
}

bool kacs_word_list_fill(kacs_word_list *list, size_t parts, kacs_produce_fn *produce,
                         const void *data, const kacs_workers *workers)
{
    if (list->count > 0)
        list->groups = 0;
    const kacs_shape shape = kacs_shape_of(list->groups > 0 ? list->letters : 0);
    return write_parts(&(writing){list, workers, shape, .produce = produce, data}, parts);
}

static void split_part(const void *data, size_t part, kacs_word_writer *writer)
{
    const kacs_word_list *list = data;
    const size_t end = (size_t)kacs_min((int64_t)((part + 1) * PART_BLOCKS), (int64_t)list->used);
    for (size_t rank = part * PART_BLOCKS; rank < end; rank++) {
        const uint32_t number = list->order[rank];
        if (rank + 1 < end)
            prefetch_block(list, rank + 1);
        kacs_word_writer_add(writer, words_of(list, number));
        list->blocks[number] = (block){.next = writer->read};
        writer->read = number;
    }
}

bool kacs_word_list_split(kacs_word_list *list, uint32_t letters, const kacs_workers *workers)
{
    if (list->groups > 0 && list->letters == letters)
        return true;
    list->letters = letters;
    list->groups = groups_of(kacs_popcount(letters));
    return write_parts(
        &(writing){list, workers, kacs_shape_of(letters), .produce = split_part, list},
        (size_t)kacs_divide_up((int64_t)list->used, PART_BLOCKS));
}

/* ---- The groups ---- */

static size_t group_size(const kacs_word_list *list, size_t group)
{
    size_t count = 0;
    for (size_t rank = list->bounds[group]; rank < list->bounds[group + 1]; rank++)
        count += list->blocks[list->order[rank]].count;
    return count;
}

/* Copies from.count words, and returns what follows them in `to`. */
static kacs_tagged copy_words(kacs_tagged to, kacs_tagged from, size_t tags)
{
    memcpy(to.words, from.words, from.count * sizeof *to.words);
    memcpy(to.tags, from.tags, from.count * tags * sizeof *to.tags);
    return (kacs_tagged){to.words + from.count, to.tags + from.count * tags, to.count - from.count};
}

kacs_tagged kacs_word_list_read(const kacs_word_list *list, size_t group, kacs_buffer *space)
{
    const size_t count = group_size(list, group);
    const size_t room = count + KACS_KERNEL_SLACK;
    kacs_word *words =
        kacs_buffer_fit(space, room, sizeof *words + list->size.tags * sizeof(uint32_t));
    if (!words)
        return (kacs_tagged){0};
    const kacs_tagged all = {words, (uint32_t *)(words + room), count};
    kacs_tagged to = all;
    const size_t end = list->bounds[group + 1];
    for (size_t rank = list->bounds[group]; rank < end; rank++) {
        if (rank + 2 < end)
            prefetch_block(list, rank + 2);
        to = copy_words(to, words_of(list, list->order[rank]), list->size.tags);
    }
    return all;
}

void kacs_word_list_rewrite(kacs_word_list *list, size_t group, kacs_tagged words)
{
    size_t done = 0;
    for (size_t rank = list->bounds[group]; rank < list->bounds[group + 1]; rank++) {
        const uint32_t number = list->order[rank];
        const size_t count = (size_t)kacs_min((int64_t)(words.count - done), KACS_BLOCK_WORDS);
        list->blocks[number].count = (uint16_t)count;
        copy_words(words_of(list, number),
                   (kacs_tagged){words.words + done, words.tags + done * list->size.tags, count},
                   list->size.tags);
        done += count;
    }
}
