/* Whether a window occurs in y depends only on its letters. An entry points to those in an earlier
 * x. A hash of three of its words picks the entry, and a newer window replaces an older one.
 *
 * Invariant: an entry is used only if all its letters are compared, and are equal.
 * Cost: a cache miss or two, where a search in a repeat takes microseconds. */
#include "search/collection/memo.h"

#include "search/collection/word.h"

enum {
    WORDS_PER_ENTRY_BITS = 5, /* hundreds of bacteria ask one of them about fewer windows */
    LEAST_BITS = 6
};

typedef struct kacs_memo_entry {
    const kacs_text *x;
    uint32_t start;
    uint32_t length; /* 0 if the entry is empty */
    uint32_t place;
    uint32_t check; /* more bits of the hash, which save reading the letters of another window */
} entry;

static int bits_for(int64_t words)
{
    return (int)kacs_max(kacs_bit_width((uint64_t)words) - WORDS_PER_ENTRY_BITS, LEAST_BITS);
}

int64_t kacs_memo_bytes(int64_t words)
{
    return (int64_t)sizeof(entry) << bits_for(words);
}

void kacs_memo_free(kacs_memo *memo)
{
    free(memo->entries);
    *memo = (kacs_memo){0};
}

/* Returns the window's entry, and what it would hold for a window that does not occur. */
static entry *entry_for(const kacs_memo *memo, const kacs_text *x, kacs_span window, entry *absent)
{
    const int64_t length = window.end - window.start;
    const int64_t gap = kacs_max(length - KACS_KMER_LETTERS, 0);
    uint64_t hash = (uint64_t)length;
    for (int64_t half = 0; half <= 2; half++)
        hash = kacs_word_hash(hash + kacs_word_at(x, window.start + gap * half / 2, window.end));
    *absent = (entry){x, (uint32_t)window.start, (uint32_t)length, KACS_NOWHERE, (uint32_t)hash};
    return &memo->entries[hash >> (64 - memo->bits)];
}

static bool have_same_letters(const entry *a, const entry *b)
{
    return a->check == b->check && a->length == b->length &&
           kacs_text_lce(a->x, a->start, b->x, b->start, a->length) == a->length;
}

/* A search that finds the longest match has also shown that one letter more does not occur. */
int64_t kacs_memo_find(kacs_memo *memo, kacs_finder *finder, kacs_span window, int64_t enough)
{
    if (!memo->entries) {
        memo->bits = bits_for(finder->index->text.length);
        memo->entries = kacs_allocate_zeroed((size_t)1 << memo->bits, sizeof(entry));
        if (!kacs_monitor_require(finder->pacer.monitor, memo->entries != NULL))
            return KACS_NOWHERE;
    }
    entry asked;
    entry *slot = entry_for(memo, finder->pair.x, window, &asked);
    if (have_same_letters(slot, &asked))
        return slot->place;

    kacs_window search = {window, 1, .enough = enough};
    const bool longest = kacs_window_search(finder, &search);
    *slot = asked;
    slot->place = (uint32_t)search.best.place;
    if (longest && search.best.place != KACS_NOWHERE &&
        search.best.end < finder->pair.segment.end) {
        slot =
            entry_for(memo, finder->pair.x, (kacs_span){window.start, search.best.end + 1}, &asked);
        *slot = asked;
    }
    return search.best.place;
}
