#include "seq/genome.h"

#include "core/memory.h"

#include <string.h>

typedef struct packer {
    kacs_genome *genome;
    uint8_t codes[KACS_SYMBOLS];
    uint8_t *packed; /* the codes so far, written over the symbols */
    size_t length;
    uint32_t *ends; /* of the segments so far */
    size_t segments;
    size_t end_room;
    size_t origin_room;
} packer;

/* Appends the codes of the symbols up to the first that has none, and returns their number. */
static size_t pack_segment(const packer *p, const uint8_t *symbols, size_t count)
{
    uint8_t *next = p->packed + p->length;
    size_t s = p->genome->alphabet == KACS_ALPHABET_DNA
                   ? kacs_alphabet_encode_bases(symbols, count, next)
                   : 0;
    for (uint8_t code; s < count && (code = p->codes[symbols[s]]) != KACS_NO_CODE; s++)
        next[s] = code;
    return s;
}

static bool pack_record(packer *p, size_t record, const uint8_t *symbols)
{
    kacs_genome *genome = p->genome;
    const size_t count = genome->records[record].length;
    for (size_t s = 0; s < count;) {
        if (p->codes[symbols[s]] == KACS_NO_CODE) {
            genome->ambiguous += symbols[s++] != KACS_SYMBOL_STOP;
            continue;
        }
        if (!KACS_RESERVE(p->ends, p->end_room, p->segments + 1) ||
            !KACS_RESERVE(genome->origins, p->origin_room, p->segments + 1))
            return false;
        const size_t length = pack_segment(p, symbols + s, count - s);
        p->length += length;
        genome->substrings += (uint64_t)length * (length + 1) / 2;
        genome->origins[p->segments] = (kacs_locus){(uint32_t)record, (uint32_t)s};
        p->ends[p->segments++] = (uint32_t)p->length;
        s += length;
    }
    return true;
}

/* C and G are the two codes whose bits differ. */
static uint64_t count_strong(const kacs_text *text)
{
    uint64_t count = 0;
    for (int64_t i = 0; text->planes == KACS_DNA_PLANES && i < text->length; i += 64) {
        const uint64_t *block = kacs_text_block(text, i);
        count += (uint64_t)kacs_popcount(block[0] ^ block[1]);
    }
    return count;
}

bool kacs_genome_pack(kacs_genome *genome, kacs_alphabet alphabet, uint8_t *symbols)
{
    packer p = {.genome = genome, .packed = symbols};
    kacs_alphabet_codes(alphabet, p.codes);
    genome->alphabet = alphabet;
    bool ok = true;
    for (size_t r = 0; ok && r < genome->record_count; r++) {
        ok = pack_record(&p, r, symbols);
        symbols += genome->records[r].length;
    }
    int planes = alphabet == KACS_ALPHABET_DNA ? KACS_DNA_PLANES : KACS_PROTEIN_PLANES;
    ok = ok && kacs_text_create(&genome->text, planes, (int64_t)p.length, p.segments);
    if (ok && p.segments > 0) {
        memcpy(genome->text.bounds + 1, p.ends, p.segments * sizeof *p.ends);
        kacs_text_fill(&genome->text, p.packed);
        genome->strong = count_strong(&genome->text);
        ok = kacs_text_guide(&genome->text);
    }
    free(p.ends);
    return ok;
}

int64_t kacs_genome_letter_bytes(const kacs_genome *genome)
{
    return (genome->text.length / 8 + 64) * genome->text.planes;
}

int64_t kacs_genome_other_bytes(const kacs_genome *genome)
{
    enum {
        FIXED = 1024, /* the genome itself, its names and the allocator's margins */
        FOR_RECORD = 64,
        FOR_SEGMENT = 16
    };
    return FIXED +
           (int64_t)(2 * strlen(genome->name) + (genome->header ? strlen(genome->header) : 0)) +
           (int64_t)(genome->record_count * FOR_RECORD + genome->text.segments * FOR_SEGMENT) +
           (genome->text.guide ? genome->text.length >> (KACS_STRETCH_BITS - 2) : 0);
}

void kacs_genome_free(kacs_genome *genome)
{
    kacs_text_free(&genome->text);
    free(genome->name);
    free(genome->header);
    free(genome->stored.contaminant);
    free(genome->origins);
    free(genome->records);
    free(genome->record_names);
    *genome = (kacs_genome){0};
}

kacs_border kacs_genome_border(const kacs_genome *genome, size_t segment, bool after)
{
    const kacs_locus *origins = genome->origins;
    const uint32_t *bounds = genome->text.bounds;
    const uint32_t record = origins[segment].record;
    const size_t next = segment + after; /* the segment that follows the border */
    const bool has_last = next > 0 && origins[next - 1].record == record;
    const bool has_next = next < genome->text.segments && origins[next].record == record;
    const int64_t start =
        has_last ? origins[next - 1].position + bounds[next] - bounds[next - 1] : 0;
    const int64_t end = has_next ? origins[next].position : genome->records[record].length;
    return (kacs_border){end - start, !has_last || !has_next};
}
