/* What the join of a collection (match/collection/join.h) hands to a kernel. */
#ifndef KACS_KERNEL_COLORS_H
#define KACS_KERNEL_COLORS_H

#include <stddef.h>
#include <stdint.h>

enum {
    KACS_COLORS = 32, /* genomes that are searched at once; a color is a set of them */
    KACS_COLOR_MAX_ERRORS = 6,
    KACS_FILTER_LETTERS = 8
};

/* A word's reach in a genome is the length of its longest prefix that matches there, from 1 to 30,
 * or one of these. */
enum {
    KACS_REACH_SHORT = 0,   /* it is shorter than the join looked for */
    KACS_REACH_ONCE = 31,   /* all 31 letters match, at exactly one place */
    KACS_REACH_OFTEN = 32,  /* they match at several */
    KACS_REACH_CROWDED = 64 /* the word lies in a large repeat, and nothing is known */
};

/* One word's reach in each genome. */
typedef struct kacs_reach_row {
    uint8_t lanes[KACS_COLORS];
} kacs_reach_row;

/* The bit of a color that stands for a lane. This order lets a kernel spread a color over the lanes
 * without a shuffle. */
static inline uint32_t kacs_lane_color(size_t lane)
{
    const size_t byte = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 3 - lane % 4 : lane % 4;
    return UINT32_C(1) << (8 * byte + lane / 4);
}

/* A set of letters that counts as spoiled in every pair of words. */
#define KACS_LEAF_ALWAYS (UINT32_C(1) << 31)

/* The pairs of words that one leaf of the join takes. Each mask is a set of letters. */
typedef struct kacs_color_leaf {
    int errors;
    uint32_t window;                         /* has at most that many mismatches, */
    uint32_t kept;                           /* this has none, */
    uint32_t spoiled[KACS_COLOR_MAX_ERRORS]; /* and each of the first `errors` of these has some */
} kacs_color_leaf;

/* Words are laid out as k-mers, with a 1 after the last letter in the low half. Their filters are
 * from extract_filters, of letters in the leaf's window. */
typedef struct kacs_color_buckets {
    kacs_color_leaf leaf;
    uint8_t
        spoiled[KACS_COLOR_MAX_ERRORS]; /* the leaf's within a filter; 0 if one lacks a letter */

    const uint64_t *targets;
    const uint32_t *colors;

    /* The targets by bucket, and then slack. Those with a key lie from its bound to the next. */
    const uint32_t *bounds;
    const uint32_t *ranks; /* in the two arrays above */
    const uint8_t *low;    /* the bytes of their filters */
    const uint8_t *high;
    uint32_t crowd; /* a query whose bucket is larger gets KACS_REACH_CROWDED */

    size_t count; /* of the queries */
    const uint64_t *queries;
    const uint16_t *keys;
    const uint16_t *filters;
    const uint32_t *numbers; /* of their rows */
    kacs_reach_row *rows;
} kacs_color_buckets;

#endif
