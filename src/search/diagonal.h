#ifndef KACS_SEARCH_DIAGONAL_H
#define KACS_SEARCH_DIAGONAL_H

#include "extend/extend.h"
#include "search/model/chance.h"

enum {
    KACS_SEED_STRIDE = 16 /* a ride also goes left, so it recovers what the stride stepped over */
};

typedef struct kacs_ride {
    const kacs_index *index;
    int seed_letters; /* an exact match this long is unlikely to be chance */
    int64_t useful;   /* a shorter step would be beaten by chance anyway */
} kacs_ride;

kacs_ride kacs_ride_of(const kacs_index *index, const kacs_chance *chance);

/* The first of some evenly spaced starts that has a seed, as an empty match. If there is none, it
 * starts at their end. */
kacs_match kacs_ride_find_seed(const kacs_ride *ride, const kacs_pair *pair, kacs_span starts);

/* Appends a lower bound on the staircase of the starts in `starts`. False if memory ran out. */
bool kacs_ride_diagonals(const kacs_ride *ride, kacs_pair *pair, kacs_span starts,
                         kacs_steps *steps);

#endif
