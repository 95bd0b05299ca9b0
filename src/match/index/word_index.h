/* The index of one genome: the strands that are searched, and the trie of their words. It is
 * immutable once built, and shared between threads. */
#ifndef KACS_MATCH_INDEX_WORD_INDEX_H
#define KACS_MATCH_INDEX_WORD_INDEX_H

#include "match/index/yfast.h"

typedef struct kacs_word_index {
    kacs_text text; /* the genome and then, with both strands, its reverse complement */
    kacs_yfast trie;
    kacs_span longest[2]; /* the two longest segments; the second is empty if there is just one */
    bool both_strands;
    double collision;   /* the chance that two letters of the text are equal */
    bool has_satellite; /* some word has hundreds of copies */
} kacs_word_index;

/* `index` is zeros, or an earlier index whose memory is used again. False if the context has
 * stopped, as it does for lack of memory; the index can then still be freed. */
bool kacs_word_index_build(kacs_word_index *index, const kacs_text *genome, bool both_strands,
                           int threads, kacs_context *context);
void kacs_word_index_free(kacs_word_index *index);

/* Whether x has hundreds of copies in the index around a position. It takes a few queries. */
bool kacs_word_index_in_satellite(const kacs_word_index *index, const kacs_text *x,
                                  int64_t position);

/* The bits of the first `letters` letters of a word. */
static inline uint64_t kacs_prefix_bits(const kacs_word_index *index, int letters)
{
    int bits = letters * index->text.planes;
    return kacs_low_bits(bits) << (index->trie.word_bits - bits);
}

#endif
