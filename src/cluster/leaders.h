/* Clusters around representatives. The taxa take turns, the best first, and each becomes a
 * representative unless it is within the limit of an earlier one. */
#ifndef KACS_CLUSTER_LEADERS_H
#define KACS_CLUSTER_LEADERS_H

#include "cluster/clusters.h"

/* The taxa in the order of their turns, given clusters of relatives such as species. The caller
 * frees them; NULL if the context has stopped. */
uint32_t *kacs_leaders_order(const kacs_clusters *relatives, kacs_context *context);

/* The nearest of the leaders that a taxon may follow, or the taxon itself. */
size_t kacs_nearest_leader(const kacs_criterion *criterion, const bool *is_leader, size_t x);

/* Gives each of `taxa` its number, name and leader. False if the context has stopped. */
bool kacs_leaders_follow(const kacs_criterion *criterion, const uint32_t *order, kacs_taxon *taxa,
                         kacs_context *context);

#endif
