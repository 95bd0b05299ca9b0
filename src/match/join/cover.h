/* Keys for the join and the descent under Hamming distance, fewer than all choices of blocks would
 * need. */
#ifndef KACS_MATCH_JOIN_COVER_H
#define KACS_MATCH_JOIN_COVER_H

#include "core/bits.h"

#include <stdbool.h>

enum {
    KACS_COVER_MAX_KEYS = 64
};

/* Sets of letters, with a bit for each. Any k letters leave some key untouched. */
typedef struct kacs_cover {
    int count;
    uint32_t keys[KACS_COVER_MAX_KEYS];
} kacs_cover;

/* A cover in the making, which grows by one letter at a time. */
typedef struct kacs_cover_builder {
    int points;
    double collision;
    uint64_t keys_of[KACS_COVER_MAX_KEYS]; /* for each point, the keys that keep its letters */
    int letters[KACS_COVER_MAX_KEYS];      /* for each point, how many it has */
    double share[KACS_COVER_MAX_KEYS]; /* for each key, the chance that two k-mers agree in it */
} kacs_cover_builder;

/* Starts with no letters. A key will keep about (prime - 1) / prime of them. False if there would
 * be too many keys. */
bool kacs_cover_start(kacs_cover_builder *builder, int prime, int errors, double collision);

void kacs_cover_add_letter(kacs_cover_builder *builder);

/* The cover of the letters so far, of which there must be more than k. */
kacs_cover kacs_cover_finish(const kacs_cover_builder *builder);

/* Moves into `round` some keys of `left` that have letters in common, as many keys as it readily
 * finds. Returns those letters, at most `letters` of them. */
uint32_t kacs_cover_take_round(kacs_cover *left, int letters, kacs_cover *round);

#endif
