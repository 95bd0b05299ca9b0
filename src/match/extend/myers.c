/* Extension under edit distance for a large k, by Myers' bit vectors.
 *
 * The rows are the letters of x and the columns those of y. Only the rows from k above the column
 * down to just below `reach` can matter. A row outside them is taken to be one worse than its
 * neighbour, which can only overstate values above k.
 *
 * Invariant: `reach` is the deepest row that has had a value of at most k.
 * Cost: O(length * k / 64), where Landau-Vishkin costs O(k^2). */
#include "match/extend/extend.h"

#include <string.h>

enum {
    LEAST_ERRORS = 6,
    LENGTH_PER_ERROR = 40, /* past this, Landau-Vishkin's slides win */
    CHECK_EVERY = 8,       /* columns; no more than a word has letters */
    RING = 64              /* blocks of 64 rows; the band never spans more */
};

_Static_assert(64 * (RING - 2) > 2 * KACS_MAX_ERRORS, "the ring holds the band");

typedef struct block {
    uint64_t plus;  /* the rows that are one more than the row above, */
    uint64_t minus; /* and one less */
    uint64_t equal[KACS_PROTEIN_LETTERS];
} block;

typedef struct band {
    block *blocks; /* a ring */
    int64_t first;
    int64_t last;
    int64_t reach;
    int64_t value; /* of row reach + 1, which lies in the last block */
} band;

static void fill_block(block *fresh, const kacs_text *x, int64_t i)
{
    fresh->plus = UINT64_MAX;
    fresh->minus = 0;
    memset(fresh->equal, 0xff, sizeof fresh->equal);
    for (int p = 0; p < x->planes; p++) {
        uint64_t plane = kacs_text_plane(x, p, i);
        for (int letter = 0; letter < kacs_text_alphabet_size(x); letter++)
            fresh->equal[letter] &= letter >> p & 1 ? plane : ~plane;
    }
}

KACS_INLINE void open_block(band *b, const kacs_text *x, int64_t i)
{
    b->last++;
    fill_block(&b->blocks[b->last & (RING - 1)], x, i + 64 * b->last);
}

KACS_INLINE void take_column(band *b, unsigned letter)
{
    uint64_t rises = UINT64_C(1) << 63; /* from the last column to this one */
    uint64_t falls = 0;
    for (int64_t n = b->first; n <= b->last; n++) {
        block *rows = &b->blocks[n & (RING - 1)];
        const uint64_t rise_above = rises >> 63;
        const uint64_t fall_above = falls >> 63;
        const uint64_t free_down = rows->equal[letter] | rows->minus;
        const uint64_t equal = rows->equal[letter] | fall_above;
        const uint64_t free_across = (((equal & rows->plus) + rows->plus) ^ rows->plus) | equal;
        rises = rows->minus | ~(free_across | rows->plus);
        falls = rows->plus & free_across;
        const uint64_t risen = rises << 1 | rise_above;
        rows->plus = (falls << 1 | fall_above) | ~(free_down | risen);
        rows->minus = risen & free_down;
    }
    b->value += (int64_t)(rises >> (b->reach & 63) & 1) - (int64_t)(falls >> (b->reach & 63) & 1);
}

/* Values never fall along a diagonal, so a column gains one row at most. */
KACS_INLINE void deepen(band *b, const kacs_pair *pair, int64_t i)
{
    const int64_t step = b->value <= pair->errors;
    b->reach += step;
    if (b->reach >> 6 > b->last)
        open_block(b, pair->x, i);
    const block *rows = &b->blocks[b->last & (RING - 1)];
    b->value += ((int64_t)(rows->plus >> (b->reach & 63)) & step) -
                ((int64_t)(rows->minus >> (b->reach & 63)) & step);
}

/* Whether every value of the column is above k, judged eight rows at a time from `reach` up. */
KACS_INLINE bool is_spent(const band *b, int k)
{
    int64_t value = b->value;
    for (int64_t n = b->last; n >= b->first; n--) {
        const block *rows = &b->blocks[n & (RING - 1)];
        uint64_t inside = n == b->last ? kacs_low_bits((b->reach & 63) + 1) : UINT64_MAX;
        uint64_t plus = kacs_popcount_bytes(rows->plus & inside);
        uint64_t minus = kacs_popcount_bytes(rows->minus & inside);
        for (int shift = 56; shift >= 0; shift -= 8) {
            value -= (int64_t)(plus >> shift & 0xff);
            if (value <= k)
                return false;
            value += (int64_t)(minus >> shift & 0xff);
        }
    }
    return true;
}

int64_t kacs_myers_extend(const kacs_pair *pair, int64_t i, int64_t j)
{
    const int k = pair->errors;
    if (k < LEAST_ERRORS)
        return -1;
    const int64_t columns = kacs_text_segment_at(pair->y, j).end - j;
    block blocks[RING];
    band b = {blocks, .last = -1};
    b.reach = kacs_min(k, pair->segment.end - i);
    b.value = b.reach + 1;
    do
        open_block(&b, pair->x, i);
    while (b.last < b.reach >> 6);
    const int planes = pair->y->planes;
    uint64_t letters = 0; /* of y up to the next check, the next in the top bits */
    int64_t checked = -1; /* the reach at the last check */
    for (int64_t c = 0; c < columns && c <= b.reach + k && i + b.reach < pair->segment.end; c++) {
        if (c % CHECK_EVERY == 0) {
            if (b.reach == checked && is_spent(&b, k))
                break;
            if (c > LENGTH_PER_ERROR * k)
                return -1;
            checked = b.reach;
            letters = kacs_text_word(pair->y, j + c)
                      << (64 - kacs_text_word_letters(pair->y) * planes);
            b.first = kacs_min(kacs_max(c - k - 1, 0) >> 6, b.last);
        }
        take_column(&b, (unsigned)(letters >> (64 - planes)));
        letters <<= planes;
        deepen(&b, pair, i);
    }
    return b.reach;
}
