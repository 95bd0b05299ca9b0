/* Two radix passes order the leading bits, enough of them that few words still tie. Insertion then
 * settles the short ties, and the long ones, which are repeats, go round again on the next bits. A
 * word that many entries have would go through every round, so it is set aside first.
 *
 * Invariant: every step is stable.
 * Cost: linear for each round, and most words need only one. */
#include "match/index/sort.h"

#include <string.h>

enum {
    MOST_DIGIT_BITS = 11, /* the counts of both digits stay in the first-level cache */
    SPARE_BITS = 5,       /* beyond log n, so that one word in 32 ties by chance; */
    MANY_WORDS = 2048,    /* among so many, a further bit of each digit repays its counts */
    INSERTION_LIMIT = 24,
    SAMPLE = 5
};

static kacs_entries skip(kacs_entries entries, size_t count)
{
    return (kacs_entries){entries.words + count, entries.places + count};
}

static void insertion_sort(kacs_entries entries, size_t count)
{
    for (size_t next = 1; next < count; next++) {
        uint64_t word = entries.words[next];
        uint32_t place = entries.places[next];
        size_t hole = next;
        for (; hole > 0 && entries.words[hole - 1] > word; hole--) {
            entries.words[hole] = entries.words[hole - 1];
            entries.places[hole] = entries.places[hole - 1];
        }
        entries.words[hole] = word;
        entries.places[hole] = place;
    }
}

/* Puts the entries into the order that the spare places spell. */
static void permute(kacs_entries entries, kacs_entries spare, size_t count)
{
#pragma GCC unroll 4
    for (size_t e = 0; e < count; e++) {
        const uint32_t from = spare.places[e];
        spare.words[e] = entries.words[from];
        spare.places[e] = entries.places[from];
    }
    memcpy(entries.words, spare.words, count * sizeof *entries.words);
    memcpy(entries.places, spare.places, count * sizeof *entries.places);
}

/* Only the entries' numbers are scattered, since a store at random costs more than a load. Not
 * inlined, so that the counts are off the stack during the recursion. */
static __attribute__((noinline)) void sort_two_digits(kacs_entries entries, kacs_entries spare,
                                                      size_t count, int shift, int digit_bits)
{
    uint32_t low[1 << MOST_DIGIT_BITS];
    uint32_t high[1 << MOST_DIGIT_BITS];
    const uint32_t mask = (1U << digit_bits) - 1;
    uint32_t *digits = spare.places; /* the high one in the upper 16 bits */
    uint64_t *by_low = spare.words;  /* an entry's digits, and below them its number */
    for (size_t e = 0; e < count; e++) {
        const uint32_t both = (uint32_t)(entries.words[e] >> shift);
        digits[e] = (both & mask) | (both >> digit_bits & mask) << 16;
    }
    memset(low, 0, sizeof *low << digit_bits);
    memset(high, 0, sizeof *high << digit_bits);
#pragma GCC unroll 4
    for (size_t e = 0; e < count; e++) {
        const uint32_t both = digits[e];
        low[both & UINT16_MAX]++;
        high[both >> 16]++;
    }
    kacs_counts_to_cursors(low, 1, mask + 1, 0);
    kacs_counts_to_cursors(high, 1, mask + 1, 0);
#pragma GCC unroll 4
    for (size_t e = 0; e < count; e++)
        by_low[low[digits[e] & UINT16_MAX]++] = (uint64_t)digits[e] << 32 | e;
#pragma GCC unroll 4
    for (size_t e = 0; e < count; e++)
        spare.places[high[by_low[e] >> 48]++] = (uint32_t)by_low[e];
    permute(entries, spare, count);
}

static void sort_by_digits(kacs_entries entries, kacs_entries spare, size_t count, int bits)
{
    if (count <= INSERTION_LIMIT) {
        insertion_sort(entries, count);
        return;
    }
    int digit_bits = (int)kacs_min((kacs_bit_width(count) + SPARE_BITS) / 2 + (count >= MANY_WORDS),
                                   MOST_DIGIT_BITS);
    int shift = (int)kacs_max(bits - 2 * digit_bits, 0);
    sort_two_digits(entries, spare, count, shift, digit_bits);

    const uint64_t *words = entries.words;
    for (size_t next = 1; next < count; next++) {
        if (words[next - 1] <= words[next])
            continue;
        size_t start = next - 1;
        uint64_t digits = words[next] >> shift;
        while (start > 0 && words[start - 1] >> shift == digits)
            start--;
        while (next + 1 < count && words[next + 1] >> shift == digits)
            next++;
        kacs_sort_entries(skip(entries, start), spare, next + 1 - start, shift);
    }
}

/* A word that a sample has twice, or NULL. */
static const uint64_t *find_common(const uint64_t *words, size_t count)
{
    const size_t stride = count / SAMPLE;
    for (size_t a = 1; a < SAMPLE; a++)
        for (size_t b = 0; b < a; b++)
            if (words[a * stride] == words[b * stride])
                return words + a * stride;
    return NULL;
}

/* Returns the place of the entries with this word, after moving the lesser before them and the
 * greater behind. Until then those two wait at either end of `spare`. */
static kacs_span partition(kacs_entries entries, kacs_entries spare, size_t count, uint64_t common)
{
    size_t less = 0;
    size_t equal = 0;
    size_t greater = count;
    for (size_t e = 0; e < count; e++) {
        const uint64_t word = entries.words[e];
        const uint32_t place = entries.places[e];
        const size_t slot = word < common ? less : greater - 1;
        spare.words[slot] = word;
        spare.places[slot] = entries.places[equal] = place;
        less += word < common;
        equal += word == common;
        greater -= word > common;
    }
    memmove(entries.places + less, entries.places, equal * sizeof *entries.places);
    memcpy(entries.places, spare.places, less * sizeof *entries.places);
    memcpy(entries.words, spare.words, less * sizeof *entries.words);
    for (size_t e = less; e < greater; e++)
        entries.words[e] = common;
    for (size_t e = greater; e < count; e++) {
        entries.words[e] = spare.words[count - 1 - (e - greater)];
        entries.places[e] = spare.places[count - 1 - (e - greater)];
    }
    return (kacs_span){(int64_t)less, (int64_t)greater};
}

void kacs_sort_entries(kacs_entries entries, kacs_entries spare, size_t count, int bits)
{
    const uint64_t *common = count > INSERTION_LIMIT ? find_common(entries.words, count) : NULL;
    const kacs_span settled =
        common ? partition(entries, spare, count, *common) : (kacs_span){0, 0};
    sort_by_digits(entries, spare, (size_t)settled.start, bits);
    sort_by_digits(skip(entries, (size_t)settled.end), spare, count - (size_t)settled.end, bits);
}

/* The order of equal words. A few of them lie in order of their places. A crowd is sorted by the
 * next word of the text, and so on for several words, as a suffix array would have them; so in a
 * repeat, a string of several words is found without a look at each copy.
 *
 * Sorting and narrowing the crowds of equal words.
 *
 * Invariant: both decide by is_sorted_on whether a crowd is ordered by a further word, so narrowing
 * never searches ranks that were left in order of their places.
 * Cost: one sort, or two binary searches, for each of up to KACS_TIES_WORDS words. */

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

/* Up to a word of x, to be compared with what lies so many letters ahead of some places. */
typedef struct probe {
    const kacs_text *text;
    const uint32_t *places;
    int64_t ahead;
    const kacs_text *x;
    kacs_span letters;
} probe;

/* Negative, zero or positive, as word_ahead is to the letters. The planes are compared as they lie,
 * since packing them into a word would take longer than all the rest. */
KACS_INLINE int order_at(const probe *p, int64_t rank)
{
    const int64_t j = kacs_min(p->places[rank] + p->ahead, p->text->length);
    const uint64_t counted = kacs_low_bits(p->letters.end - p->letters.start);
    uint64_t differ = 0;
    uint64_t greater = 0;
    for (int plane = 0; plane < p->text->planes; plane++) {
        const uint64_t own = kacs_text_plane(p->text, plane, j);
        const uint64_t here = (own ^ kacs_text_plane(p->x, plane, p->letters.start)) & counted;
        greater = (greater & ~here) | (own & here);
        differ |= here;
    }
    const uint64_t first = differ & -differ;
    return (first & greater ? 2 : 0) - (first != 0);
}

/* The first rank whose order is at least `least`. */
KACS_INLINE int64_t first_from(const probe *p, kacs_span ranks, int least)
{
    for (int64_t count = ranks.end - ranks.start; count > 0; count /= 2)
        ranks.start += order_at(p, ranks.start + count / 2) < least ? count - count / 2 : 0;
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
        const probe p = {text,
                         places,
                         done,
                         x,
                         {string.start + done, string.start + kacs_min(done + letters, length)}};
        ranks->start = first_from(&p, *ranks, 0);
        ranks->end = first_from(&p, *ranks, 1);
    }
    return kacs_min(done, length);
}
