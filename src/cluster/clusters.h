#ifndef KACS_CLUSTER_CLUSTERS_H
#define KACS_CLUSTER_CLUSTERS_H

#include "cluster/group.h"

#include "kacs.h"

typedef struct kacs_cluster {
    kacs_group group;
    const kacs_taxon *representative;
    size_t number;
    kacs_change change;
} kacs_cluster;

struct kacs_clusters {
    const kacs_matrix *matrix;
    kacs_taxon *taxa;    /* group by group */
    size_t *places;      /* likewise */
    kacs_cluster *items; /* by their numbers */
    size_t count;
    size_t *numbers;   /* of each taxon's cluster, from 1 */
    uint32_t *nearest; /* of each taxon; itself if it has none */

    kacs_criterion criterion;
    kacs_verdict *own_verdicts; /* where the matrix came without them */
    bool has_previous;
};

/* ---- numbering.c ---- */

/* Numbers clusters that lie largest first, so that those of an earlier table keep their numbers.
 * False if the context has stopped. */
bool kacs_clusters_renumber(kacs_clusters *clusters, const kacs_previous *previous,
                            kacs_context *context);

#endif
