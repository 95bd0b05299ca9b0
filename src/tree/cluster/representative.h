#ifndef KACS_TREE_CLUSTER_REPRESENTATIVE_H
#define KACS_TREE_CLUSTER_REPRESENTATIVE_H

#include "tree/cluster/criterion.h"
#include "tree/cluster/group.h"

/* The member that stands for a cluster. NULL if the monitor has stopped, as it does for lack of
 * memory. */
const kacs_taxon *kacs_representative(const kacs_criterion *criterion, kacs_group group,
                                      kacs_pacer *pacer);

#endif
