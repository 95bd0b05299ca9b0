/* Running a bulk search: its queries, the choice of a method, and retries for what is left
 * unsettled. */
#ifndef KACS_MATCH_BULK_BULK_H
#define KACS_MATCH_BULK_BULK_H

#include "match/bulk/block_plan.h"
#include "match/join/leaves.h"
#include "match/window/window.h"

/* ---- The sorted lookup, for few queries: it asks the y-fast trie in the trie's own order ---- */

typedef struct kacs_lookup_plan {
    int errors;
    int depth;   /* the letters of a query that its two halves cover */
    int head;    /* those of the first half */
    double cost; /* expected nanoseconds, with the searches for the queries left unsettled */
} kacs_lookup_plan;

/* The cost is infinite where a lookup cannot serve: under edit distance, without errors, or with
 * one strand. */
kacs_lookup_plan kacs_lookup_plan_choose(const kacs_bulk_load *load, const kacs_word_index *index);

/* Expected nanoseconds for the lookup alone. */
double kacs_lookup_plan_cost(const kacs_lookup_plan *plan, const kacs_bulk_load *load);

/* Misses no match of `depth` letters. A query that meets a repeat gets a length past the cap. */
void kacs_sorted_lookup_run(const kacs_bulk_task *task, const kacs_lookup_plan *plan);

/* ---- The join, under edit distance ---- */

typedef struct kacs_edit_plan {
    int depth; /* no match of so many letters is missed */
    kacs_join_plan tier;
} kacs_edit_plan;

/* Returns the expected nanoseconds, with the searches for the queries left unsettled. */
double kacs_edit_plan_choose(const kacs_bulk_load *load, kacs_edit_plan *plan);

/* Expected nanoseconds for the join alone. */
double kacs_edit_join_cost(const kacs_edit_plan *plan, const kacs_bulk_load *load);

void kacs_edit_join_run(const kacs_bulk_task *task, const kacs_edit_plan *plan);

/* ---- The choice of a search ---- */

typedef enum kacs_bulk_method {
    KACS_BULK_NONE,
    KACS_BULK_DESCENT,
    KACS_BULK_LOOKUP,
    KACS_BULK_JOIN
} kacs_bulk_method;

typedef struct kacs_bulk_plan {
    kacs_bulk_method method;
    double cost; /* expected nanoseconds, with the searches for the queries left unsettled */
    int sure;    /* no match of this many letters of x is missed */
    union {
        kacs_block_plan descent;
        kacs_lookup_plan lookup;
        kacs_edit_plan join;
    };
} kacs_bulk_plan;

/* The load of so many queries, for a finder's index, k and model. */
kacs_bulk_load kacs_bulk_load_of(kacs_finder *finder, size_t queries, bool with_places);

/* The cheapest plan on the finder's route. It has no method, and the cost `alone`, if searching the
 * queries one by one at that cost is no dearer. */
kacs_bulk_plan kacs_bulk_choose(kacs_finder *finder, size_t queries, bool with_places,
                                double alone);

void kacs_bulk_run(const kacs_bulk_task *task, const kacs_bulk_plan *plan);

/* `task` has been run, and missed no match of `sure` letters. Raises its answers by shallower
 * searches, as long as `load` prices them below the staircase, and returns the new `sure`. The
 * task's k-mers are overwritten. */
int kacs_retry_unsettled(const kacs_bulk_task *task, const kacs_bulk_load *load, int sure);

/* ---- Equal queries, which need only one answer ---- */

typedef struct kacs_dedup {
    uint32_t *kept; /* for each query, the number of the one that stands for it */
    size_t count;
} kacs_dedup;

/* Drops most of the k-mers that repeat an earlier one. They must have no places. False if memory
 * ran out. */
bool kacs_dedup_drop(kacs_dedup *dedup, kacs_kmers *kmers, kacs_buffer *buffer);

/* Spreads the answers of a task over all the queries that there were. */
void kacs_dedup_restore(const kacs_dedup *dedup, const kacs_bulk_task *task);

/* ---- Which starts a bulk search should take, and what they would cost without it ---- */

typedef struct kacs_selection {
    kacs_range *runs; /* the starts for the bulk search, in order */
    size_t run_count;
    size_t run_room;
    size_t queries;    /* the starts in those runs */
    double short_cost; /* expected nanoseconds to settle them one window at a time instead */
    double long_cost;  /* and to settle all the others */
} kacs_selection;

/* Windows of up to `dense` letters are often beaten by chance, so each of their starts is a query.
 * Of a step whose last window has up to `cap` letters, only the last start is. With a cap of 0
 * there are no queries, and only the costs are worked out. False if memory ran out. */
bool kacs_select_queries(kacs_finder *finder, kacs_span starts, const kacs_steps *known,
                         int64_t dense, int64_t cap, kacs_selection *selection);

#endif
