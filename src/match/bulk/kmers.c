/* A k-mer has all its bit planes in one word, so a vector compares many of them with a few XORs.
 *
 * Invariant: scattering is stable, so the order within a key does not depend on the threads.
 * Cost: each function is one sequential pass. */
#include "match/bulk/kmers.h"

/* A scatter prefetches so many slots past each cursor. With hundreds of cursors that is early
 * enough, and more would crowd their lines out of the first-level cache. */
enum {
    CACHED_AHEAD = 2,
    UNCACHED_AHEAD = 4
};

bool kacs_kmers_fit(kacs_kmers *kmers, kacs_buffer *buffer, size_t count, bool with_places)
{
    size_t room = count + KACS_KERNEL_SLACK;
    kacs_kmer_planes *memory =
        kacs_buffer_fit(buffer, room * (with_places ? 3 : 2), sizeof(uint32_t));
    *kmers =
        (kacs_kmers){memory, memory && with_places ? (uint32_t *)(memory + room) : NULL, count};
    return memory != NULL;
}

static void extract_dna(const kacs_kmers *kmers, const kacs_kernel *kernel, const kacs_text *text,
                        int64_t start)
{
    const uint64_t letters = kacs_low_bits(KACS_KMER_BASES);
    const int64_t count = (int64_t)kmers->count;
    int64_t done = 0;
    for (; done + 32 <= count; done += 32)
        kernel->extract_kmers(kacs_text_plane(text, 0, start + done),
                              kacs_text_plane(text, 1, start + done), kmers->kmers + done);
    uint64_t low = kacs_text_plane(text, 0, start + done);
    uint64_t high = kacs_text_plane(text, 1, start + done);
    for (; done < count; done++, low >>= 1, high >>= 1)
        kmers->kmers[done] = (low & letters) | (high & letters) << 32;
}

/* Each k-mer is the last one without its first letter, and with one more at its end. */
static void extract_protein(const kacs_kmers *kmers, const kacs_text *text, int64_t start)
{
    const int last = KACS_PROTEIN_KMER_LETTERS - 1;
    for (size_t s = 0; s < kmers->count;) {
        kacs_kmer_planes kmer = 0;
        uint64_t ahead = 0;
        for (int p = 0; p < KACS_PROTEIN_PLANES; p++) {
            const uint64_t plane = kacs_text_plane(text, p, start + (int64_t)s);
            kmer |= (plane & kacs_low_bits(last + 1)) << p * (last + 1);
            ahead |= (plane >> (last + 1) & kacs_low_bits(last + 1)) << p * (last + 1);
        }
        for (int taken = 0; taken <= last && s < kmers->count; taken++, ahead >>= 1) {
            kmers->kmers[s++] = kmer;
            kmer = (kmer & ~KACS_PROTEIN_FIRST_LETTER) >> 1 | (ahead & KACS_PROTEIN_FIRST_LETTER)
                                                                  << last;
        }
    }
}

void kacs_kmers_extract(const kacs_kmers *kmers, const kacs_kernel *kernel, const kacs_text *text,
                        int64_t start)
{
    if (text->planes == KACS_DNA_PLANES)
        extract_dna(kmers, kernel, text, start);
    else
        extract_protein(kmers, text, start);
    for (size_t s = 0; kmers->places && s < kmers->count; s++)
        kmers->places[s] = (uint32_t)start + (uint32_t)s;
}

void kacs_words_extract(kacs_word *words, const kacs_kernel *kernel, const kacs_text *text,
                        kacs_span positions)
{
    const size_t count = (size_t)(positions.end - positions.start);
    extract_dna(&(kacs_kmers){words, NULL, count}, kernel, text, positions.start);
    for (size_t w = 0; w < count; w++)
        words[w] = kacs_word_prefix(words[w], KACS_KMER_BASES);
    for (size_t s = kacs_text_find_segment(text, positions.start);
         s < text->segments && text->bounds[s] < positions.end; s++) {
        const kacs_span segment = kacs_text_segment(text, s);
        for (int64_t i = kacs_max(kacs_max(segment.start, positions.start),
                                  segment.end - KACS_KMER_BASES + 1);
             i < kacs_min(segment.end, positions.end); i++)
            words[i - positions.start] =
                kacs_word_prefix(words[i - positions.start], segment.end - i);
    }
}

static kacs_kmer_planes cut_short(kacs_kmer_planes kmer, int planes, int64_t letters)
{
    if (planes != KACS_DNA_PLANES)
        return kmer | (uint64_t)(KACS_PROTEIN_KMER_LETTERS - letters) << KACS_PROTEIN_MISSING_SHIFT;
    const uint64_t kept = kacs_low_bits(letters);
    return (kmer & (kept | kept << 32)) | (kept + 1) | KACS_KMER_SHORT;
}

void kacs_kmers_mark_short(const kacs_kmers *kmers, const kacs_text *text, int64_t start)
{
    const int64_t end = start + (int64_t)kmers->count;
    const int letters = kacs_kmer_letters(text->planes);
    for (size_t s = kacs_text_find_segment(text, start);
         s < text->segments && text->bounds[s] < end; s++) {
        kacs_span segment = kacs_text_segment(text, s);
        int64_t first = kacs_max(kacs_max(segment.start, start), segment.end - letters + 1);
        for (int64_t j = first; j < kacs_min(segment.end, end); j++) {
            kacs_kmer_planes *kmer = &kmers->kmers[j - start];
            *kmer = cut_short(*kmer, text->planes, segment.end - j);
        }
    }
}

void kacs_kmers_thin(kacs_kmers *kmers, size_t keep)
{
    enum {
        SAMPLE_STRIDE = 256
    };
    kacs_kmer_planes *all = kmers->kmers;
    size_t runs = 0;
    for (size_t s = keep; s < kmers->count; s += SAMPLE_STRIDE)
        runs += all[s] == all[s - keep];
    if (runs * SAMPLE_STRIDE <= kmers->count / 16)
        return;
    size_t kept = 0;
    for (size_t s = 0, run = 0; s < kmers->count; s++) {
        run = kept > 0 && all[s] == all[kept - 1] ? run + 1 : 0;
        if (run >= keep)
            continue;
        if (kmers->places)
            kmers->places[kept] = kmers->places[s];
        all[kept++] = all[s];
    }
    kmers->count = kept;
}

KACS_INLINE void scatter(kacs_kmers from, const uint16_t *keys, uint32_t *cursors, kacs_kmers to,
                         uint32_t *slots, int ahead)
{
#pragma GCC unroll 4
    for (size_t s = 0; s < from.count; s++) {
        uint32_t slot = cursors[keys[s]]++;
        to.kmers[slot] = from.kmers[s];
        __builtin_prefetch(to.kmers + slot + ahead, 1);
        if (from.places) {
            to.places[slot] = from.places[s];
            __builtin_prefetch(to.places + slot + ahead, 1);
        }
        if (slots)
            slots[s] = slot;
    }
}

void kacs_kmers_scatter(const kacs_kmers *from, const uint16_t *keys, uint32_t *cursors,
                        const kacs_kmers *to, uint32_t *slots)
{
    scatter(*from, keys, cursors, *to, slots, CACHED_AHEAD);
}

void kacs_kmers_scatter_uncached(const kacs_kmers *from, const uint16_t *keys, uint32_t *cursors,
                                 const kacs_kmers *to, uint32_t *slots)
{
    scatter(*from, keys, cursors, *to, slots, UNCACHED_AHEAD);
}
