/* Every constant by which the search chooses between its exact methods, and forecasts its time.
 * Each method has the formula that uses them beside its own code.
 *
 * Invariant: no value of lambda, and nothing that is stored, depends on them. Only the speed does,
 * and which of several equally long matches a position table shows. `make refit` measures the
 * times anew. */
#ifndef KACS_MATCH_MODEL_COST_MODEL_H
#define KACS_MATCH_MODEL_COST_MODEL_H

#include "match/model/chance.h"

/* The part that serves the search of a collection. */
typedef struct kacs_collection_costs {
    /* Nanoseconds of one thread, beside those of the tiers: collection/join_plan.c. */
    double thin_word;   /* to list and thin a word for a later tier */
    double word;        /* to number a word, and for its memory and its row */
    double letter;      /* to parse a letter of a genome */
    double start;       /* to walk past a start where the genomes agree, */
    double variable;    /* and more, times the share of the words that vary */
    double unsettled;   /* to search the trie for a word that the join has left */
    double plain_start; /* the same two without a cohort, */
    double plain_variable;
    double edit_factor;   /* edit distance multiplies those for variable and unsettled words */
    double descent_share; /* the time of a descent over that of a tier with one y */

    /* The share of the starts that is walked, over the root of the different words for each letter.
     */
    double walked;

    double least_gain; /* cohorts take more memory, so they must be this many times as quick */

    /* The depths are the greatest at which a word is expected to match one y so many times. */
    double last_occurrences;
    double middle_occurrences;
    double middle_open;    /* the share of the queries that the middle tier leaves, once thinned, */
    double middle_targets; /* and of the targets */
    double variable_open;  /* the share of the variable words that a tier of 31 letters leaves */
    double diverse_targets;     /* y are diverse past so many targets for each place of one, */
    double diverse_occurrences; /* which sets the depth of their first tier, */
    double diverse_open;        /* and that leaves this share of the words, once thinned */
} kacs_collection_costs;

/* Nanoseconds of one thread. */
typedef struct kacs_times {
    /* One window in the trie: window/partition.c. */
    double trie_window;    /* for the cache misses that no prefetch can hide */
    double trie_subtree;   /* to find one, */
    double trie_miss;      /* and more in a trie that is larger than the cache */
    double trie_word;      /* to filter one, */
    double trie_edit_word; /* and more for each diagonal and round of Landau-Vishkin */
    double trie_anchor;    /* to verify one, */
    double trie_diagonal;  /* and more for each diagonal and round of Landau-Vishkin */

    /* One window on all diagonals: window/scan.c. */
    double scan_letter;       /* to add or subtract one letter of x, */
    double scan_counter_word; /* and more for each word of counters */
    double scan_hit_word;     /* to look for occurrences among 64 diagonals */
    double scan_myers_word;   /* 64 letters of y against 64 of the window */

    /* The descent: bulk/block_plan.c. */
    double descent_page;    /* for the memory that a target takes */
    double descent_group;   /* to scatter one k-mer into the groups, */
    double descent_bucket;  /* and into the buckets of a leaf */
    double descent_key;     /* to clear and sum the counts of one key */
    double descent_narrow;  /* to drop the letters of its key from a k-mer */
    double descent_merge;   /* to carry a query's result back */
    double descent_panel;   /* to load one, or to begin a bucket of a narrow plan */
    double descent_lane_op; /* one operation on a whole panel */

    /* A tier of the join: join/leaves.c. */
    double join_split;        /* to put a word into its group, */
    double join_split_letter; /* and more for each letter of the groups */
    double join_target;       /* to put a target into its bucket */
    double join_query;        /* to find a query's bucket */
    double join_pair;         /* for each operation of the filter on a target there */
    double join_passed;       /* to compare a target that passes it */
    double join_edit_pair; /* more for those two, for each diagonal and round of Landau-Vishkin */
    double join_edit_passed;
    double join_hit; /* to raise a row */

    /* The sorted lookup: bulk/sorted_lookup.c. */
    double lookup_stream;  /* to bring a word of the trie into the cache */
    double lookup_query;   /* to sort one half of a query */
    double lookup_subtree; /* to find one */
    double lookup_word;    /* to filter one */
    double lookup_match;   /* to record one */

    /* For each letter, in forecasts and in progress. */
    double index_letter;     /* to index it */
    double diagonal_letter;  /* to follow its diagonal, and add it up */
    double satellite_letter; /* and more in a satellite, for each error */
    double greedy_letter;    /* to settle it by the greedy method */
} kacs_times;

typedef struct kacs_costs {
    kacs_times ns;
    kacs_calibration calibration;

    double cached_trie_words;    /* a larger trie waits for memory */
    double cached_counter_words; /* more counters than this leave the first-level cache, */
    double counter_spill;        /* and cost this many times as much */
    double cached_kmers;         /* a larger group outgrows the second-level cache, */
    double kmer_spill;           /* and each doubling makes its leaves dearer by this share */
    double cached_targets;       /* the same two for a group of the join */
    double target_spill;
    double crowding; /* real genomes fill their buckets this much more than chance would */

    /* A bucket of the join lies in a repeat if it is this large, and so many times its share. */
    double least_crowd;
    double crowd_factor;

    double searches_per_start; /* where a start has only chance matches */
    double homologous_pieces;  /* the share that find a homologue, which matters for edits */
    double sure_occurrences;   /* so many halve the cost of a search that may stop at the first */
    double dense_occurrences;  /* a start whose window has more goes to the bulk search */
    double most_unsettled; /* past this share, a bulk plan only looks cheap by leaving its work */
    double unsettled_searches; /* for each query left unsettled; the start before settles some */
    double retry_share; /* what such queries add to a second descent, over their cost one by one */
    /* A window with m expected occurrences has none at a chance of (1 + m / scale)^-power. One of
     * uncommon letters has far fewer than the mean, so this tail is heavier than Poisson's. */
    double unsettled_scale;
    double unsettled_power;
    double pace_letter;   /* nanoseconds for each letter of the index that sets the pace */
    double written_value; /* and to work out a distance or a replicate's, and write it */

    kacs_collection_costs collection;
} kacs_costs;

extern const kacs_costs kacs_default_costs;

/* The factor from the model's times to this machine's. It is timed, so only forecasts use it. */
double kacs_pace_measure(const kacs_costs *costs, kacs_context *context);

#endif
