/* An earlier table of clusters. */
#ifndef KACS_CLUSTER_PREVIOUS_H
#define KACS_CLUSTER_PREVIOUS_H

#include "core/context.h"
#include "pairs/matrix.h"

typedef struct kacs_previous_row {
    char *name;
    uint32_t cluster;
} kacs_previous_row;

struct kacs_previous {
    kacs_previous_row *rows;
    size_t count;
    uint32_t greatest; /* of their clusters */
};

/* Each taxon's earlier cluster, or 0. It warns if no taxon has one. The caller frees them; NULL if
 * the context has stopped. */
uint32_t *kacs_previous_match(const kacs_previous *previous, const kacs_matrix *matrix,
                              kacs_context *context);

#endif
