/* Whether a window occurs in y depends only on its letters. An entry has the first of those, and
 * points to the rest in an earlier x. Their hash picks the entry, and a newer window replaces an
 * older one.
 *
 * Invariant: an entry is used only if all its letters are compared, and are equal.
 * Cost: a cache miss, where a search in a repeat takes microseconds. */
#include "match/collection/walk.h"

#include <string.h>

enum {
    HELD_BLOCKS =
        2, /* of 64 letters: as many as fit a cache line, and most windows are no longer */
    WORDS_PER_ENTRY_BITS = 7, /* a window mostly recurs soon, within its locus */
    LEAST_BITS = 6
};

typedef struct kacs_memo_entry {
    _Alignas(KACS_CACHE_LINE) uint64_t letters[HELD_BLOCKS][KACS_DNA_PLANES];
    const kacs_text *x;
    uint32_t start;
    uint32_t length; /* 0 if the entry is empty */
    uint32_t place;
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
    *absent = (entry){.x = x, (uint32_t)window.start, (uint32_t)length, KACS_NOWHERE};
    uint64_t hash = (uint64_t)length;
    for (int64_t b = 0; b < HELD_BLOCKS && 64 * b < length; b++) {
        for (int p = 0; p < KACS_DNA_PLANES; p++) {
            absent->letters[b][p] =
                kacs_text_plane(x, p, window.start + 64 * b) & kacs_low_bits(length - 64 * b);
            hash = kacs_word_hash(hash + absent->letters[b][p]);
        }
    }
    return &memo->entries[hash >> (64 - memo->bits)];
}

static bool have_same_letters(const entry *a, const entry *b)
{
    const int64_t held = 64 * HELD_BLOCKS;
    const int64_t rest = kacs_max(a->length - held, 0);
    return a->length == b->length && memcmp(a->letters, b->letters, sizeof a->letters) == 0 &&
           kacs_text_lce(a->x, a->start + held, b->x, b->start + held, rest) == rest;
}

/* A search that finds the longest match has also shown that one letter more does not occur. */
int64_t kacs_memo_find(kacs_memo *memo, kacs_finder *finder, kacs_span window, int64_t enough)
{
    if (!memo->entries) {
        memo->bits = bits_for(finder->index->text.length);
        memo->entries = kacs_allocate_zeroed((size_t)1 << memo->bits, sizeof(entry));
        if (!kacs_context_require(finder->progress.context, memo->entries != NULL))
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
