/* How the descent cuts its k-mers into blocks, and what that costs. */
#ifndef KACS_SEARCH_BULK_BLOCK_PLAN_H
#define KACS_SEARCH_BULK_BLOCK_PLAN_H

#include "search/bulk/task.h"

enum {
    KACS_LEAF_LETTERS = 7 /* the cursors of a leaf's buckets stay in the second-level cache */
};

typedef struct kacs_block_plan {
    int errors;
    bool edit;
    int depth;         /* letters of a target that the blocks cover */
    int blocks;        /* more than k, and at most k + KACS_SHAPE_MAX_FIELDS */
    int group_letters; /* the most that the top level splits by */
    int key_letters;   /* splitting by more letters than this would only make empty buckets */
    double cost;       /* expected nanoseconds, with the searches for the queries left unsettled */
} kacs_block_plan;

kacs_block_plan kacs_block_plan_choose(const kacs_bulk_load *load);

/* Expected nanoseconds for the descent alone. */
double kacs_block_plan_cost(const kacs_block_plan *plan, const kacs_bulk_load *load);

/* The descent misses no match of this many letters of x. */
static inline int kacs_block_plan_sure(const kacs_block_plan *plan)
{
    return plan->depth + (plan->edit ? plan->errors : 0);
}

/* One choice of k blocks to skip. The first letters that are kept divide the
 * k-mers into groups, and `shape` divides a group into buckets. */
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
bool kacs_block_plan_rounds(const kacs_block_plan *plan, kacs_rounds *rounds);
void kacs_rounds_free(kacs_rounds *rounds);

/* The shape of the queries that faces a leaf's shape of the targets, in one of its variants. */
kacs_shape kacs_leaf_variant(const kacs_leaf *leaf, int shift, int variant);

#endif
