/* One thread's workspace, and the question that it answers: does this window of x occur in y? */
#ifndef KACS_MATCH_WINDOW_WINDOW_H
#define KACS_MATCH_WINDOW_WINDOW_H

#include "match/extend/extend.h"
#include "match/window/pigeonhole.h"

/* ---- The search of a window on all diagonals at once, which does not query the trie ---- */

/* One thread's state for scans of one text. Its memory is allocated by the first scan. */
typedef struct kacs_scan {
    const kacs_text *y;
    const kacs_kernel *kernel;
    int errors;
    bool edit;
    size_t words; /* that hold one bit for each diagonal */

    uint64_t *masks; /* Hamming: for each letter, where y differs from it, twice over */
    kacs_counters counters;
    const kacs_text *x; /* the counters hold the mismatches of this window of this text */
    kacs_span counted;

    uint64_t *ends; /* edit distance: see kacs_myers */
    uint64_t *pattern;
    uint64_t *scratch;
} kacs_scan;

enum {
    KACS_SCAN_LONGEST = 1 << 15 /* window */
};

void kacs_scan_init(kacs_scan *scan, const kacs_text *y, const kacs_kernel *kernel, int errors,
                    bool edit);
bool kacs_scan_prepare(kacs_scan *scan);
void kacs_scan_free(kacs_scan *scan);

/* Expected nanoseconds for a window that settles `starts` starts. */
double kacs_scan_cost(const kacs_scan *scan, const kacs_costs *costs, int64_t length,
                      int64_t starts);

/* As kacs_pigeonhole_search, after kacs_scan_prepare. */
bool kacs_scan_search(kacs_scan *scan, const kacs_text *x, kacs_span window, kacs_anchor_fn *visit,
                      void *data);

/* ---- The finder ---- */

/* Which searches may be used. The last three are for tests, which force a path on small inputs. */
typedef enum kacs_route {
    KACS_ROUTE_CHEAPEST,
    KACS_ROUTE_TRIE,
    KACS_ROUTE_DESCENT, /* or, under edit distance, the join */
    KACS_ROUTE_LOOKUP,
    KACS_ROUTE_SCAN
} kacs_route;

/* What the finders of one search have in common. */
typedef struct kacs_finder_setup {
    const kacs_word_index *index;
    const kacs_kernel *kernel;
    const kacs_costs *costs;
    kacs_context *context; /* takes any failure */
} kacs_finder_setup;

typedef struct kacs_finder {
    const kacs_word_index *index;
    kacs_route route;
    kacs_pair pair;
    kacs_planner planner;
    kacs_scan scan;
    int64_t rare_length; /* a window this long seldom occurs by chance */
    kacs_progress progress;

    int64_t shared_length;   /* of the window that neighbouring starts share; 0 if they cannot */
    kacs_steps shared_steps; /* of a window that starts share: see sweep.c */

    uint64_t trie_windows; /* searched so far in the trie, */
    uint64_t scan_windows; /* and by a scan */
    double spent;          /* the expected nanoseconds of both */
} kacs_finder;

/* On failure the finder can still be freed. The caller sets pair.x, pair.exclusion and
 * pair.segment. */
bool kacs_finder_init(kacs_finder *finder, const kacs_finder_setup *setup,
                      const kacs_chance *chance, kacs_route route);

/* The same for exact matches, under the seed rules: what it finds does not depend on the costs. */
bool kacs_finder_init_exact(kacs_finder *finder, const kacs_finder_setup *setup);
void kacs_finder_free(kacs_finder *finder);

typedef struct kacs_window {
    kacs_span letters; /* the search moves the end to one past each match that it finds */
    int64_t starts;    /* that are settled if it does not occur */
    int64_t enough;    /* the search may stop at a match that ends here or later */
    kacs_match best;   /* the longest match found; its place is KACS_NOWHERE if there is none */
    int64_t patience;  /* unless 0, it may also stop so many words of the trie after a match */
} kacs_window;

/* Looks for matches that begin with the window. Returns true if none is longer than the best. Once
 * the context has stopped, the answer means nothing. */
bool kacs_window_search(kacs_finder *finder, kacs_window *window);

/* Expected nanoseconds to search a window of more than k letters. */
double kacs_window_cost(kacs_finder *finder, int64_t length, int64_t starts);

/* Whether the trie is expected to search such a window sooner than a scan. */
bool kacs_window_suits_trie(kacs_finder *finder, int64_t length);

/* A search of the trie for a window, still without a visitor. */
kacs_pigeonhole kacs_finder_trie(kacs_finder *finder, const kacs_span *window);

#endif
