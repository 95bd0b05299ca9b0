/* Single linkage at every threshold at once. */
#ifndef KACS_CLUSTER_SPANNING_FOREST_H
#define KACS_CLUSTER_SPANNING_FOREST_H

#include "cluster/links.h"

/* For a whole matrix: the link by which each taxon joins the minimum spanning forest, and after all
 * those each one's attachment, in the order in which they are taken. The edges within a threshold
 * give the clusters of single linkage. The caller frees them; NULL if the context has stopped. */
kacs_link *kacs_spanning_forest(const kacs_matrix *matrix, kacs_context *context);

#endif
