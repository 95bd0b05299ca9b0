#ifndef KACS_CLUSTER_CAVEATS_H
#define KACS_CLUSTER_CAVEATS_H

#include "cluster/clusters.h"
#include "cluster/criterion.h"

/* Warns of what the table of clusters cannot show. */
void kacs_clusters_warn(const kacs_clusters *clusters, const kacs_criterion *criterion,
                        kacs_context *context);

#endif
