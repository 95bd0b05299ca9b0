/* An earlier table of clusters. */
#ifndef KACS_CLUSTER_PREVIOUS_H
#define KACS_CLUSTER_PREVIOUS_H

#include "kacs.h"

typedef struct kacs_previous_row {
    char *name;
    uint32_t cluster;
} kacs_previous_row;

struct kacs_previous {
    kacs_previous_row *rows;
    size_t count;
    uint32_t greatest; /* of their clusters */
};

#endif
