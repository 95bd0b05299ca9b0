/* The search of a window on all diagonals at once, which does not query the trie. */
#ifndef KACS_MATCH_WINDOW_SCAN_H
#define KACS_MATCH_WINDOW_SCAN_H

#include "match/window/pigeonhole.h"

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

#endif
