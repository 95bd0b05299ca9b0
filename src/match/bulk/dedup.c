/* The genomes of one search are related to each other, so what the indexed one lacks, many of them
 * share. Such duplicates come in runs. One k-mer in 16, chosen by its content, goes through a hash
 * table, and each hit is extended both ways.
 *
 * Invariant: a k-mer is dropped only for an equal, earlier one. A missed one costs only time.
 * Cost: three linear passes, and a cache miss for each sampled k-mer outside a known run. */
#include "match/bulk/bulk.h"

#include <string.h>

enum {
    SAMPLE_BITS = 4,
    BATCH = 512 /* k-mers whose samples are looked up together, to overlap their cache misses */
};

/* While runs are marked, kept[q] is the number of an earlier, equal k-mer, or q itself. */
typedef struct marker {
    const kacs_kmer_planes *kmers;
    uint32_t count;
    uint32_t *kept;
    uint32_t marked; /* the end of the last run */
    uint32_t *table;
    int bits;
} marker;

/* The k-mer is in the sample if this slot is small enough to lie in the table. */
static uint64_t slot_of(const marker *m, uint32_t q)
{
    return m->kmers[q] * UINT64_C(0x9e3779b97f4a7c15) >> (64 - SAMPLE_BITS - m->bits);
}

static void mark_run(marker *m, uint32_t q, uint32_t original)
{
    const kacs_kmer_planes *kmers = m->kmers;
    for (; q > m->marked && original > 0 && kmers[q - 1] == kmers[original - 1]; original--)
        q--;
    while (q < m->count && kmers[q] == kmers[original])
        m->kept[q++] = original++;
    m->marked = q;
}

static void mark_batch(marker *m, uint32_t first, uint32_t end)
{
    uint32_t sample[BATCH] = {0};
    size_t count = 0;
    for (uint32_t q = first; q < end; q++) {
        sample[count] = q;
        count += slot_of(m, q) >> m->bits == 0;
    }
    for (size_t s = 0; s < count; s++)
        __builtin_prefetch(m->table + slot_of(m, sample[s]));
    for (size_t s = 0; s < count; s++)
        __builtin_prefetch(m->kmers + m->table[slot_of(m, sample[s])]);
    for (size_t s = 0; s < count; s++) {
        const uint32_t q = sample[s];
        uint32_t *slot = m->table + slot_of(m, q);
        if (q >= m->marked && m->kmers[*slot] == m->kmers[q])
            mark_run(m, q, *slot);
        *slot = q;
    }
}

bool kacs_dedup_drop(kacs_dedup *dedup, kacs_kmers *kmers, kacs_buffer *buffer)
{
    const uint32_t count = (uint32_t)kmers->count;
    const int bits = kacs_bit_width(count >> SAMPLE_BITS);
    uint32_t *kept = kacs_buffer_fit(buffer, count + ((size_t)1 << bits), sizeof *kept);
    if (!kept)
        return false;
    *dedup = (kacs_dedup){kept, count};
    marker m = {kmers->kmers, count, kept, 1, memset(kept + count, 0, sizeof *kept << bits), bits};
    for (uint32_t q = 0; q < count; q++)
        kept[q] = q;
    for (uint32_t first = 0; first != count;) {
        const uint32_t end = (uint32_t)kacs_min(count, (int64_t)first + BATCH);
        mark_batch(&m, first, end);
        first = (uint32_t)kacs_max(m.marked, end);
    }

    kacs_kmer_planes *all = kmers->kmers;
    uint32_t unique = 0;
    for (uint32_t q = 0; q < count; q++) {
        if (kept[q] == q) {
            all[unique] = all[q];
            kept[q] = unique++;
        } else {
            kept[q] = kept[kept[q]];
        }
    }
    kmers->count = unique;
    return true;
}

/* From the last query, since none is answered by a later one. */
void kacs_dedup_restore(const kacs_dedup *dedup, const kacs_bulk_task *task)
{
    uint8_t *lengths = task->lengths;
    const uint32_t *kept = dedup->kept;
    for (size_t q = dedup->count; q-- > 0;)
        lengths[q] = lengths[kept[q]];
    for (size_t q = dedup->count; task->places && q-- > 0;)
        task->places[q] = task->places[kept[q]];
}
