/* A sketch at scale m has the k-mers that begin with the first m bases of a fixed motif. As with
 * FracMinHash, every genome then keeps the same k-mers, but a few operations find them among 64
 * bases, and the rest are never hashed.
 *
 * A k-mer survives a share d of differences with a chance of about exp(-d k), which is how Mash
 * (Ondov et al. 2016) turns shared k-mers into a distance.
 *
 * Invariant: the top bits of a hash say how much of the motif its k-mer lacks. So a sketch begins
 * with that of any coarser scale, and two are compared at the coarser of theirs.
 * Cost: O(1) for 64 bases; a distance takes a few microseconds. */
#include "sketch/sketch.h"

#include "core/memory.h"
#include "core/splitmix.h"
#include "core/threads.h"
#include "input/files/on_demand.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_HASHES = 2048, /* that chance leaves on one strand */
    MOST_DENSITY = 4,   /* times that of chance, since a repeat may be full of the motif */
    FINEST_SCALE = 2,
    MOTIF_BASES = 8,
    HASH_BITS = 29,
    /* ACTGGTCA: no prefix of it is its own reverse complement, or much richer in one base. */
    MOTIF = 0x1eb4
};

int kacs_sketch_scale(int64_t length)
{
    int scale = FINEST_SCALE;
    while (length >> 2 * scale > MOST_HASHES && scale < MOTIF_BASES)
        scale++;
    return scale;
}

/* Bit t is set if the k-mer at `position` + t begins with the motif or, on the reverse strand, ends
 * with its reverse complement. */
static uint64_t find_motif(const kacs_text *text, int scale, int64_t position, bool reverse)
{
    uint64_t found = kacs_low_bits(text->length - KACS_SKETCH_K + 1 - position);
    for (int n = 0; n < scale; n++) {
        const int64_t at = position + (reverse ? KACS_SKETCH_K - 1 - n : n);
        const unsigned base = (MOTIF >> 2 * (MOTIF_BASES - 1 - n) & 3) ^ (reverse ? 3 : 0);
        found &= (kacs_text_plane(text, 0, at) ^ ((uint64_t)(base & 1) - 1)) &
                 (kacs_text_plane(text, 1, at) ^ ((uint64_t)(base >> 1) - 1));
    }
    return found;
}

static uint32_t hash_at(const kacs_text *text, int64_t position, bool reverse)
{
    uint64_t kmer =
        kacs_text_word(text, position) >> 2 * (kacs_text_word_letters(text) - KACS_SKETCH_K);
    kmer = reverse ? ~kacs_reverse_pairs(kmer) >> (64 - 2 * KACS_SKETCH_K) : kmer;
    const int unlike =
        (kacs_bit_width((kmer >> 2 * (KACS_SKETCH_K - MOTIF_BASES)) ^ MOTIF) + 1) / 2;
    return (uint32_t)unlike << HASH_BITS | (uint32_t)(kacs_scramble(kmer) >> (64 - HASH_BITS));
}

/* K-mers may run on past the end of a segment. */
static bool add_hashes(kacs_sketch *sketch, const kacs_text *text, bool both_strands)
{
    const size_t expected = (size_t)(text->length >> 2 * sketch->scale) + 1;
    size_t room = 0;
    for (int reverse = 0; reverse <= both_strands; reverse++) {
        const size_t most = sketch->count + MOST_DENSITY * expected;
        for (int64_t at = 0; at + KACS_SKETCH_K <= text->length && sketch->count < most; at += 64) {
            for (uint64_t found = find_motif(text, sketch->scale, at, reverse); found;
                 found &= found - 1) {
                if (!KACS_RESERVE(sketch->hashes, room, sketch->count + 1))
                    return false;
                sketch->hashes[sketch->count++] =
                    hash_at(text, at + __builtin_ctzll(found), reverse);
            }
        }
    }
    return true;
}

bool kacs_sketch_text(kacs_sketch *sketch, const kacs_text *text, int scale, bool both_strands)
{
    *sketch = (kacs_sketch){.scale = scale};
    const bool ok = add_hashes(sketch, text, both_strands);
    if (!ok || !sketch->hashes)
        return ok;
    uint32_t *hashes = sketch->hashes;
    qsort(hashes, sketch->count, sizeof *hashes, kacs_compare_uint32);
    size_t kept = 0;
    for (size_t n = 0; n < sketch->count; n++)
        if (kept == 0 || hashes[n] != hashes[kept - 1])
            hashes[kept++] = hashes[n];
    sketch->count = kept;
    return true;
}

typedef struct sketcher {
    const kacs_genome *genomes;
    int scale;
    bool both_strands;
    kacs_context *context;
    kacs_sketch *sketches;
} sketcher;

static void sketch_genome(void *data, size_t number, int worker)
{
    (void)worker;
    const sketcher *s = data;
    kacs_text spare = {0};
    const kacs_text *text = kacs_genome_letters(&s->genomes[number], &spare, s->context);
    if (text)
        kacs_context_require(s->context,
                             kacs_sketch_text(&s->sketches[number], text,
                                              s->scale ? s->scale : kacs_sketch_scale(text->length),
                                              s->both_strands));
    kacs_text_free(&spare);
    kacs_context_poll(s->context);
}

kacs_sketch *kacs_sketches_make(const kacs_genomes *genomes, int scale, bool both_strands,
                                kacs_context *context)
{
    sketcher s = {genomes->items, scale, both_strands, context,
                  kacs_allocate_zeroed(genomes->count, sizeof *s.sketches)};
    if (kacs_context_require(context, s.sketches != NULL) &&
        kacs_threads_for(context, context->threads, genomes->count, sketch_genome, &s))
        return s.sketches;
    kacs_sketches_free(s.sketches, genomes->count);
    return NULL;
}

void kacs_sketches_free(kacs_sketch *sketches, size_t count)
{
    for (size_t n = 0; sketches && n < count; n++)
        free(sketches[n].hashes);
    free(sketches);
}

/* The hashes of a sketch that one of this scale has too. */
static size_t count_at(const kacs_sketch *sketch, int scale)
{
    size_t count = sketch->scale == scale ? sketch->count : 0;
    while (count < sketch->count &&
           (int)(sketch->hashes[count] >> HASH_BITS) <= MOTIF_BASES - scale)
        count++;
    return count;
}

double kacs_sketch_distance(const kacs_sketch *a, const kacs_sketch *b)
{
    const int scale = (int)kacs_max(a->scale, b->scale);
    const size_t in_a = count_at(a, scale);
    const size_t in_b = count_at(b, scale);
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < in_a && j < in_b;) {
        const uint32_t left = a->hashes[i];
        const uint32_t right = b->hashes[j];
        shared += left == right;
        i += left <= right;
        j += right <= left;
    }
    return shared > 0 ? log((double)(in_a < in_b ? in_a : in_b) / (double)shared) / KACS_SKETCH_K
                      : 1;
}
