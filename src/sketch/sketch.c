/* A sketch at scale m has the k-mers that begin with the first m bases of a fixed motif. As with
 * FracMinHash, every genome then keeps the same k-mers, but a few operations find them among 64
 * bases, and the rest are never hashed.
 *
 * A k-mer survives a share d of differences with a chance of about exp(-d k), which is how Mash
 * (Ondov et al. 2016) turns shared k-mers into a distance.
 *
 * Invariant: the top bits of a hash say how much of the motif its k-mer lacks. So a sketch begins
 * with that of any coarser scale, and two are compared at the coarser of theirs.
 * Cost: O(1) for 64 bases; a distance takes a few microseconds.
 *
 * Databases keep sketches, so a change to the hashes needs a new format of those. */
#include "sketch/sketch.h"

#include "core/memory.h"
#include "core/splitmix.h"
#include "core/threads.h"
#include "input/files/on_demand.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_DENSITY = 4, /* times that of chance, since a repeat may be full of the motif */
    FINEST_SCALE = 2,
    MOTIF_BASES = 8,
    HASH_BITS = 29
};

/* ACTGGTCA, as two bit planes. No prefix of it is its own reverse complement, or much richer in one
 * base. */
static const uint64_t MOTIF[] = {0x66, 0x3c};

int kacs_sketch_scale(int64_t length)
{
    int scale = FINEST_SCALE;
    while (length >> 2 * scale > KACS_USUAL_HASHES && scale < MOTIF_BASES)
        scale++;
    return scale;
}

/* Bit t is set if the k-mer at `position` + t begins with the motif or, on the reverse strand, ends
 * with its reverse complement. The position is a multiple of 64. */
KACS_INLINE uint64_t find_motif(const kacs_text *text, int scale, int64_t position, bool reverse)
{
    const uint64_t *block = kacs_text_block(text, position);
    uint64_t found = kacs_low_bits(text->length - KACS_SKETCH_K + 1 - position);
    for (int n = 0; n < MOTIF_BASES && n < scale; n++) { /* the constant bound lets it unroll */
        const unsigned offset = (unsigned)(reverse ? KACS_SKETCH_K - 1 - n : n);
        const uint64_t low = kacs_funnel(block[0], block[KACS_DNA_PLANES], offset);
        const uint64_t high = kacs_funnel(block[1], block[KACS_DNA_PLANES + 1], offset);
        found &= (low ^ (((MOTIF[0] >> n & 1) ^ reverse) - 1)) &
                 (high ^ (((MOTIF[1] >> n & 1) ^ reverse) - 1));
    }
    return found;
}

static uint32_t hash_at(const kacs_text *text, int64_t position, bool reverse)
{
    const uint64_t mask = kacs_low_bits(KACS_SKETCH_K);
    uint64_t kmer = (kacs_text_plane(text, 0, position) & mask) |
                    (kacs_text_plane(text, 1, position) & mask) << 32;
    if (reverse) {
        kmer = ~kacs_reverse_bits(kmer);
        kmer = (kmer >> 32 | kmer << 32) >> (32 - KACS_SKETCH_K) & (mask | mask << 32);
    }
    const int matching =
        __builtin_ctzll((kmer ^ MOTIF[0]) | (kmer >> 32 ^ MOTIF[1]) | 1U << MOTIF_BASES);
    return (uint32_t)(MOTIF_BASES - matching) << HASH_BITS |
           (uint32_t)(kacs_scramble(kmer) >> (64 - HASH_BITS));
}

/* K-mers may run on past the end of a segment. */
static bool add_hashes(kacs_sketch *sketch, const kacs_text *text, bool both_strands)
{
    const size_t expected = (size_t)(text->length >> 2 * sketch->scale) + 1;
    size_t room = 0;
    for (int reverse = 0; reverse <= both_strands; reverse++) {
        const size_t most = sketch->count + MOST_DENSITY * expected;
        for (int64_t at = 0; at + KACS_SKETCH_K <= text->length && sketch->count < most; at += 64) {
            for (uint64_t found = reverse ? find_motif(text, sketch->scale, at, true)
                                          : find_motif(text, sketch->scale, at, false);
                 found; found &= found - 1) {
                if (!KACS_RESERVE(sketch->hashes, room, sketch->count + 1))
                    return false;
                sketch->hashes[sketch->count++] =
                    hash_at(text, at + __builtin_ctzll(found), reverse);
            }
        }
    }
    return true;
}

/* A radix sort, byte by byte, since qsort would take longer than finding the k-mers. False if
 * memory ran out. */
static bool sort_hashes(uint32_t *hashes, size_t count)
{
    uint32_t *spare = kacs_allocate(count, sizeof *spare);
    for (int shift = 0; spare && shift < 32; shift += 8) {
        const uint32_t *from = shift % 16 ? spare : hashes;
        uint32_t *to = shift % 16 ? hashes : spare;
        size_t starts[257] = {0};
        for (size_t n = 0; n < count; n++)
            starts[(from[n] >> shift & 255) + 1]++;
        for (int byte = 1; byte < 256; byte++)
            starts[byte] += starts[byte - 1];
        for (size_t n = 0; n < count; n++)
            to[starts[from[n] >> shift & 255]++] = from[n];
    }
    const bool sorted = spare != NULL;
    free(spare);
    return sorted;
}

bool kacs_sketch_text(kacs_sketch *sketch, const kacs_text *text, int scale, bool both_strands)
{
    *sketch = (kacs_sketch){.scale = scale};
    if (!add_hashes(sketch, text, both_strands) || !sort_hashes(sketch->hashes, sketch->count))
        return false;
    uint32_t *hashes = sketch->hashes;
    size_t kept = 0;
    for (size_t n = 0, copies = 0; n < sketch->count; n++) {
        copies = kept > 0 && hashes[n] == hashes[kept - 1] ? copies + 1 : 1;
        sketch->repeated += copies == 2;
        if (copies == 1)
            hashes[kept++] = hashes[n];
    }
    uint32_t *fitted = realloc(hashes, kept * sizeof *hashes + 1);
    *sketch = (kacs_sketch){fitted ? fitted : hashes, kept, sketch->repeated, scale};
    return fitted != NULL;
}

/* ---- In a database ---- */

bool kacs_sketch_store(const kacs_sketch *sketch, kacs_database *database, int64_t id,
                       kacs_context *context)
{
    kacs_blob blob = {0};
    kacs_blob_put_number(&blob, sketch->count);
    kacs_blob_put_number(&blob, sketch->repeated);
    kacs_blob_put_ascending(&blob, sketch->hashes, sketch->count);
    return kacs_database_store(database, (kacs_blob_key){KACS_BLOB_SKETCH, .genome = id}, &blob,
                               context);
}

static void fetch_sketch(kacs_sketch *sketch, const kacs_genome *genome, kacs_context *context)
{
    kacs_database *database = genome->stored.database;
    kacs_blob blob = {0};
    if (kacs_database_fetch(database,
                            (kacs_blob_key){KACS_BLOB_SKETCH, .genome = genome->stored.id}, &blob,
                            context)) {
        sketch->scale = kacs_sketch_scale(genome->text.length);
        sketch->count = kacs_blob_take_count(&blob);
        sketch->repeated = (size_t)kacs_blob_take_number(&blob, sketch->count);
        sketch->hashes = malloc(sketch->count * sizeof *sketch->hashes + 1);
        if (kacs_context_require(context, sketch->hashes != NULL))
            kacs_blob_take_ascending(&blob, sketch->hashes, sketch->count, UINT32_MAX);
        if (!kacs_blob_is_used_up(&blob))
            kacs_database_refuse_damage(database, context);
    }
    free(blob.bytes);
}

/* ---- Those of a run ---- */

typedef struct sketcher {
    const kacs_genome *genomes;
    int scale;
    bool both_strands;
    kacs_context *context;
    kacs_sketch *sketches;
} sketcher;

static void make_sketch(const sketcher *s, size_t number)
{
    kacs_text spare = {0};
    const kacs_text *text = kacs_genome_letters(&s->genomes[number], &spare, s->context);
    if (text)
        kacs_context_require(s->context,
                             kacs_sketch_text(&s->sketches[number], text,
                                              s->scale ? s->scale : kacs_sketch_scale(text->length),
                                              s->both_strands));
    kacs_text_free(&spare);
}

static void sketch_genome(void *data, size_t number, int worker)
{
    (void)worker;
    const sketcher *s = data;
    if (s->genomes[number].stored.database && s->scale == 0 && s->both_strands)
        fetch_sketch(&s->sketches[number], &s->genomes[number], s->context);
    else
        make_sketch(s, number);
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

kacs_sketch kacs_sketch_at(const kacs_sketch *sketch, int scale)
{
    size_t count = sketch->scale >= scale ? sketch->count : 0;
    while (count < sketch->count &&
           (int)(sketch->hashes[count] >> HASH_BITS) <= MOTIF_BASES - scale)
        count++;
    return (kacs_sketch){sketch->hashes, count, .scale = (int)kacs_max(scale, sketch->scale)};
}

kacs_containment kacs_sketch_containment(const kacs_sketch *a, const kacs_sketch *b)
{
    const size_t in_a = kacs_sketch_at(a, b->scale).count;
    const size_t in_b = kacs_sketch_at(b, a->scale).count;
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < in_a && j < in_b;) {
        const uint32_t left = a->hashes[i];
        const uint32_t right = b->hashes[j];
        shared += left == right;
        i += left <= right;
        j += right <= left;
    }
    return (kacs_containment){shared, in_a < in_b ? in_a : in_b};
}

double kacs_containment_distance(kacs_containment hashes)
{
    return hashes.shared > 0 ? log((double)hashes.fewer / (double)hashes.shared) / KACS_SKETCH_K
                             : 1;
}

int64_t kacs_sketches_bytes(const kacs_sketch *sketches, size_t count)
{
    size_t bytes = count * sizeof *sketches;
    for (size_t n = 0; n < count; n++)
        bytes += sketches[n].count * sizeof *sketches->hashes;
    return (int64_t)bytes;
}
