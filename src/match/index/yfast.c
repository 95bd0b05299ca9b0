/* Building and querying the y-fast trie. The words are scattered into groups by their leading bits,
 * and each group is then sorted within the cache.
 *
 * Invariant: both steps are stable, so the order of the words does not depend on the threads.
 * Cost: a few passes over the words to build it, and O(log log U) for a query. */
#include "match/index/yfast.h"

#include "core/parallel.h"
#include "kernel/kernel.h"
#include "match/index/sort.h"

#include <string.h>

enum {
    WORDS_PER_PREFIX_BITS = 2, /* the direct table leaves two to four words to a prefix */
    GROUP_SIZE_BITS = 14,      /* a group this large is sorted within the second-level cache */
    MOST_GROUP_BITS = 11,      /* more groups than this outrun the write buffers */
    SLOTS_AHEAD = 6, /* to prefetch; more would crowd the groups' lines out of the cache */
    SHORT_WALK = 4,
    RUN = 1024 /* words that are cut from the text at a time */
};

/* One thread's room for sorting a group. */
typedef struct spare_entries {
    kacs_entries entries;
    size_t word_room;
    size_t place_room;
} spare_entries;

/* Each thread scatters one slice of the places. */
typedef struct builder {
    kacs_yfast *trie;
    const kacs_text *text;
    const uint32_t *places;
    int group_bits;
    int slices;
    kacs_context *context;
    uint32_t *cursors; /* [slice][group] */

    spare_entries *spares;
} builder;

/* Consecutive words are shifts of two neighbours, which is cheaper than packing each. It writes up
 * to a word's letters too many. With constant planes, every shift is a constant. */
KACS_INLINE void cut_consecutive(const kacs_text *text, int planes, size_t start, size_t count,
                                 uint64_t *words)
{
    const int letters = KACS_WORD_BITS / planes;
    const int bits = letters * planes;
    uint64_t word = kacs_text_word(text, (int64_t)start);
    for (size_t w = 0; w < count; w += (size_t)letters) {
        const uint64_t ahead = kacs_text_word(text, (int64_t)(start + w) + letters);
#pragma GCC unroll 31
        for (int l = 0; l < letters; l++)
            words[w + (size_t)l] =
                (word << l * planes & kacs_low_bits(bits)) | ahead >> (bits - l * planes);
        word = ahead;
    }
}

static void cut_words(const builder *b, size_t start, size_t count, uint64_t *words)
{
    if (b->places)
        for (size_t w = 0; w < count; w++)
            words[w] = kacs_text_word(b->text, b->places[start + w]);
    else if (b->text->planes == KACS_DNA_PLANES)
        cut_consecutive(b->text, KACS_DNA_PLANES, start, count, words);
    else
        cut_consecutive(b->text, KACS_PROTEIN_PLANES, start, count, words);
}

/* Counts the words of a slice by group or, once the counts are cursors, stores them. */
KACS_INLINE void scatter_slice(const builder *b, size_t slice, bool store)
{
    const kacs_yfast trie = *b->trie;
    uint32_t *cursors = b->cursors + (slice << b->group_bits);
    const int shift = trie.word_bits - b->group_bits;
    const size_t end = trie.count * (slice + 1) / (size_t)b->slices;
    kacs_progress progress = {b->context, 0};
    for (size_t start = trie.count * slice / (size_t)b->slices;
         start < end && kacs_progress_step(&progress, RUN); start += RUN) {
        uint64_t words[RUN + KACS_WORD_BITS / KACS_DNA_PLANES];
        size_t count = end - start < RUN ? end - start : RUN;
        cut_words(b, start, count, words);
        for (size_t w = 0; w < count; w++) {
            uint32_t slot = cursors[words[w] >> shift]++;
            if (store) {
                __builtin_prefetch(trie.words + slot + SLOTS_AHEAD, 1);
                __builtin_prefetch(trie.places + slot + SLOTS_AHEAD, 1);
                trie.words[slot] = words[w];
                trie.places[slot] = b->places ? b->places[start + w] : (uint32_t)(start + w);
            }
        }
    }
}

static void count_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    scatter_slice(data, slice, false);
}

static void store_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    scatter_slice(data, slice, true);
}

static bool scatter_words(builder *b)
{
    const size_t slices = (size_t)b->slices;
    kacs_parallel_for(b->context, b->slices, slices, count_slice, b);
    kacs_counts_to_cursors(b->cursors, slices, (size_t)1 << b->group_bits, 0);
    return kacs_parallel_for(b->context, b->slices, slices, store_slice, b);
}

static void fill_top(const builder *b, size_t group, size_t start, size_t end)
{
    const kacs_yfast *trie = b->trie;
    size_t prefixes = (size_t)1 << (trie->top_level - b->group_bits);
    uint32_t *top = trie->top + group * prefixes;
    const int shift = trie->word_bits - trie->top_level;
    memset(top, 0xff, prefixes * sizeof *top);
    for (size_t rank = end; rank-- > start;)
        trie->top[trie->words[rank] >> shift] = (uint32_t)rank;
    uint32_t next = (uint32_t)end;
    for (size_t prefix = prefixes; prefix-- > 0;)
        top[prefix] = next = top[prefix] < next ? top[prefix] : next;
}

static void sort_group(void *data, size_t group, int worker)
{
    const builder *b = data;
    const kacs_yfast *trie = b->trie;
    const uint32_t *ends = b->cursors + ((size_t)(b->slices - 1) << b->group_bits);
    const size_t start = group ? ends[group - 1] : 0;
    const size_t count = ends[group] - start;
    spare_entries *spare = &b->spares[worker];
    if (!kacs_context_require(b->context,
                              KACS_RESERVE(spare->entries.words, spare->word_room, count) &&
                                  KACS_RESERVE(spare->entries.places, spare->place_room, count)))
        return;
    kacs_entries entries = {trie->words + start, trie->places + start};
    kacs_sort_entries(entries, spare->entries, count, trie->word_bits - b->group_bits);
    kacs_ties_sort(b->text, entries, spare->entries, count);
    fill_top(b, group, start, start + count);
    kacs_context_poll(b->context);
}

static bool sort_groups(builder *b)
{
    b->spares = kacs_allocate_zeroed((size_t)b->slices, sizeof *b->spares);
    const bool ok =
        kacs_context_require(b->context, b->spares != NULL) &&
        kacs_parallel_for(b->context, b->slices, (size_t)1 << b->group_bits, sort_group, b);
    for (int worker = 0; b->spares && worker < b->slices; worker++) {
        free(b->spares[worker].entries.words);
        free(b->spares[worker].entries.places);
    }
    free(b->spares);
    return ok;
}

int kacs_yfast_top_level(const kacs_text *text, size_t count)
{
    /* Protein uses 20 of its 32 codes, so its table needs more bits to spread the words as well. */
    int sparse_bits = text->planes == KACS_DNA_PLANES ? 0 : 2;
    return (int)kacs_max(kacs_bit_width(count) - WORDS_PER_PREFIX_BITS + sparse_bits, 1);
}

bool kacs_yfast_build(kacs_yfast *trie, const kacs_text *text, const uint32_t *places, size_t count,
                      int threads, kacs_context *context)
{
    const int top_level = kacs_yfast_top_level(text, count);
    kacs_xfast_free(&trie->upper);
    *trie = (kacs_yfast){.storage = trie->storage,
                         .count = count,
                         .word_bits = kacs_text_word_letters(text) * text->planes,
                         .top_level = top_level};
    builder b = {trie, text, places, .slices = threads, .context = context};
    b.group_bits = (int)kacs_clamp(kacs_bit_width(count) - GROUP_SIZE_BITS, 0, MOST_GROUP_BITS);
    b.cursors = kacs_allocate_zeroed((size_t)threads << b.group_bits, sizeof *b.cursors);
    size_t word_room = count + KACS_KERNEL_SLACK;
    size_t top_room = ((size_t)1 << top_level) + 1;
    trie->words = kacs_buffer_fit(&trie->storage, 3 * word_room + top_room, sizeof(uint32_t));

    bool ok = kacs_context_require(context, b.cursors && trie->words) &&
              kacs_parallel_touch(context, threads, trie->words, 3 * word_room * sizeof(uint32_t));
    if (ok) {
        trie->places = (uint32_t *)(trie->words + word_room);
        trie->top = trie->places + word_room;
        memset(trie->words + count, 0, KACS_KERNEL_SLACK * sizeof *trie->words);
        trie->top[(size_t)1 << top_level] = (uint32_t)count;
        ok = scatter_words(&b) && sort_groups(&b) &&
             kacs_xfast_build(&trie->upper, trie->words, trie->word_bits, trie->top, top_level,
                              threads, context);
    }
    free(b.cursors);
    return ok;
}

void kacs_yfast_free(kacs_yfast *trie)
{
    kacs_xfast_free(&trie->upper);
    kacs_buffer_free(&trie->storage);
    *trie = (kacs_yfast){0};
}

size_t kacs_yfast_successor(const kacs_yfast *trie, uint64_t word)
{
    if (word >> trie->word_bits)
        return trie->count;
    const uint32_t *top = kacs_yfast_top(trie, word);
    size_t start = top[0];
    size_t end = top[1];
    if (end - start > KACS_BUCKET) {
        int64_t bound = (int64_t)kacs_xfast_successor(&trie->upper, word, start, end) * KACS_BUCKET;
        start = (size_t)kacs_max((int64_t)start, bound - KACS_BUCKET + 1);
        end = (size_t)kacs_min((int64_t)end, bound);
    }
    if (start == end)
        return start;
    for (size_t count = end - start; count > 1; count -= count / 2)
        start += trie->words[start + count / 2 - 1] < word ? count / 2 : 0;
    return start + (trie->words[start] < word);
}

/* Most ranges are a few words, which a walk finds sooner than a second query. */
kacs_span kacs_yfast_range(const kacs_yfast *trie, uint64_t low, uint64_t high)
{
    const size_t start = kacs_yfast_successor(trie, low);
    size_t end = start;
    while (end < trie->count && trie->words[end] < high) {
        if (++end - start == SHORT_WALK && end + KACS_BUCKET < trie->count &&
            trie->words[end + KACS_BUCKET] < high) {
            end = kacs_yfast_successor(trie, high);
            break;
        }
    }
    return (kacs_span){(int64_t)start, (int64_t)end};
}
