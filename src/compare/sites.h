/* What the measures over counts of sites have in common, for DNA and for protein. */
#ifndef KACS_COMPARE_SITES_H
#define KACS_COMPARE_SITES_H

#include "compare/measure.h"

extern const kacs_distance_method kacs_protein_subs_method;

/* The direction that a distance rests on. */
kacs_site_count kacs_sites_of(const kacs_comparison *pair);

/* The share of the shorter genome that those sites cover. */
double kacs_sites_covered(const kacs_comparison *pair);

/* The least such share of a measured pair, for equal genomes and for distant ones. */
#define KACS_COVERED_IF_EQUAL 0.25
#define KACS_COVERED_IF_DISTANT 0.02

/* That for a share of differences. From `distant` on it is the lesser. */
double kacs_sites_least_covered(const kacs_compare_params *params, double share, double distant);

/* Whether a pair is measured. Its share of differences must be under `greatest`, and from `distant`
 * on it needs the lesser cover. */
bool kacs_sites_suffice(const kacs_comparison *pair, double distant, double greatest);

/* The share of the sites that differ, in a replicate or for KACS_NO_REPLICATE. */
double kacs_sites_share(const kacs_comparison *pair, int replicate);

/* A measure's `fill_details`, for KACS_DETAILS_SITES. */
void kacs_sites_fill_details(const kacs_comparison *pair, kacs_matrix *matrix, size_t number);

/* The percentage of the sites that are far closer than the rest, if that distorts the distance
 * between two species; else 0. */
double kacs_sites_recent(const kacs_comparison *pair);

#endif
