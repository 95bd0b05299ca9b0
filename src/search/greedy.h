#ifndef KACS_SEARCH_GREEDY_H
#define KACS_SEARCH_GREEDY_H

#include "search/staircase.h"

/* Adds a lower bound on lambda of each start to `result`. `exact` is a finder for k = 0 and
 * `finder` has the true k and model; both are set to the same x. `ridden` is the ride's staircase.
 */
void kacs_greedy_settle(kacs_finder *exact, kacs_finder *finder, kacs_span starts,
                        const kacs_steps *bound, kacs_monitor *monitor, double weight,
                        kacs_result *result);

#endif
