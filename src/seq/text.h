/* A text: the alphabet letters of a genome, packed, and cut into segments.
 *
 * Letters are stored as bit planes, 64 letters to a block: plane p holds bit p of each letter's
 * code. Comparing 64 letters of two texts is then one XOR for each plane, whatever the alphabet.
 * Segments follow each other with nothing between them, so callers keep to the segment bounds. */
#ifndef KACS_SEQ_TEXT_H
#define KACS_SEQ_TEXT_H

#include "core/bits.h"

#include <stdbool.h>

enum {
    KACS_DNA_PLANES = 2, /* A, C, G, T are 0 to 3, so inverting both planes complements */
    KACS_PROTEIN_PLANES = 5,
    KACS_DNA_LETTERS = 4,
    KACS_PROTEIN_LETTERS = 20,
    KACS_STRETCH_BITS = 8,
    KACS_WORD_BITS = 62 /* the most bits that a word's letters may take */
};

typedef struct kacs_span {
    int64_t start;
    int64_t end; /* one past the last */
} kacs_span;

/* Slice `number` of `slices` even ones, of the numbers below `count`. */
static inline kacs_span kacs_slice_of(size_t count, size_t number, size_t slices)
{
    return (kacs_span){(int64_t)(count * number / slices),
                       (int64_t)(count * (number + 1) / slices)};
}

typedef struct kacs_text {
    int planes;
    int64_t length;
    uint64_t *blocks; /* padded with zeros, so that reads from -64 to length + 256 are safe */
    size_t segments;
    uint32_t *bounds; /* segment s is bounds[s] to bounds[s + 1]; none is empty */
    uint32_t *guide;  /* the segment at the start of each stretch; NULL if there are few */
} kacs_text;

/* Makes a text of zeros, whose bounds the caller fills in. On failure it can still be freed. */
bool kacs_text_create(kacs_text *text, int planes, int64_t length, size_t segments);
void kacs_text_free(kacs_text *text);

/* Once the bounds are set, makes the search for a segment quick however many there are. */
bool kacs_text_guide(kacs_text *text);

/* Stores one code for each letter of the text. */
void kacs_text_fill(kacs_text *text, const uint8_t *codes);

/* The reverse, for some of the letters. */
void kacs_text_unpack(const kacs_text *text, kacs_span span, uint8_t *codes);

/* Copies `source`. With `both_strands`, its reverse complement follows, so that position p of the
 * source mirrors position 2n - 1 - p. */
bool kacs_text_copy(kacs_text *text, const kacs_text *source, bool both_strands);

/* The word at a position: lambda letters as a number, the first of them most significant. It runs
 * on past the end of a segment. */
uint64_t kacs_text_word(const kacs_text *text, int64_t position);

/* The word of some DNA that has one plane in each half of `planes`. */
uint64_t kacs_dna_word(uint64_t planes);

/* The paper's lambda: 31 letters of DNA, or 12 of protein. */
static inline int kacs_text_word_letters(const kacs_text *text)
{
    return text->planes == KACS_DNA_PLANES ? KACS_WORD_BITS / KACS_DNA_PLANES
                                           : KACS_WORD_BITS / KACS_PROTEIN_PLANES;
}

/* The paper's sigma. */
static inline int kacs_text_alphabet_size(const kacs_text *text)
{
    return text->planes == KACS_DNA_PLANES ? KACS_DNA_LETTERS : KACS_PROTEIN_LETTERS;
}

KACS_INLINE uint64_t *kacs_text_block(const kacs_text *text, int64_t position)
{
    return text->blocks + ((position + 64) >> 6) * text->planes;
}

/* One plane of the 64 letters from a position, the first of them in bit 0. */
KACS_INLINE uint64_t kacs_text_plane(const kacs_text *text, int plane, int64_t position)
{
    const uint64_t *block = kacs_text_block(text, position) + plane;
    return kacs_funnel(block[0], block[text->planes], (unsigned)position & 63);
}

static inline unsigned kacs_text_letter(const kacs_text *text, int64_t position)
{
    const uint64_t *block = kacs_text_block(text, position);
    unsigned code = 0;
    for (int p = 0; p < text->planes; p++)
        code |= (unsigned)(block[p] >> (position & 63) & 1) << p;
    return code;
}

/* Bit t is set where x[i + t] differs from y[j + t]. */
KACS_INLINE uint64_t kacs_text_mismatches(const kacs_text *x, int64_t i, const kacs_text *y,
                                          int64_t j)
{
    uint64_t differ = (kacs_text_plane(x, 0, i) ^ kacs_text_plane(y, 0, j)) |
                      (kacs_text_plane(x, 1, i) ^ kacs_text_plane(y, 1, j));
    for (int p = KACS_DNA_PLANES; p < x->planes; p++)
        differ |= kacs_text_plane(x, p, i) ^ kacs_text_plane(y, p, j);
    return differ;
}

/* Both planes of a block of DNA. */
typedef uint64_t kacs_dna_block __attribute__((vector_size(16), aligned(8), may_alias));

/* The mismatches along one diagonal of two texts of DNA, 64 letters at a time. */
typedef struct kacs_dna_reader {
    const kacs_dna_block *x;
    const kacs_dna_block *y;
    uint64_t x_shift;
    uint64_t y_shift;
} kacs_dna_reader;

KACS_INLINE kacs_dna_reader kacs_dna_reader_at(const kacs_text *x, int64_t i, const kacs_text *y,
                                               int64_t j)
{
    return (kacs_dna_reader){(const kacs_dna_block *)kacs_text_block(x, i),
                             (const kacs_dna_block *)kacs_text_block(y, j), (uint64_t)i & 63,
                             (uint64_t)j & 63};
}

/* As kacs_text_mismatches. The reader then moves on by 64 letters, to the right or the left. */
KACS_INLINE uint64_t kacs_dna_reader_next(kacs_dna_reader *r, bool leftwards)
{
    const kacs_dna_block differ = (r->x[0] >> r->x_shift | r->x[1] << 1 << (63 - r->x_shift)) ^
                                  (r->y[0] >> r->y_shift | r->y[1] << 1 << (63 - r->y_shift));
    r->x += leftwards ? -1 : 1;
    r->y += leftwards ? -1 : 1;
    return differ[0] | differ[1];
}

/* The longest common extension: the letters that agree from x[i] and y[j] on, up to `most`. */
KACS_INLINE int64_t kacs_text_lce(const kacs_text *x, int64_t i, const kacs_text *y, int64_t j,
                                  int64_t most)
{
    for (int64_t done = 0; done < most; done += 64) {
        uint64_t differ = kacs_text_mismatches(x, i + done, y, j + done);
        if (differ)
            return kacs_min(done + __builtin_ctzll(differ), most);
    }
    return most;
}

/* The same leftwards, from x[i - 1] and y[j - 1]. */
KACS_INLINE int64_t kacs_text_lce_left(const kacs_text *x, int64_t i, const kacs_text *y, int64_t j,
                                       int64_t most)
{
    for (int64_t done = 0; done < most; done += 64) {
        uint64_t differ = kacs_text_mismatches(x, i - done - 64, y, j - done - 64);
        if (differ)
            return kacs_min(done + __builtin_clzll(differ), most);
    }
    return most;
}

/* The number of the segment that holds a position. */
static inline size_t kacs_text_find_segment(const kacs_text *text, int64_t position)
{
    size_t first = 0;
    size_t count = text->segments;
    if (text->guide) {
        first = text->guide[position >> KACS_STRETCH_BITS];
        count = text->guide[(position >> KACS_STRETCH_BITS) + 1] + 1 - first;
    }
    for (; count > 1; count -= count / 2)
        first += text->bounds[first + count / 2] <= position ? count / 2 : 0;
    return first;
}

/* Starts to load the letters at a position, and the way to its segment. */
KACS_INLINE void kacs_text_prefetch(const kacs_text *text, int64_t position)
{
    __builtin_prefetch(kacs_text_block(text, position));
    if (text->guide)
        __builtin_prefetch(text->guide + (position >> KACS_STRETCH_BITS));
}

static inline kacs_span kacs_text_segment(const kacs_text *text, size_t segment)
{
    return (kacs_span){text->bounds[segment], text->bounds[segment + 1]};
}

static inline kacs_span kacs_text_segment_at(const kacs_text *text, int64_t position)
{
    return kacs_text_segment(text, kacs_text_find_segment(text, position));
}

#endif
