/* Arrays of strips, and the counting sort that splits them by a key. */
#ifndef KACS_SEARCH_BULK_KMERS_H
#define KACS_SEARCH_BULK_KMERS_H

#include "core/memory.h"
#include "kernel/kernel.h"
#include "seq/text.h"

typedef struct kacs_strips {
    kacs_strip *strips;
    uint32_t *places; /* where each lies in its text; NULL if that is not needed */
    size_t count;
} kacs_strips;

/* Lays out `count` strips and the kernels' slack in a buffer. */
bool kacs_strips_fit(kacs_strips *strips, kacs_buffer *buffer, size_t count, bool with_places);

static inline kacs_strips kacs_strips_slice(const kacs_strips *all, size_t start, size_t end)
{
    return (kacs_strips){all->strips + start, all->places ? all->places + start : NULL,
                         end - start};
}

/* Fills `strips` from consecutive positions of a DNA text, regardless of its segments. */
void kacs_strips_cut(const kacs_strips *strips, const kacs_kernel *kernel, const kacs_text *text,
                     int64_t start);

/* Marks those of the strips just cut that reach the end of a segment. */
void kacs_strips_mark_short(const kacs_strips *strips, const kacs_text *text, int64_t start);

static inline size_t kacs_cut_key_count(const kacs_cut *cut)
{
    int letters = 0;
    for (int f = 0; f < cut->fields; f++)
        letters += cut->field[f].letters;
    return (size_t)1 << 2 * letters;
}

/* Shortens each run of equal strips to its first `keep`, if a sample shows that there are runs. */
void kacs_strips_thin(kacs_strips *strips, size_t keep);

void kacs_keys_count(const uint16_t *keys, size_t count, uint32_t *counts);

/* Moves each strip to the cursor of its key. `slots`, if not NULL, records where. */
void kacs_strips_deal(const kacs_strips *from, const uint16_t *keys, uint32_t *cursors,
                      const kacs_strips *to, uint32_t *slots);

/* The same into an array that is too large for the cache. */
void kacs_strips_deal_far(const kacs_strips *from, const uint16_t *keys, uint32_t *cursors,
                          const kacs_strips *to, uint32_t *slots);

#endif
