/* The word at a position of DNA: its next 31 bases, or as many as its segment has left. It is laid
 * out as a k-mer, with a 1 after the last base in the low half and zeros beyond. */
#ifndef KACS_MATCH_JOIN_WORD_H
#define KACS_MATCH_JOIN_WORD_H

#include "core/parallel.h"
#include "kernel/kernel.h"
#include "seq/text.h"

typedef kacs_kmer_planes kacs_word;

static inline int kacs_word_length(kacs_word word)
{
    return 31 - __builtin_clz((uint32_t)word);
}

/* The first `length` letters of a k-mer, or of a word that has at least so many. */
static inline kacs_word kacs_word_prefix(kacs_kmer_planes kmer, int64_t length)
{
    const uint64_t letters = (UINT64_C(1) << length) - 1;
    return (kmer & (letters | letters << 32)) | (letters + 1);
}

static inline kacs_word kacs_word_reverse_complement(kacs_word word)
{
    const uint64_t reversed = ~kacs_reverse_bits(word);
    const int length = kacs_word_length(word);
    return kacs_word_prefix((reversed >> 32 | reversed << 32) >> (32 - length), length);
}

/* `end` is that of the position's segment. */
static inline kacs_word kacs_word_at(const kacs_text *text, int64_t position, int64_t end)
{
    return kacs_word_prefix((uint32_t)kacs_text_plane(text, 0, position) |
                                kacs_text_plane(text, 1, position) << 32,
                            kacs_min(end - position, KACS_KMER_BASES));
}

/* Its high bits are well mixed. */
static inline uint64_t kacs_word_hash(kacs_word word)
{
    return (word ^ word >> 29) * UINT64_C(0x9e3779b97f4a7c15);
}

/* ---- What every step of a join runs on ---- */

typedef struct kacs_workers {
    const kacs_kernel *kernel;
    int threads;
    kacs_context *context; /* takes any failure */
} kacs_workers;

/* False if the context has stopped. */
static inline bool kacs_workers_for(const kacs_workers *workers, size_t count, kacs_loop_fn *body,
                                    void *data)
{
    return kacs_parallel_for(workers->context, workers->threads, count, body, data);
}

#endif
