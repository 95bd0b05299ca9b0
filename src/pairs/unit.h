/* What follows from the unit of a distance. */
#ifndef KACS_PAIRS_UNIT_H
#define KACS_PAIRS_UNIT_H

#include "core/context.h"
#include "core/decimal.h"

/* A ceiling of 1 or 4 is written with the decimals of any distance. Where the greatest measured
 * value of a matrix is that very number, one more decimal tells the two apart. */
enum {
    KACS_NO_CEILING_DECIMALS = KACS_DISTANCE_DECIMALS + 1
};

static inline bool kacs_could_be_ceiling(double value)
{
    return value == KACS_SUBS_CEILING || value == KACS_PROTEIN_CEILING;
}

/* The number that stands for a pair that is not measured where a number is needed, given the
 * greatest measured value. */
double kacs_unit_ceiling(kacs_unit unit, double greatest);

/* Refuses a threshold that is not in the unit of the distances: counts, or rates that stay below
 * `ceiling`. Such a threshold would link nothing but copies, or everything. */
bool kacs_threshold_check(double threshold, bool counts, double ceiling, kacs_context *context);

/* Refuses a threshold of SNPs for its fraction. Returns false. */
bool kacs_threshold_refuse_fraction(double threshold, kacs_context *context);

#endif
