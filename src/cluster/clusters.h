#ifndef KACS_CLUSTER_CLUSTERS_H
#define KACS_CLUSTER_CLUSTERS_H

#include "cluster/group.h"
#include "core/cells.h"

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

    uint32_t *turns; /* of the taxa, under representative linkage; else NULL */

    kacs_criterion criterion;
    kacs_matrix *own_matrix;    /* the same, if it was computed for them */
    kacs_verdict *own_verdicts; /* where the matrix came without them */
    bool has_previous;
};

/* ---- clusters.c, where false means that the context has stopped ---- */

/* With room for all taxa, but no criterion yet. NULL if memory ran out. */
kacs_clusters *kacs_clusters_create(const kacs_matrix *matrix);

/* Makes a cluster for each leader of the taxa. */
void kacs_clusters_gather(kacs_clusters *clusters);

/* Makes the clusters of single linkage, with neither numbers nor representatives. */
bool kacs_clusters_link(kacs_clusters *clusters, kacs_context *context);

/* All the steps, for the criterion's linkage. */
bool kacs_clusters_fill(kacs_clusters *clusters, const kacs_previous *previous,
                        kacs_context *context);

/* ---- numbering.c ---- */

/* Numbers clusters that lie largest first, so that those of an earlier table keep their numbers.
 * False if the context has stopped. */
bool kacs_clusters_renumber(kacs_clusters *clusters, const kacs_previous *previous,
                            kacs_context *context);

/* ---- table.c ---- */

kacs_status kacs_clusters_tabulate(const kacs_clusters *clusters, const kacs_options *options,
                                   kacs_outlet outlet, kacs_error *error);

#endif
