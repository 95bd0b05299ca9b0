#ifndef KACS_TREE_CLUSTER_NEIGHBOR_CHAIN_H
#define KACS_TREE_CLUSTER_NEIGHBOR_CHAIN_H

#include "tree/cluster/criterion.h"
#include "tree/cluster/group.h"

/* Divides a group by the complete or average linkage of the pacer's call, and gives its
 * members their new leaders. False if the monitor has stopped, as it does for lack of memory. */
bool kacs_neighbor_chain(const kacs_criterion *criterion, kacs_group group, kacs_pacer *pacer);

#endif
