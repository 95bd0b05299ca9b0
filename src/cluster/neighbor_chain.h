#ifndef KACS_CLUSTER_NEIGHBOR_CHAIN_H
#define KACS_CLUSTER_NEIGHBOR_CHAIN_H

#include "cluster/criterion.h"
#include "cluster/group.h"

/* Divides a group by the criterion's complete or average linkage, and gives its
 * members their new leaders. False if the context has stopped, as it does for lack of memory. */
bool kacs_neighbor_chain(const kacs_criterion *criterion, kacs_group group,
                         kacs_progress *progress);

#endif
