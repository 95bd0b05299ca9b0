/* The filters between a subtree of the trie and the visitor of a pigeonhole search. */
#ifndef KACS_MATCH_WINDOW_VERIFY_H
#define KACS_MATCH_WINDOW_VERIFY_H

#include "match/window/exact_pieces.h"
#include "match/window/pigeonhole.h"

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
