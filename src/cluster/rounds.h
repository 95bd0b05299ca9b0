/* Clusters under `subs`, for which only the pairs that can matter are aligned. */
#ifndef KACS_CLUSTER_ROUNDS_H
#define KACS_CLUSTER_ROUNDS_H

#include "cluster/clusters.h"
#include "compare/entry.h"

/* Fills the table of a comparison with those pairs, and then the clusters, which have that table
 * and nothing else yet. If `forecast` is not NULL, it only says what the first round would take.
 * False if the context has stopped. */
bool kacs_clusters_in_rounds(kacs_clusters *clusters, kacs_comparing *comparing,
                             kacs_forecast *forecast);

#endif
