/* Single linkage at every threshold at once. */
#ifndef KACS_CLUSTER_SPANNING_FOREST_H
#define KACS_CLUSTER_SPANNING_FOREST_H

#include "pairs/matrix.h"

/* The edge by which a taxon joins the forest. */
typedef struct kacs_link {
    size_t taxon;
    size_t other;
    double distance; /* as it is written; infinite for the first taxon of each tree */
} kacs_link;

/* A link for each taxon of a whole matrix, which the caller frees; NULL if the context has stopped.
 * The links within a threshold join the same clusters as single linkage does. */
kacs_link *kacs_spanning_forest(const kacs_matrix *matrix, kacs_context *context);

#endif
