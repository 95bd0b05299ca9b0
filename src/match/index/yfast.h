/* Willard's y-fast trie over the lambda-letter words of a text, in a static form.
 *
 * The words lie in one sorted array, equal ones as sort.h says, and each slice of
 * KACS_BUCKET of them is a bucket. The top levels of the trie are one direct table. Where that
 * leaves more than a bucket of words, the x-fast trie picks the bucket. A query costs O(log log U),
 * and the trie takes about 14 bytes for each word. Queries answer with ranks in the array. */
#ifndef KACS_MATCH_INDEX_YFAST_H
#define KACS_MATCH_INDEX_YFAST_H

#include "core/memory.h"
#include "match/index/xfast.h"
#include "seq/text.h"

typedef struct kacs_yfast {
    size_t count;
    uint64_t *words;
    uint32_t *places; /* where in the text each word starts */
    int word_bits;
    int top_level;
    uint32_t *top; /* the rank of the first word with each prefix of top_level bits */
    kacs_xfast upper;
    kacs_buffer storage; /* of the three arrays */
} kacs_yfast;

/* Indexes the words at `count` ascending places of a text, or at all of them if `places` is NULL.
 * `trie` is zeros, or an earlier trie whose memory is used again. False if the context has stopped,
 * as it does for lack of memory; the trie can then still be freed. */
bool kacs_yfast_build(kacs_yfast *trie, const kacs_text *text, const uint32_t *places, size_t count,
                      int threads, kacs_context *context);
void kacs_yfast_free(kacs_yfast *trie);

/* The bits that the direct table of a trie of `count` words covers. */
int kacs_yfast_top_level(const kacs_text *text, size_t count);

/* The least word that is not below `word`; the count if there is none. */
size_t kacs_yfast_successor(const kacs_yfast *trie, uint64_t word);

/* The words from `low` on that are below `high`. */
kacs_span kacs_yfast_range(const kacs_yfast *trie, uint64_t low, uint64_t high);

/* The greatest word below `word`; -1 if there is none. */
static inline int64_t kacs_yfast_predecessor(const kacs_yfast *trie, uint64_t word)
{
    return (int64_t)kacs_yfast_successor(trie, word) - 1;
}

/* The entry of the direct table that a query for `word` starts from. */
static inline const uint32_t *kacs_yfast_top(const kacs_yfast *trie, uint64_t word)
{
    return trie->top + (word >> (trie->word_bits - trie->top_level));
}

/* The words that share their first `bits` bits with `word`. */
static inline kacs_span kacs_yfast_subtree(const kacs_yfast *trie, uint64_t word, int bits)
{
    uint64_t size = UINT64_C(1) << (trie->word_bits - bits);
    uint64_t first = word & ~(size - 1);
    if (bits <= trie->top_level)
        return (kacs_span){*kacs_yfast_top(trie, first), *kacs_yfast_top(trie, first + size)};
    return kacs_yfast_range(trie, first, first + size);
}

/* The exact query: the words equal to `word`. */
static inline kacs_span kacs_yfast_find(const kacs_yfast *trie, uint64_t word)
{
    return kacs_yfast_subtree(trie, word, trie->word_bits);
}

/* A query is two cache misses, one after the other. Callers with several queries at hand overlap
 * them: first this for all, then kacs_yfast_prefetch_bucket for all. Unless they are inlined, GCC
 * takes them for functions without effect and drops the calls. */
KACS_INLINE void kacs_yfast_prefetch_top(const kacs_yfast *trie, uint64_t word)
{
    __builtin_prefetch(kacs_yfast_top(trie, word));
}

KACS_INLINE void kacs_yfast_prefetch_bucket(const kacs_yfast *trie, uint64_t word)
{
    const uint32_t *top = kacs_yfast_top(trie, word);
    __builtin_prefetch(trie->words + top[0]);
    __builtin_prefetch(trie->words + (top[0] + (size_t)top[1]) / 2);
    __builtin_prefetch(trie->words + top[1]);
    __builtin_prefetch(trie->places + top[0]);
}

#endif
