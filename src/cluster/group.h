/* The members of one cluster, and what is done with them. */
#ifndef KACS_CLUSTER_GROUP_H
#define KACS_CLUSTER_GROUP_H

#include "cluster/criterion.h"

/* A taxon while it is being clustered. */
typedef struct kacs_taxon {
    size_t number; /* in the matrix */
    size_t leader; /* a taxon of its cluster, the same for all the members */
    const char *name;
} kacs_taxon;

/* The members of one cluster, in byte order of their names. Whatever goes through them in that
 * order, a sum or a tie, is independent of the order of the input. */
typedef struct kacs_group {
    kacs_taxon *members;
    const size_t
        *places; /* of the members in the matrix's order, in which it is far quicker to read */
    size_t count;
} kacs_group;

/* ---- neighbor_chain.c ---- */

/* Divides a group by the criterion's complete or average linkage, and gives its
 * members their new leaders. False if the context has stopped, as it does for lack of memory. */
bool kacs_neighbor_chain(const kacs_criterion *criterion, kacs_group group,
                         kacs_progress *progress);

/* ---- medoid.c ---- */

/* Lists the numbers of a group's taxa, from the one that stands best for the others to the worst.
 * False if the context has stopped, as it does for lack of memory. */
bool kacs_group_rank(const kacs_criterion *criterion, kacs_group group, uint32_t *ranked,
                     kacs_progress *progress);

#endif
