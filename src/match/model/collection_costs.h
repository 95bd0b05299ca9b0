/* The part of the cost model (cost_model.h) that serves the search of a collection. */
#ifndef KACS_MATCH_MODEL_COLLECTION_COSTS_H
#define KACS_MATCH_MODEL_COLLECTION_COSTS_H

typedef struct kacs_collection_costs {
    /* Nanoseconds of one thread for a tier of the join: collection/leaves.c. */
    double split_word;   /* to put a word into its group, */
    double split_letter; /* and more for each letter of the groups */
    double leaf_target;  /* to put a target into its bucket */
    double leaf_query;   /* to find a query's bucket */
    double leaf_pair;    /* for each operation of the filter on a target there */
    double leaf_passed;  /* to compare a target that passes it */
    double hit;          /* to raise a row */
    double thin_word;    /* to list and thin a word for a later tier */

    /* And for the rest of a cohort: collection/forecast.c. */
    double word;        /* to number a word, and for its memory and its row */
    double letter;      /* to parse a letter of a genome */
    double start;       /* to walk past a start where the genomes agree, */
    double variable;    /* and more, times the share of the words that vary */
    double unsettled;   /* to search the trie for a word that the join has left */
    double plain_start; /* the same two without a cohort, */
    double plain_variable;
    double descent_share; /* and the time of a descent over that of a tier with one y */

    double least_gain; /* cohorts take more memory, so they must be this many times as quick */

    double cached_targets; /* a larger group leaves the second-level cache, */
    double target_spill;   /* and each doubling makes its leaves dearer by this share */

    /* The depths are the greatest at which a word is expected to match one y so many times. */
    double last_occurrences;
    double middle_occurrences;
    double middle_open;    /* the share of the queries that the middle tier leaves, once thinned, */
    double middle_targets; /* and of the targets */
    double variable_open;  /* the share of the variable words that a tier of 31 letters leaves */
    double diverse_targets;     /* y are diverse past so many targets for each place of one, */
    double diverse_occurrences; /* which sets the depth of their first tier, */
    double diverse_open;        /* and that leaves this share of the words, once thinned */

    /* A bucket lies in a repeat if it is this large, and so many times its share of the targets. */
    double least_crowd;
    double crowd_factor;
} kacs_collection_costs;

#endif
