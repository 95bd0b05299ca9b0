/* A plan of the descent, spelled out as the shapes that it splits by. */
#ifndef KACS_MATCH_BULK_ROUNDS_H
#define KACS_MATCH_BULK_ROUNDS_H

#include "match/bulk/block_plan.h"

/* One choice of k blocks to skip, or one key of a cover. Some of its letters divide the k-mers into
 * groups, and `shape` divides a group into buckets. */
typedef struct kacs_leaf {
    kacs_shape shape;
    int drift[KACS_SHAPE_MAX_FIELDS]; /* the most that indels can shift each field from the last */
    int variants;                     /* the number of ways to shift the fields */
} kacs_leaf;

/* The leaves that share their groups. Under edit distance its shape has one field. */
typedef struct kacs_round {
    kacs_shape shape;
    int drift;
    size_t leaf_count;
    const kacs_leaf *leaves;
} kacs_round;

typedef struct kacs_rounds {
    kacs_round *items;
    size_t count;
    kacs_leaf *leaves;
    size_t leaf_count;
} kacs_rounds;

/* On failure they can still be freed. */
bool kacs_rounds_list(const kacs_block_plan *plan, kacs_rounds *rounds);
void kacs_rounds_free(kacs_rounds *rounds);

/* The shape of the queries that faces a leaf's shape of the targets, in one of its variants. */
kacs_shape kacs_leaf_variant(const kacs_leaf *leaf, int shift, int variant);

#endif
