/* The tiers of a cohort's join, and whether cohorts repay it. */
#ifndef KACS_MATCH_COLLECTION_JOIN_PLAN_H
#define KACS_MATCH_COLLECTION_JOIN_PLAN_H

#include "match/join/leaves.h"
#include "match/search.h"

/* A tier among words of evenly used letters. */
kacs_join_load kacs_cohort_load(const kacs_settings *settings, double queries, double targets,
                                int depth);

/* Expected nanoseconds to search the trie of one y for a word that the join has left. */
double kacs_unsettled_cost(const kacs_settings *settings);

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

kacs_depths kacs_depths_choose(const kacs_settings *settings, const kacs_join_size *size);

/* ---- The time of some cells in cohorts, beside their time row by row ---- */

typedef struct kacs_collection_size {
    double ys;
    double y_letters;  /* of a typical y */
    double x_letters;  /* of all the x */
    double starts;     /* of all the cells */
    double words;      /* the different ones of all the x and a cohort's y */
    bool shares_walks; /* as all but a bootstrap does */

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
