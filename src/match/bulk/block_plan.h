/* How the descent cuts its k-mers into blocks: plans, their prices, and the cheapest. */
#ifndef KACS_MATCH_BULK_BLOCK_PLAN_H
#define KACS_MATCH_BULK_BLOCK_PLAN_H

#include "match/bulk/task.h"
#include "match/join/cover.h"

enum {
    KACS_LEAF_BITS = 15 /* the cursors of a leaf's buckets stay in the second-level cache */
};

typedef struct kacs_block_plan {
    int errors;
    bool protein;
    bool narrow;       /* whether it uses compare_buckets, which gives no places */
    int depth;         /* letters that the blocks cover; no match so long is missed */
    int blocks;        /* more than k, and at most k + KACS_SHAPE_MAX_FIELDS */
    kacs_cover cover;  /* if it has keys, they are the leaves and the blocks do not matter */
    int group_letters; /* the most that the top level splits by */
    int key_letters;   /* splitting by more letters than this would only make empty buckets */
    double cost;       /* expected nanoseconds, with the searches for the queries left unsettled */
} kacs_block_plan;

static inline int kacs_block_plan_planes(const kacs_block_plan *plan)
{
    return plan->protein ? KACS_PROTEIN_PLANES : KACS_DNA_PLANES;
}

/* The first letter of a block. The wider blocks come first, since they make the groups. */
static inline int kacs_block_start(const kacs_block_plan *plan, int block)
{
    return block * (plan->depth / plan->blocks) + (int)kacs_min(block, plan->depth % plan->blocks);
}

/* Expected nanoseconds for the descent alone. */
double kacs_block_plan_cost(const kacs_block_plan *plan, const kacs_bulk_load *load);

/* At least the number of its leaves. */
size_t kacs_block_plan_most_leaves(const kacs_block_plan *plan);

kacs_block_plan kacs_block_plan_choose(const kacs_bulk_load *load);

#endif
