/* Lists of tagged words: the counting sort that splits one into groups, and its thinning. */
#ifndef KACS_MATCH_COLLECTION_WORD_LIST_H
#define KACS_MATCH_COLLECTION_WORD_LIST_H

#include "match/collection/word.h"

typedef struct kacs_tagged {
    kacs_word *words;
    uint32_t *tags; /* a target's color, or a query's number */
    size_t count;
} kacs_tagged;

static inline kacs_tagged kacs_tagged_slice(const kacs_tagged *all, size_t start, size_t end)
{
    return (kacs_tagged){all->words + start, all->tags + start, end - start};
}

typedef struct kacs_word_list {
    kacs_tagged items;
    kacs_tagged grouped; /* as much room again; after a split, the items by group */
    uint32_t *bounds;    /* group g is bounds[g] to bounds[g + 1] of `grouped` */
    size_t groups;
} kacs_word_list;

enum {
    KACS_MOST_GROUP_LETTERS = 6 /* scattering into more groups would outrun the first-level cache */
};

/* The memory of a list of so many words. */
size_t kacs_word_list_bytes(size_t count);

/* Lays a list out in that much memory, which is aligned for a word. */
void kacs_word_list_place(kacs_word_list *list, void *memory, size_t count);

/* The key that is made of a set of letters. */
kacs_shape kacs_shape_of(uint32_t letters);

/* Fills `grouped` and `bounds`, by a set of up to KACS_MOST_GROUP_LETTERS letters. False if the
 * context has stopped. */
bool kacs_word_list_split(kacs_word_list *list, uint32_t letters, const kacs_workers *workers);

static inline kacs_tagged kacs_word_list_group(const kacs_word_list *list, size_t group)
{
    return kacs_tagged_slice(&list->grouped, list->bounds[group], list->bounds[group + 1]);
}

/* Makes the grouped words the items. The next split is the quicker, the more letters it shares with
 * the last, since it then writes to few groups at a time. */
static inline void kacs_word_list_keep_order(kacs_word_list *list)
{
    const kacs_tagged spare = list->items;
    list->items = (kacs_tagged){list->grouped.words, list->grouped.tags, spare.count};
    list->grouped = spare;
}

/* Makes the first kept[g] words of each group g the items. It overwrites `kept`. */
bool kacs_word_list_gather(kacs_word_list *list, uint32_t *kept, const kacs_workers *workers);

/* ---- Thinning: words are cut short, so that one can stand for many equal ones ---- */

/* Each cuts the words to at most `length` letters, and keeps the first of those that are then
 * equal. False if the context has stopped. */

/* The one that is kept gets all their colors. */
bool kacs_thin_targets(kacs_word_list *targets, int length, const kacs_workers *workers);

/* leaders[n] becomes the number of the one that is kept, for each number n that is dropped. */
bool kacs_thin_queries(kacs_word_list *queries, int length, uint32_t *leaders,
                       const kacs_workers *workers);

#endif
