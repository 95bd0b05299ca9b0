#ifndef KACS_SEARCH_DIAGONAL_H
#define KACS_SEARCH_DIAGONAL_H

#include "extend/extend.h"
#include "search/model/chance.h"

enum {
    KACS_SEED_STRIDE = 16 /* a ride also goes left, so it recovers what the stride stepped over */
};

typedef struct kacs_seed_rules {
    const kacs_word_index *index;
    int seed_letters; /* an exact match this long is unlikely to be chance */
    int64_t useful;   /* a shorter step would be beaten by chance anyway */
} kacs_seed_rules;

kacs_seed_rules kacs_seed_rules_of(const kacs_word_index *index, const kacs_chance *chance);

/* The first of some evenly spaced starts that has a seed, as an empty match. If there is none, it
 * starts at their end. */
kacs_match kacs_seed_find(const kacs_seed_rules *rules, const kacs_pair *pair, kacs_span starts);

/* Appends a lower bound on the staircase of the starts in `starts`. False if memory ran out. */
bool kacs_diagonals_follow(const kacs_seed_rules *rules, kacs_pair *pair, kacs_span starts,
                           kacs_steps *steps);

#endif
