/* The search of a window by queries of the y-fast trie. */
#ifndef KACS_MATCH_WINDOW_PIGEONHOLE_H
#define KACS_MATCH_WINDOW_PIGEONHOLE_H

#include "match/window/exact_pieces.h"
#include "match/window/partition.h"

/* Receives an anchor: x[i] may align with y[j]. Returning true ends the search. */
typedef bool kacs_anchor_fn(void *data, int64_t i, int64_t j);

/* Lets a search end early in a crowd, if its caller then has a better way. */
typedef struct kacs_patience {
    int64_t end;   /* while the window ends here, nothing is counted */
    int64_t words; /* of the trie that may still be tested after that */
} kacs_patience;

typedef struct kacs_pigeonhole {
    const kacs_word_index *index;
    const kacs_kernel *kernel;
    kacs_planner *planner;   /* holds k and the model */
    kacs_progress *progress; /* when it says to stop, the search ends as if by the visitor */
    const kacs_text *x;
    int64_t exclusion;       /* see kacs_pair */
    const kacs_span *window; /* of x; the visitor may move its end on, to one past a match */
    kacs_anchor_fn *visit;
    void *data;
    kacs_patience *patience; /* if not NULL and used up, the search ends as if by the visitor */
    bool every_copy;         /* even occurrences with equal letters are visited */

    /* If not NULL, the trie has only the words where these pieces can lie, and they are used. */
    const kacs_partition *fixed_partition;
} kacs_pigeonhole;

/* Visits at least one anchor of every occurrence of a window of more than k letters, among others
 * that lead nowhere, but unless `every_copy` is set it may pass over occurrences with the letters
 * of a visited one. Returns whether the visitor ended the search. */
bool kacs_pigeonhole_search(const kacs_pigeonhole *search);

/* Starts to load what the search of a window will need. Stage 0 comes some time before stage 1. */
void kacs_pigeonhole_prefetch(const kacs_pigeonhole *search, int stage);

/* ---- The filters between a subtree of the trie and the visitor of a pigeonhole search ---- */

enum {
    KACS_PREFETCHED_WORDS = 128 /* of a range, that its caller should have started to load */
};

/* Visits the places of the words in `ranks` as anchors for x[i]: those that pass the pattern or, if
 * that is NULL, the recurrence. Returns whether the visitor ended the search. */
bool kacs_verify_ranks(const kacs_pigeonhole *search, int64_t i, kacs_span ranks,
                       const kacs_pattern *pattern, kacs_recurrence recurrence);

/* The same for words that begin with the complement of x[i] and go on leftwards from there. The
 * anchors are their mirror images, on the other strand. */
bool kacs_verify_ranks_mirrored(const kacs_pigeonhole *search, int64_t i, kacs_span ranks,
                                const kacs_pattern *pattern);

#endif
