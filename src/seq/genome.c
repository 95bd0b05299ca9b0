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
        ok = kacs_text_guide(&genome->text);
    }
    free(p.ends);
    return ok;
}

void kacs_genome_free(kacs_genome *genome)
{
    kacs_text_free(&genome->text);
    free(genome->name);
    free(genome->origins);
    free(genome->records);
    free(genome->record_names);
    *genome = (kacs_genome){0};
}
