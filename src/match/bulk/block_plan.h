/* How the descent cuts its k-mers into blocks: plans, their prices, and the cheapest. */
#ifndef KACS_MATCH_BULK_BLOCK_PLAN_H
#define KACS_MATCH_BULK_BLOCK_PLAN_H

#include "match/bulk/task.h"

/* Keys for the descent under Hamming distance, fewer than all choices of blocks would need. */

enum {
    KACS_COVER_MAX_KEYS = 64
};

/* Sets of letters, with a bit for each. Any k letters leave some key untouched. */
typedef struct kacs_cover {
    int count;
    uint32_t keys[KACS_COVER_MAX_KEYS];
} kacs_cover;

/* A cover in the making, which grows by one letter at a time. */
typedef struct kacs_cover_builder {
    int points;
    double collision;
    uint64_t keys_of[KACS_COVER_MAX_KEYS]; /* for each point, the keys that keep its letters */
    int letters[KACS_COVER_MAX_KEYS];      /* for each point, how many it has */
    double share[KACS_COVER_MAX_KEYS]; /* for each key, the chance that two k-mers agree in it */
} kacs_cover_builder;

/* Starts with no letters. A key will keep about (prime - 1) / prime of them. False if there would
 * be too many keys. */
bool kacs_cover_start(kacs_cover_builder *builder, int prime, int errors, double collision);

void kacs_cover_add_letter(kacs_cover_builder *builder);

/* The cover of the letters so far, of which there must be more than k. */
kacs_cover kacs_cover_finish(const kacs_cover_builder *builder);

/* Moves into `round` some keys of `left` that have letters in common, as many keys as it readily
 * finds. Returns those letters, at most `letters` of them. */
uint32_t kacs_cover_take_round(kacs_cover *left, int letters, kacs_cover *round);

/* ---- Plans ---- */

enum {
    KACS_LEAF_BITS = 15 /* the cursors of a leaf's buckets stay in the second-level cache */
};

typedef struct kacs_block_plan {
    int errors;
    bool edit;
    bool protein;
    bool narrow;       /* whether it uses compare_buckets, which gives no places */
    int depth;         /* letters of a target that the blocks cover */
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

/* The descent misses no match of this many letters of x. */
static inline int kacs_block_plan_sure(const kacs_block_plan *plan)
{
    return plan->depth + (plan->edit ? plan->errors : 0);
}

/* Expected nanoseconds for the descent alone. */
double kacs_block_plan_cost(const kacs_block_plan *plan, const kacs_bulk_load *load);

/* Expected nanoseconds for a descent of very few queries, which is spent on the targets. */
double kacs_block_plan_retry_cost(const kacs_bulk_load *load);

/* At least the number of its leaves. */
size_t kacs_block_plan_most_leaves(const kacs_block_plan *plan);

kacs_block_plan kacs_block_plan_choose(const kacs_bulk_load *load);

#endif
