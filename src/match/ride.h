#ifndef KACS_MATCH_RIDE_H
#define KACS_MATCH_RIDE_H

#include "match/chance.h"
#include "match/extend.h"

typedef struct kacs_ride {
    const kacs_index *index;
    int seed_letters; /* an exact match this long is unlikely to be chance */
    int64_t useful;   /* a shorter step would be beaten by chance anyway */
} kacs_ride;

kacs_ride kacs_ride_of(const kacs_index *index, const kacs_chance *chance);

/* Appends a lower bound on the staircase of the starts in `starts`. False if memory ran out. */
bool kacs_ride_diagonals(const kacs_ride *ride, kacs_pair *pair, kacs_span starts,
                         kacs_steps *steps);

#endif
