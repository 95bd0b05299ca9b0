#ifndef KACS_CLUSTER_CLUSTERS_H
#define KACS_CLUSTER_CLUSTERS_H

#include "cluster/group.h"

#include "kacs.h"

typedef struct kacs_cluster {
    kacs_group group;
    const kacs_taxon *representative;
} kacs_cluster;

struct kacs_clusters {
    const kacs_matrix *matrix;
    kacs_taxon *taxa;    /* group by group */
    size_t *places;      /* likewise */
    kacs_cluster *items; /* largest first */
    size_t count;
    size_t *numbers; /* of each taxon's cluster, from 1 */
};

#endif
