/* What a screen must know of `subs`. */
#ifndef KACS_COMPARE_SUBS_H
#define KACS_COMPARE_SUBS_H

#include "compare/method.h"
#include "sketch/screen.h"

/* Whether the pairs of these genomes are compared by `subs`, as DNA. */
bool kacs_compares_bases(const kacs_compare_params *params, const kacs_genomes *genomes);

/* The share of differences at a distance. */
double kacs_subs_share(double distance);

/* What any measured pair is like that has at most this share of differences. */
kacs_closeness kacs_subs_closeness(const kacs_compare_params *params, double share);

#endif
