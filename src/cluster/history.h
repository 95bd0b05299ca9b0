/* How the clusters of single linkage change as the threshold rises from 0. */
#ifndef KACS_CLUSTER_HISTORY_H
#define KACS_CLUSTER_HISTORY_H

#include "cluster/spanning_forest.h"

/* A cluster at the threshold where it gains members, or where its range changes. At first each
 * taxon is a cluster by itself, labelled by its own number. */
typedef struct kacs_cluster_step {
    double threshold;
    uint32_t label; /* one of its members */
    const uint32_t *members;
    size_t count;
    size_t kept;     /* the first so many members had this label before, and the others take it */
    double least;    /* of the distances within it; NaN if it has none */
    double greatest; /* likewise */
} kacs_cluster_step;

typedef void kacs_cluster_step_fn(void *data, const kacs_cluster_step *step);

/* Visits the steps by rising threshold. `forest` is that of kacs_spanning_forest for the matrix.
 * False if the context has stopped. */
bool kacs_history_visit(const kacs_matrix *matrix, const kacs_link *forest,
                        kacs_cluster_step_fn *visit, void *data, kacs_context *context);

#endif
