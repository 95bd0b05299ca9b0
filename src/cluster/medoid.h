#ifndef KACS_CLUSTER_MEDOID_H
#define KACS_CLUSTER_MEDOID_H

#include "cluster/criterion.h"
#include "cluster/group.h"

/* The member that stands for a cluster. NULL if the context has stopped, as it does for lack of
 * memory. */
const kacs_taxon *kacs_cluster_representative(const kacs_criterion *criterion, kacs_group group,
                                              kacs_progress *progress);

#endif
