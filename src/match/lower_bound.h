/* The lower bounds on lambda: the diagonals' bound, and the greedy method that improves it. */
#ifndef KACS_MATCH_LOWER_BOUND_H
#define KACS_MATCH_LOWER_BOUND_H

#include "match/model/seed_rules.h"
#include "match/staircase.h"

/* Appends a lower bound on the staircase of the starts in `starts`. False if memory ran out. */
bool kacs_diagonals_follow(const kacs_seed_rules *rules, kacs_pair *pair, kacs_span starts,
                           kacs_steps *steps);

/* Adds a lower bound on lambda of each start to `result`. `exact` comes from kacs_finder_init_exact
 * and `finder` has the true k and model; both are set to the same x. `bound` is the staircase of
 * kacs_diagonals_follow. */
void kacs_greedy_settle(kacs_finder *exact, kacs_finder *finder, kacs_span starts,
                        const kacs_steps *bound, double weight, kacs_result *result);

#endif
