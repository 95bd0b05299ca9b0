#ifndef KACS_CLUSTER_SINGLE_LINKAGE_H
#define KACS_CLUSTER_SINGLE_LINKAGE_H

#include "cluster/criterion.h"
#include "cluster/group.h"

/* Sets the leaders of all the matrix's taxa, which are in its order. False if the context has
 * stopped. */
bool kacs_single_linkage(const kacs_criterion *criterion, kacs_taxon *taxa, kacs_context *context);

#endif
