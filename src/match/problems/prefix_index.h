/* The search for suffixes that match the start of a segment. */
#ifndef KACS_MATCH_PROBLEMS_PREFIX_INDEX_H
#define KACS_MATCH_PROBLEMS_PREFIX_INDEX_H

#include "match/problems/job.h"

enum {
    KACS_SORTED_PLACE_BYTES = KACS_INDEXED_WORD_BYTES + 8, /* in a trie, and in the list for it */

    /* A search that has more anchors than this lies in a repeat: of the reads of one genome, only a
     * few start together. */
    KACS_CROWDED_ANCHORS = 128
};

/* A trie of the first letters of some segments, for windows of one length. */
typedef struct kacs_prefix_index {
    kacs_word_index index; /* the caller sets its text */
    const kacs_kernel *kernel;
    kacs_planner planner;
    kacs_partition partition;
    int64_t window;
    uint32_t *segments;
    size_t count;
    int64_t bytes; /* of its largest trie so far */
} kacs_prefix_index;

/* The length of a window from which a longer one would be searched no faster. */
int64_t kacs_prefix_index_ample(const kacs_prefix_index *prefixes, int errors);

/* Indexes the segments for strings of at least `length` letters with up to `errors` errors. It can
 * be called again. False if the context has stopped, as it does for lack of memory. */
bool kacs_prefix_index_build(kacs_prefix_index *prefixes, kacs_job *job, int64_t length,
                             int errors);
void kacs_prefix_index_free(kacs_prefix_index *prefixes);

/* Starts to load what the first searches from `start` on will need. */
void kacs_prefix_index_prepare(kacs_prefix_index *prefixes, int64_t start, int64_t end);

/* Returning true ends the search. */
typedef bool kacs_prefix_fn(void *data, size_t segment);

typedef struct kacs_prefix_visitor {
    kacs_prefix_fn *visit;
    void *data;
    kacs_progress *progress;
    bool shuns_crowds; /* the search is to end early if it runs into a repeat, */
    bool crowded;      /* and it did */
} kacs_prefix_visitor;

/* Visits every segment whose start matches such a string at `start` of the same text, perhaps more
 * than once and among others. Returns whether anything in the visitor ended the search. Callers go
 * through the starts before `end` in order, and the later ones are loaded meanwhile. */
bool kacs_prefix_index_search(kacs_prefix_index *prefixes, int64_t start, int64_t end,
                              kacs_prefix_visitor *visitor);

/* About the number of words that the search at `start` would test. */
int64_t kacs_prefix_index_crowd(const kacs_prefix_index *prefixes, int64_t start);

#endif
