/* The greedy method, which gives a lower bound on lambda. */
#ifndef KACS_MATCH_GREEDY_H
#define KACS_MATCH_GREEDY_H

#include "match/staircase.h"

/* Adds a lower bound on lambda of each start to `result`. `exact` comes from kacs_finder_init_exact
 * and `finder` has the true k and model; both are set to the same x. `bound` is the staircase of
 * kacs_diagonals_follow. */
void kacs_greedy_settle(kacs_finder *exact, kacs_finder *finder, kacs_span starts,
                        const kacs_steps *bound, double weight, kacs_result *result);

#endif
