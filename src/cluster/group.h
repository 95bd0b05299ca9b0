/* A taxon while it is being clustered. */
#ifndef KACS_CLUSTER_GROUP_H
#define KACS_CLUSTER_GROUP_H

#include <stddef.h>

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

#endif
