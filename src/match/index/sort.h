/* Sorting words together with their places. */
#ifndef KACS_MATCH_INDEX_SORT_H
#define KACS_MATCH_INDEX_SORT_H

#include "seq/text.h"

typedef struct kacs_entries {
    uint64_t *words;
    uint32_t *places;
} kacs_entries;

/* Sorts stably `count` entries whose words differ only in their lowest `bits` bits. `spare` has
 * room for as many. */
void kacs_sort_entries(kacs_entries entries, kacs_entries spare, size_t count, int bits);

/* The order of equal words. A few of them lie in order of their places. A crowd is sorted by the
 * next word of the text, and so on for several words, as a suffix array would have them; so in a
 * repeat, a string of several words is found without a look at each copy. */

enum {
    KACS_TIES_CROWD = 32,
    KACS_TIES_WORDS = 8
};

/* Orders the ties among entries that are sorted by word and then by place. */
void kacs_ties_sort(const kacs_text *text, kacs_entries entries, kacs_entries spare, size_t count);

/* `ranks` are all the entries with the word at x[string.start]. Narrows them down towards those
 * where the text has the whole string, and returns the number of its letters that they all have. If
 * that is not all of them, the ranks are in order of their places. */
int64_t kacs_ties_narrow(const kacs_text *text, const uint32_t *places, kacs_span *ranks,
                         const kacs_text *x, kacs_span string);

#endif
