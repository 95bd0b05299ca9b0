/* Where the ACS distance is exact, and yet says little of how two genomes are related. */
#ifndef KACS_COMPARE_ACS_CAVEATS_H
#define KACS_COMPARE_ACS_CAVEATS_H

#include "compare/measure.h"

/* The mean of lambda in one direction of a pair: in a replicate, or for KACS_NO_REPLICATE. */
static inline double kacs_lambda_mean(const kacs_direction *direction, int replicate)
{
    return replicate == KACS_NO_REPLICATE
               ? (double)*direction->cell.record / (double)direction->genome->text.length
               : direction->cell.means[replicate];
}

extern const kacs_caveat kacs_acs_caveats[];

#endif
