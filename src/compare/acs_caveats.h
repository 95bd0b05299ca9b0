/* Where the ACS distance is exact, and yet says little of how two genomes are related. */
#ifndef KACS_COMPARE_ACS_CAVEATS_H
#define KACS_COMPARE_ACS_CAVEATS_H

#include "compare/measure.h"

extern const kacs_caveat kacs_acs_caveats[];

/* Whether the shorter genome matches the other better than an unrelated one would. */
bool kacs_acs_is_related(const kacs_comparison *pair);

#endif
