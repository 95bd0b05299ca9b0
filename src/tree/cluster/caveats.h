#ifndef KACS_TREE_CLUSTER_CAVEATS_H
#define KACS_TREE_CLUSTER_CAVEATS_H

#include "tree/cluster/clusters.h"
#include "tree/cluster/criterion.h"

/* Warns of what the table of clusters cannot show. */
void kacs_clusters_warn(const kacs_clusters *clusters, const kacs_criterion *criterion,
                        kacs_monitor *monitor);

#endif
