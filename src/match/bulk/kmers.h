/* Arrays of k-mers, and the counting sort that splits them by a key. */
#ifndef KACS_MATCH_BULK_KMERS_H
#define KACS_MATCH_BULK_KMERS_H

#include "core/memory.h"
#include "kernel/kernel.h"
#include "match/join/word.h"

typedef struct kacs_kmers {
    kacs_kmer_planes *kmers;
    uint32_t *places; /* where each lies in its text; NULL if that is not needed */
    size_t count;
} kacs_kmers;

static inline int kacs_kmer_letters(int planes)
{
    return planes == KACS_DNA_PLANES ? KACS_KMER_BASES : KACS_PROTEIN_KMER_LETTERS;
}

/* Lays out `count` k-mers and the kernels' slack in a buffer. */
bool kacs_kmers_fit(kacs_kmers *kmers, kacs_buffer *buffer, size_t count, bool with_places);

static inline kacs_kmers kacs_kmers_slice(const kacs_kmers *all, size_t start, size_t end)
{
    return (kacs_kmers){all->kmers + start, all->places ? all->places + start : NULL, end - start};
}

/* Fills `kmers` from consecutive positions of a text, regardless of its segments. */
void kacs_kmers_extract(const kacs_kmers *kmers, const kacs_kernel *kernel, const kacs_text *text,
                        int64_t start);

/* Fills `words` with those at some positions of a text of DNA. */
void kacs_words_extract(kacs_word *words, const kacs_kernel *kernel, const kacs_text *text,
                        kacs_span positions);

/* Marks those of the k-mers just extracted that reach the end of a segment. */
void kacs_kmers_mark_short(const kacs_kmers *kmers, const kacs_text *text, int64_t start);

/* Shortens each run of equal k-mers to its first `keep`, if a sample shows that there are runs. */
void kacs_kmers_thin(kacs_kmers *kmers, size_t keep);

/* Moves each k-mer to the cursor of its key. `slots`, if not NULL, records where. */
void kacs_kmers_scatter(const kacs_kmers *from, const uint16_t *keys, uint32_t *cursors,
                        const kacs_kmers *to, uint32_t *slots);

/* The same into an array that is too large for the cache. */
void kacs_kmers_scatter_uncached(const kacs_kmers *from, const uint16_t *keys, uint32_t *cursors,
                                 const kacs_kmers *to, uint32_t *slots);

#endif
