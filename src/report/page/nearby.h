/* The nearest genomes of each, and the pairs whose values a page holds. */
#ifndef KACS_REPORT_PAGE_NEARBY_H
#define KACS_REPORT_PAGE_NEARBY_H

#include "core/bit_set.h"
#include "report/figure/heat_map.h"

enum {
    KACS_SHOWN_NEIGHBOURS = 15, /* in the matrix of a chosen genome */
    KACS_SHOWN_MEMBERS = 30     /* at a time, in that of a cluster */
};

/* Here a genome is known by its row, which is its place in the order of the tree's leaves. */
typedef struct kacs_nearby {
    const kacs_heat *heat;
    size_t count;      /* of the genomes */
    size_t most;       /* in a list */
    uint32_t *lists;   /* [row][most]: the nearest first */
    uint32_t *listed;  /* [row]: the length of its list */
    uint32_t *ties;    /* [row]: how many others are as near as its first, listed or not */
    kacs_bit_set held; /* by the cells of a triangle of rows */
} kacs_nearby;

/* Finds the lists, and holds their pairs and those of the heat map. False if the context has
 * stopped; they can then still be freed. */
bool kacs_nearby_find(kacs_nearby *nearby, const kacs_heat *heat, kacs_context *context);
void kacs_nearby_free(kacs_nearby *nearby);

static inline void kacs_nearby_hold(kacs_nearby *nearby, size_t a, size_t b)
{
    if (a != b)
        kacs_bit_set_add(&nearby->held, (int64_t)kacs_triangle_cell(a, b));
}

#endif
