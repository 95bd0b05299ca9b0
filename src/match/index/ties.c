/* Sorting and narrowing the crowds of equal words.
 *
 * Invariant: both decide by is_sorted_on whether a crowd is ordered by a further word, so narrowing
 * never searches ranks that were left in order of their places.
 * Cost: one sort, or two binary searches, for each of up to KACS_TIES_WORDS words. */
#include "match/index/ties.h"

static uint64_t word_ahead(const kacs_text *text, int64_t place, int64_t letters)
{
    return kacs_text_word(text, kacs_min(place + letters, text->length));
}

/* A word that hardly thinned the crowd shows a perfect repeat, and the next would do no better. */
static bool is_sorted_on(size_t size, size_t size_before)
{
    return size > KACS_TIES_CROWD && size <= size_before - size_before / 8;
}

/* The entries hold word number `depth` from their places. */
static void sort_crowds(const kacs_text *text, kacs_entries entries, kacs_entries spare,
                        size_t count, int depth)
{
    const int letters = kacs_text_word_letters(text);
    for (size_t start = 0; start + KACS_TIES_CROWD < count; start++) {
        const uint64_t word = entries.words[start];
        if (entries.words[start + KACS_TIES_CROWD] != word)
            continue;
        kacs_entries crowd = {entries.words + start, entries.places + start};
        size_t size = KACS_TIES_CROWD;
        while (start + size < count && crowd.words[size] == word)
            size++;
        start += size - 1;
        if (!is_sorted_on(size, depth ? count : SIZE_MAX))
            continue;
        for (size_t e = 0; e < size; e++)
            crowd.words[e] = word_ahead(text, crowd.places[e], (depth + 1) * letters);
        kacs_sort_entries(crowd, spare, size, letters * text->planes);
        if (depth + 2 < KACS_TIES_WORDS)
            sort_crowds(text, crowd, spare, size, depth + 1);
        for (size_t e = 0; e < size; e++)
            crowd.words[e] = word;
    }
}

void kacs_ties_sort(const kacs_text *text, kacs_entries entries, kacs_entries spare, size_t count)
{
    sort_crowds(text, entries, spare, count, 0);
}

/* The first rank whose word, so many letters ahead, is not below `word`. */
static int64_t first_from(const kacs_text *text, const uint32_t *places, kacs_span ranks,
                          int64_t letters, uint64_t word)
{
    while (ranks.start < ranks.end) {
        int64_t middle = (ranks.start + ranks.end) / 2;
        if (word_ahead(text, places[middle], letters) < word)
            ranks.start = middle + 1;
        else
            ranks.end = middle;
    }
    return ranks.start;
}

int64_t kacs_ties_narrow(const kacs_text *text, const uint32_t *places, kacs_span *ranks,
                         const kacs_text *x, kacs_span string)
{
    const int64_t letters = kacs_text_word_letters(text);
    const int64_t length = kacs_min(string.end - string.start, KACS_TIES_WORDS * letters);
    int64_t done = letters;
    for (size_t before = SIZE_MAX;
         done < length && is_sorted_on((size_t)(ranks->end - ranks->start), before);
         done += letters) {
        before = (size_t)(ranks->end - ranks->start);
        uint64_t size = UINT64_C(1) << kacs_max(done + letters - length, 0) * text->planes;
        uint64_t first = kacs_text_word(x, string.start + done) & ~(size - 1);
        ranks->start = first_from(text, places, *ranks, done, first);
        ranks->end = first_from(text, places, *ranks, done, first + size);
    }
    return kacs_min(done, length);
}
