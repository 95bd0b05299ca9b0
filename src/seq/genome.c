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

static bool pack_record(packer *p, size_t record, const uint8_t *symbols)
{
    kacs_genome *genome = p->genome;
    const size_t count = genome->records[record].length;
    for (size_t s = 0; s < count; s++) {
        const size_t start = s;
        uint8_t *next = p->packed + p->length;
        for (uint8_t code; s < count && (code = p->codes[symbols[s]]) != KACS_NO_CODE; s++)
            *next++ = code;
        genome->ambiguous += s < count && symbols[s] != KACS_SYMBOL_STOP;
        if (s == start)
            continue;
        if (!KACS_RESERVE(p->ends, p->end_room, p->segments + 1) ||
            !KACS_RESERVE(genome->origins, p->origin_room, p->segments + 1))
            return false;
        p->length += s - start;
        genome->substrings += (uint64_t)(s - start) * (s - start + 1) / 2;
        genome->origins[p->segments] = (kacs_locus){(uint32_t)record, (uint32_t)start};
        p->ends[p->segments++] = (uint32_t)p->length;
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
