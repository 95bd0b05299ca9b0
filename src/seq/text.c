#include "seq/text.h"

#include "core/bytes.h"
#include "core/memory.h"

#include <string.h>

/* One block before the letters, and the padding after them. */
static size_t word_count(const kacs_text *text)
{
    return (size_t)(text->length / 64 + 7) * (size_t)text->planes;
}

bool kacs_text_create(kacs_text *text, int planes, int64_t length, size_t segments)
{
    *text = (kacs_text){.planes = planes, .length = length, .segments = segments};
    text->blocks = kacs_allocate_zeroed(word_count(text), sizeof *text->blocks);
    text->bounds = kacs_allocate_zeroed(segments + 1, sizeof *text->bounds);
    return text->blocks && text->bounds;
}

void kacs_text_free(kacs_text *text)
{
    free(text->blocks);
    free(text->bounds);
    free(text->guide);
    *text = (kacs_text){0};
}

bool kacs_text_guide(kacs_text *text)
{
    if (text->segments <= 16)
        return true;
    int64_t stretches = (text->length >> KACS_STRETCH_BITS) + 2;
    text->guide = kacs_allocate((size_t)stretches, sizeof *text->guide);
    uint32_t segment = 0;
    for (int64_t s = 0; text->guide && s < stretches; s++) {
        while (segment + 1 < text->segments && text->bounds[segment + 1] <= s << KACS_STRETCH_BITS)
            segment++;
        text->guide[s] = segment;
    }
    return text->guide != NULL;
}

/* The product with `gather` brings bit p of each of eight codes to the top byte. */
static void fill_block(uint64_t *block, int planes, const uint8_t codes[64])
{
    for (int p = 0; p < planes; p++) {
        const uint64_t mask = kacs_in_each_byte(1) << p;
        const uint64_t gather = UINT64_C(0x0102040810204080) >> p;
        uint64_t plane = 0;
        for (int letter = 0; letter < 64; letter += 8)
            plane |= (kacs_load_bytes(codes + letter) & mask) * gather >> 56 << letter;
        block[p] = plane;
    }
}

void kacs_text_fill(kacs_text *text, const uint8_t *codes)
{
    int64_t position = 0;
    for (; position + 64 <= text->length; position += 64)
        fill_block(kacs_text_block(text, position), text->planes, codes + position);
    uint8_t last[64] = {0};
    memcpy(last, codes + position, (size_t)(text->length - position));
    fill_block(kacs_text_block(text, position), text->planes, last);
}

/* Byte n of the result is bit n of `bits`. */
static uint64_t spread_bits(uint8_t bits)
{
    const uint64_t apart = kacs_in_each_byte(bits) & UINT64_C(0x8040201008040201);
    return (apart + kacs_in_each_byte(0x7f)) >> 7 & kacs_in_each_byte(1);
}

void kacs_text_unpack(const kacs_text *text, kacs_span span, uint8_t *codes)
{
    for (int64_t position = span.start; position < span.end; position += 64, codes += 64) {
        uint64_t words[8] = {0};
        for (int p = 0; p < text->planes; p++) {
            const uint64_t plane = kacs_text_plane(text, p, position);
            for (int w = 0; w < 8; w++)
                words[w] |= spread_bits((uint8_t)(plane >> 8 * w)) << p;
        }
        uint8_t block[64];
        for (int w = 0; w < 8; w++)
            kacs_store_bytes(block + 8 * w, words[w]);
        memcpy(codes, block, (size_t)kacs_min(span.end - position, 64));
    }
}

static void append_reverse_complement(kacs_text *text, const kacs_text *source)
{
    int64_t n = source->length;
    unsigned shift = (unsigned)n & 63;
    for (int64_t done = 0; done < n; done += 64) {
        uint64_t *block = kacs_text_block(text, n + done);
        for (int p = 0; p < text->planes; p++) {
            uint64_t bits = ~kacs_reverse_bits(kacs_text_plane(source, p, n - done - 64));
            bits &= kacs_low_bits(n - done);
            block[p] |= bits << shift;
            block[p + text->planes] |= bits >> 1 >> (63 - shift);
        }
    }
    for (size_t s = 0; s < source->segments; s++)
        text->bounds[text->segments - s] = (uint32_t)(2 * n - source->bounds[s]);
}

bool kacs_text_copy(kacs_text *text, const kacs_text *source, bool both_strands)
{
    int strands = both_strands ? 2 : 1;
    if (!kacs_text_create(text, source->planes, source->length * strands,
                          source->segments * (size_t)strands))
        return false;
    memcpy(text->blocks, source->blocks, word_count(source) * sizeof *text->blocks);
    memcpy(text->bounds, source->bounds, (source->segments + 1) * sizeof *text->bounds);
    if (both_strands)
        append_reverse_complement(text, source);
    return kacs_text_guide(text);
}

static uint64_t swap_fields(uint64_t word, uint64_t mask, int distance)
{
    uint64_t differ = (word ^ word >> distance) & mask;
    return word ^ differ ^ differ << distance;
}

/* A perfect shuffle interleaves the two planes. */
uint64_t kacs_dna_word(uint64_t planes)
{
    uint64_t word = swap_fields(planes, UINT64_C(0x00000000ffff0000), 16);
    word = swap_fields(word, UINT64_C(0x0000ff000000ff00), 8);
    word = swap_fields(word, UINT64_C(0x00f000f000f000f0), 4);
    word = swap_fields(word, UINT64_C(0x0c0c0c0c0c0c0c0c), 2);
    word = swap_fields(word, UINT64_C(0x2222222222222222), 1);
    return kacs_reverse_pairs(word) >> (64 - KACS_WORD_BITS);
}

static uint64_t protein_word(const kacs_text *text, int64_t position)
{
    /* Four bits in reverse order, five places apart. */
    static const uint64_t spread[16] = {0x0000, 0x8000, 0x0400, 0x8400, 0x0020, 0x8020,
                                        0x0420, 0x8420, 0x0001, 0x8001, 0x0401, 0x8401,
                                        0x0021, 0x8021, 0x0421, 0x8421};
    uint64_t word = 0;
    for (int p = 0; p < KACS_PROTEIN_PLANES; p++) {
        uint64_t bits = kacs_text_plane(text, p, position);
        word |= (spread[bits & 15] << 40 | spread[bits >> 4 & 15] << 20 | spread[bits >> 8 & 15])
                << p;
    }
    return word;
}

uint64_t kacs_text_word(const kacs_text *text, int64_t position)
{
    if (text->planes != KACS_DNA_PLANES)
        return protein_word(text, position);
    return kacs_dna_word((uint32_t)kacs_text_plane(text, 0, position) |
                         kacs_text_plane(text, 1, position) << 32);
}
