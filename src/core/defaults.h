/* The distance that a run has unless its caller names one, and the unit of a threshold. */
#ifndef KACS_CORE_DEFAULTS_H
#define KACS_CORE_DEFAULTS_H

#include "kacs.h"

/* Refuses a threshold that is not in the unit of the distances: counts, or rates that stay below
 * `ceiling`. Such a threshold would link nothing but copies, or everything. */
kacs_status kacs_threshold_check(const kacs_options *options, bool counts, double ceiling,
                                 kacs_error *error);

#endif
