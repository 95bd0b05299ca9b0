/* Seeds, and the lower bound on lambda along their diagonals. */
#ifndef KACS_MATCH_DIAGONAL_H
#define KACS_MATCH_DIAGONAL_H

#include "match/extend/extend.h"
#include "match/model/seed_rules.h"

/* The first of some evenly spaced starts that has a seed, as an empty match. If there is none, it
 * starts at their end. */
kacs_match kacs_seed_find(const kacs_seed_rules *rules, const kacs_pair *pair, kacs_span starts);

/* Appends a lower bound on the staircase of the starts in `starts`. False if memory ran out. */
bool kacs_diagonals_follow(const kacs_seed_rules *rules, kacs_pair *pair, kacs_span starts,
                           kacs_steps *steps);

#endif
