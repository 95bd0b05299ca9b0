/* Pairs that were not measured, as missing data in a tree. */
#ifndef KACS_TREE_MISSING_H
#define KACS_TREE_MISSING_H

#include "pairs/matrix.h"
#include "sketch/verdict.h"

/* From here on, relatives share so little that their distances hardly grow. It is a share of
 * the ceiling. */
#define KACS_FADING_DISTANCE 0.25

/* Which pairs of a matrix are measured. It starts as zeros. */
typedef struct kacs_measured {
    size_t taxa;
    size_t words;      /* in a row */
    uint64_t *bits;    /* [x][y]; NULL if every pair is */
    size_t missing;    /* pairs */
    double ceiling;    /* the distance between groups that no measured pair connects */
    kacs_trust *trust; /* for each taxon, from kacs_chimeras_find */
} kacs_measured;

/* False if the context has stopped; the set can then still be freed. */
bool kacs_measured_find(kacs_measured *measured, const kacs_matrix *matrix, kacs_context *context);
void kacs_measured_free(kacs_measured *measured);

/* Sets a pair's two bits in a square with so many words in a row. */
static inline void kacs_mark_pair(uint64_t *bits, size_t words, size_t x, size_t y)
{
    bits[x * words + y / 64] |= UINT64_C(1) << y % 64;
    bits[y * words + x / 64] |= UINT64_C(1) << x % 64;
}

static inline const uint64_t *kacs_measured_row(const kacs_measured *measured, size_t x)
{
    return measured->bits + x * measured->words;
}

static inline bool kacs_measured_has(const kacs_measured *measured, size_t x, size_t y)
{
    return kacs_measured_row(measured, x)[y / 64] >> y % 64 & 1;
}

/* Whether genome `a` can tell how x and y are related. A plasmid is at 0 from all its hosts, and
 * would draw them together, so `a` must have at least half the length of the shorter of x and y. */
static inline bool kacs_is_long_enough(const kacs_matrix *matrix, size_t a, size_t x, size_t y)
{
    return 2 * kacs_matrix_length(matrix, a) >=
           kacs_min(kacs_matrix_length(matrix, x), kacs_matrix_length(matrix, y));
}

/* All distances of one replicate. */
typedef struct kacs_square {
    double *values;
    const uint32_t *taxa; /* of its rows */
    int replicate;
} kacs_square;

/* Replaces the missing values of a full square by what the measured ones imply. Groups that nothing
 * connects are set far apart. Returns the number of groups, or 0 if the context has stopped. */
size_t kacs_missing_fill(const kacs_measured *measured, const kacs_matrix *matrix,
                         kacs_square square, kacs_context *context);

#endif
