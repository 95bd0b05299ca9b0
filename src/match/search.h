/* The one search behind every command: lambda of some texts against one index. */
#ifndef KACS_MATCH_SEARCH_H
#define KACS_MATCH_SEARCH_H

#include "match/bulk/task.h"
#include "match/result.h"
#include "match/window/window.h"

typedef struct kacs_settings {
    const kacs_kernel *kernel;
    const kacs_costs *costs;
    int errors;
    bool edit;
    bool both_strands;
    bool greedy;
    kacs_route route;
    bool self; /* x is the indexed genome, and its trivial matches are excluded: PLCP */
    int threads;
    int64_t pass_bytes; /* about the most that the queries of one pass may take; 0 for no limit */

    /* If not NULL, told each time that the first `count` queries are complete. */
    void (*on_done)(void *data, size_t count);
    void *data;
} kacs_settings;

/* What the caller asks of a search. Each field is the public option of its name. */
typedef struct kacs_search_params {
    int errors;
    kacs_model model;
    kacs_strand strand;
    kacs_method method;
} kacs_search_params;

/* Fails if they cannot be for an input over `alphabet`. */
kacs_status kacs_search_params_of(const kacs_options *options, kacs_alphabet alphabet,
                                  kacs_search_params *params, kacs_error *error);

/* The settings for genomes over `alphabet`. False if the context has stopped. */
bool kacs_settings_of(const kacs_search_params *params, kacs_alphabet alphabet,
                      kacs_settings *settings, kacs_context *context);

typedef struct kacs_query {
    const kacs_text *x;
    kacs_result result; /* the caller says what to keep, alike for all, and frees the steps */
} kacs_query;

/* How the work was divided. Searches that run side by side may share one. */
typedef struct kacs_tally {
    _Atomic uint64_t starts;
    _Atomic uint64_t shared_starts; /* of those, that a cohort of a collection settled */
    _Atomic uint64_t diagonal_steps;
    _Atomic uint64_t descent_starts; /* with those of the join under edit distance */
    _Atomic uint64_t lookup_starts;
    _Atomic uint64_t duplicates; /* of those two, that were not searched again */
    _Atomic uint64_t trie_windows;
    _Atomic uint64_t scan_windows;
} kacs_tally;

/* Large arrays that one search leaves for the next. It starts as zeros. */
typedef struct kacs_search_space {
    kacs_bulk_space bulk;
    kacs_buffer queries;
    kacs_buffer answers;
    kacs_buffer dedup;
} kacs_search_space;

void kacs_search_space_free(kacs_search_space *space);

/* Fills in the results and adds to the tally. Each start is one unit of work on the context, which
 * also takes any failure. The results do not depend on the threads or the kernel. */
void kacs_search(const kacs_word_index *index, const kacs_settings *settings, kacs_query *queries,
                 size_t count, kacs_search_space *space, kacs_context *context, kacs_tally *tally);

/* Bytes, from the peaks of bacterial and viral runs. */
enum {
    KACS_INDEXED_WORD_BYTES = 17,
    KACS_LEAST_PASS_BYTES = 4 << 20 /* and one for each word */
};

/* What a search needs beside its index and its passes. */
typedef struct kacs_search_needs {
    int64_t shared;
    int64_t for_thread;
} kacs_search_needs;

kacs_search_needs kacs_search_needs_of(const kacs_settings *settings, int64_t words);

/* The memory of a full pass of `count` queries against an index of so many words, and that of one
 * query's chunks. */
int64_t kacs_search_pass_bytes(const kacs_settings *settings, int64_t words, size_t count);
int64_t kacs_search_query_bytes(int64_t length);

/* Expected seconds of one thread for that search, from the diagonals of a sample of the starts. */
double kacs_search_estimate(const kacs_word_index *index, const kacs_settings *settings,
                            const kacs_query *queries, size_t count, kacs_context *context);

/* ---- What a call tells its caller about its searches ---- */

/* Before: a warning, if an exact search is expected to take so long that the user should know. */
void kacs_search_warn_if_slow(const kacs_settings *settings, double seconds,
                              const kacs_context *context);

/* After: how the work was divided, as details. */
void kacs_search_say_tally(const kacs_settings *settings, const kacs_tally *tally,
                           const kacs_context *context);

#endif
