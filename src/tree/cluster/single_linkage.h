#ifndef KACS_TREE_CLUSTER_SINGLE_LINKAGE_H
#define KACS_TREE_CLUSTER_SINGLE_LINKAGE_H

#include "tree/cluster/criterion.h"
#include "tree/cluster/group.h"

/* Sets the leaders of all the matrix's taxa, which are in its order. False if the monitor has
 * stopped. */
bool kacs_single_linkage(const kacs_criterion *criterion, kacs_taxon *taxa, kacs_monitor *monitor);

#endif
