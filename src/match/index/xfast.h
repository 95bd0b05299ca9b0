/* The upper part of the y-fast trie: an x-fast trie over the representatives of the buckets.
 *
 * Every node of the binary trie is in one hash table, under its prefix. The prefixes of a word that
 * are nodes form an unbroken run of levels, so a binary search over the levels finds the deepest in
 * O(log log U) probes. The word leaves the trie there, and so lies wholly before or wholly after
 * the representatives below that node. A branch stops where its representatives are all equal. */
#ifndef KACS_MATCH_INDEX_XFAST_H
#define KACS_MATCH_INDEX_XFAST_H

#include "core/context.h"

/* Words to a bucket: half of log U. Representative r is word r * KACS_BUCKET. */
enum {
    KACS_BUCKET = 32
};

/* The representatives below a node. */
typedef struct kacs_subtrie {
    uint32_t first;
    uint32_t last;
} kacs_subtrie;

typedef struct kacs_xfast {
    const uint64_t *words; /* sorted */
    int word_bits;
    int top_level; /* the levels down to this one are the caller's direct table */
    int table_bits;
    struct kacs_xfast_node *table;
} kacs_xfast;

/* `top` has the rank of the first word with each prefix of `top_level` bits, and then the count.
 * Only prefixes with more than a bucket of words get nodes. False if the context has stopped. */
bool kacs_xfast_build(kacs_xfast *trie, const uint64_t *words, int word_bits, const uint32_t *top,
                      int top_level, int threads, kacs_context *context);
void kacs_xfast_free(kacs_xfast *trie);

/* The first representative that is not less than `word`, whose prefix in the direct table has the
 * words from `start` to `end`, more than a bucket of them. */
size_t kacs_xfast_successor(const kacs_xfast *trie, uint64_t word, size_t start, size_t end);

#endif
