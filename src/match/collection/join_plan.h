/* How the join finds all pairs of words that are near in their first letters, and what it costs. */
#ifndef KACS_MATCH_COLLECTION_JOIN_PLAN_H
#define KACS_MATCH_COLLECTION_JOIN_PLAN_H

#include "match/search.h"

enum {
    KACS_MOST_LEAVES = 256,
    KACS_BUCKET_LETTERS = 7 /* the bounds of a group's buckets stay in the second-level cache */
};

/* One choice of k blocks to skip. Its first kept letters divide the words into groups, and the next
 * divide a group into buckets. The first of all other letters filter a bucket. */
typedef struct kacs_join_leaf {
    kacs_color_leaf pairs;
    uint32_t group_letters;
    uint32_t bucket_letters;
    uint32_t filter_letters;
} kacs_join_leaf;

/* Chance matches among so many words of evenly used letters. */
static inline kacs_chance kacs_even_chance(const kacs_settings *settings, double words)
{
    return (kacs_chance){&settings->costs->calibration, words, 1.0 / KACS_DNA_LETTERS,
                         .errors = settings->errors};
}

/* What the cost of a join depends on. */
typedef struct kacs_join_load {
    const kacs_settings *settings;
    int depth; /* the letters in which a pair is to be near; more than k */
    double queries;
    double targets;
} kacs_join_load;

typedef struct kacs_join_plan {
    size_t count;
    double cost;                             /* expected nanoseconds */
    uint32_t crowd;                          /* a bucket with more targets lies in a repeat */
    kacs_join_leaf leaves[KACS_MOST_LEAVES]; /* those with the same groups follow each other */
} kacs_join_plan;

/* Makes the cheapest plan. Each near pair belongs to exactly one of its leaves. */
void kacs_join_plan_choose(const kacs_join_load *load, kacs_join_plan *plan);

/* ---- The depths of the join's tiers, and what the join costs ---- */

/* Known or estimated counts of a cohort's words. */
typedef struct kacs_join_size {
    double queries;
    double variable; /* of the queries, those that some y lacks */
    double targets;
    double y_places; /* of a typical y, on the strands that are searched */
} kacs_join_size;

typedef struct kacs_depths {
    int count;
    int items[3];    /* falling */
    double costs[3]; /* expected nanoseconds of each, */
    double cost;     /* and of all */
} kacs_depths;

/* The depth below which few words have their longest match in a y of so many places. */
int kacs_last_depth(const kacs_settings *settings, double y_places);

kacs_depths kacs_depths_choose(const kacs_settings *settings, const kacs_join_size *size);

/* ---- The time of some cells in cohorts, beside their time row by row ---- */

typedef struct kacs_collection_size {
    double ys;
    double y_letters; /* of a typical y */
    double x_letters; /* of all the x */
    double starts;    /* of all the cells */
    double words;     /* the different ones of all the x and a cohort's y */

    double cohort_ys;    /* as many as the memory allows, */
    double y_words;      /* their different words, */
    double cohort_words; /* and the most words that a cohort may have, which are more */
} kacs_collection_size;

/* Expected nanoseconds of one thread. */
typedef struct kacs_collection_times {
    double one_join;
    double joins; /* with the dictionary */
    double walks; /* with the indexes */
    double plain; /* instead of both */
} kacs_collection_times;

kacs_collection_times kacs_collection_forecast(const kacs_settings *settings,
                                               const kacs_collection_size *size);

#endif
