/* How the join finds all pairs of words that are near in their first letters, and what it costs. */
#ifndef KACS_MATCH_JOIN_LEAVES_H
#define KACS_MATCH_JOIN_LEAVES_H

#include "kernel/kernel.h"
#include "match/model/cost_model.h"

enum {
    KACS_MOST_LEAVES = 256,
    KACS_BUCKET_LETTERS = 7 /* the bounds of a group's buckets stay in the second-level cache */
};

/* The first kept letters divide the words into groups, and the next divide a group into buckets.
 * Together they are the key. The first of all other letters filter a bucket. */
typedef struct kacs_join_letters {
    uint32_t group;
    uint32_t bucket;
    uint32_t filter;
} kacs_join_letters;

/* One choice of k blocks to skip, or one key of a cover. */
typedef struct kacs_join_leaf {
    kacs_leaf_rule rule;
    kacs_join_letters letters; /* of the targets */

    /* Under edit distance, each skipped block may shift the rest of a query by one letter either
     * way. A variant is one way to shift them. Those of the group count first. */
    uint32_t skipped; /* the first letter of each such block before the key's end */
    int group_variants;
    int variants;
} kacs_join_leaf;

/* The rule for one variant of a leaf, and the letters of the queries. */
kacs_join_leaf kacs_join_leaf_variant(const kacs_join_leaf *leaf, int variant);

/* What the cost of a join depends on. */
typedef struct kacs_join_load {
    const kacs_costs *costs;
    kacs_chance targets; /* their number and letters, with k and the model */
    double queries;
    int depth;   /* no match of so many letters of a query is to be missed */
    int threads; /* for which there must be groups enough */
} kacs_join_load;

/* The letters of a target that a match of some depth is sure to have. They must be more than k. */
static inline int kacs_covered_letters(int depth, int errors, bool edit)
{
    return depth - (edit ? errors : 0);
}

typedef struct kacs_join_plan {
    size_t count;
    double cost;                             /* expected nanoseconds */
    uint32_t crowd;                          /* a bucket with more targets lies in a repeat */
    kacs_join_leaf leaves[KACS_MOST_LEAVES]; /* those with the same groups follow each other */
} kacs_join_plan;

/* Makes the cheapest plan. Under Hamming distance each near pair belongs to exactly one of its
 * leaves, and under edit distance to at least one variant. */
void kacs_join_plan_choose(const kacs_join_load *load, kacs_join_plan *plan);

/* Expected nanoseconds for a plan. */
double kacs_join_plan_cost(const kacs_join_plan *plan, const kacs_join_load *load);

#endif
