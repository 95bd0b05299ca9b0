/* Arrays of k-mers, and the counting sort that splits them by a key. */
#ifndef KACS_MATCH_BULK_KMERS_H
#define KACS_MATCH_BULK_KMERS_H

#include "core/memory.h"
#include "kernel/kernel.h"
#include "seq/text.h"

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

/* Marks those of the k-mers just extracted that reach the end of a segment. */
void kacs_kmers_mark_short(const kacs_kmers *kmers, const kacs_text *text, int64_t start);

/* A bit for each letter that a shape takes. */
static inline uint32_t kacs_shape_letters(const kacs_shape *shape)
{
    uint32_t letters = 0;
    for (int f = 0; f < shape->fields; f++)
        letters |= (uint32_t)kacs_low_bits(shape->field[f].letters) << shape->field[f].offset;
    return letters;
}

static inline size_t kacs_shape_key_count(const kacs_shape *shape)
{
    const int planes = shape->protein ? KACS_PROTEIN_PLANES : KACS_DNA_PLANES;
    return (size_t)1 << planes * kacs_popcount(kacs_shape_letters(shape));
}

/* Shortens each run of equal k-mers to its first `keep`, if a sample shows that there are runs. */
void kacs_kmers_thin(kacs_kmers *kmers, size_t keep);

void kacs_keys_count(const uint16_t *keys, size_t count, uint32_t *counts);

/* Moves each k-mer to the cursor of its key. `slots`, if not NULL, records where. */
void kacs_kmers_scatter(const kacs_kmers *from, const uint16_t *keys, uint32_t *cursors,
                        const kacs_kmers *to, uint32_t *slots);

/* The same into an array that is too large for the cache. */
void kacs_kmers_scatter_uncached(const kacs_kmers *from, const uint16_t *keys, uint32_t *cursors,
                                 const kacs_kmers *to, uint32_t *slots);

#endif
