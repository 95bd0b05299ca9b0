/* Ruling out, all at once, the suffixes in a repeat that overlap nothing. */
#ifndef KACS_MATCH_PROBLEMS_SIEVE_H
#define KACS_MATCH_PROBLEMS_SIEVE_H

#include "match/problems/links.h"
#include "match/problems/prefix_index.h"

/* ---- Whether strings match the start of any target, for many strings in sorted order ---- */

enum {
    KACS_WALK_MOST_ERRORS = 7 /* a row then fits 16 bits; with more, few branches would be cut */
};

typedef struct kacs_target {
    uint64_t word; /* its first */
    uint32_t start;
    uint32_t end;
    uint32_t record;
} kacs_target;

/* Sorts them by their letters. */
void kacs_targets_sort(const kacs_text *text, kacs_target *targets, size_t count);

/* One thread's walk. The caller sets the first group of fields, and the rest start as zeros. */
typedef struct kacs_prefix_walk {
    const kacs_text *text;      /* of the strings and the targets */
    const kacs_target *targets; /* sorted */
    size_t target_count;
    int errors;     /* the most that any string is allowed */
    int drift;      /* as many under edit distance; else 0 */
    int64_t credit; /* nodes that may still be tried; the caller adds to it */
    kacs_progress progress;

    int64_t start;                /* of the last string */
    struct kacs_walk_node *nodes; /* its fronts, one after the other */
    size_t node_room;
    size_t *ends; /* of each front */
    size_t end_room;
    int64_t fronts;
} kacs_prefix_walk;

typedef struct kacs_walk_query {
    kacs_span letters;
    uint32_t record;
    int errors;
    int64_t later; /* the start of a string some turns on; what the two share is worth keeping */
} kacs_walk_query;

/* True only if the string is not within its errors of a prefix of any target of another record. It
 * gives up when the credit is spent or the context stops, as that does for lack of memory. */
bool kacs_prefix_walk_refutes(kacs_prefix_walk *walk, const kacs_walk_query *query);
void kacs_prefix_walk_free(kacs_prefix_walk *walk);

/* ---- The sieve ---- */

/* The caller sets the first group of fields, and the rest start as zeros. */
typedef struct kacs_sieve {
    kacs_job *job;
    const kacs_genome *genome;
    const kacs_prefix_index *prefixes;
    const kacs_overlap_params *params;

    kacs_target *targets; /* sorted; then those of the forward strand again */
    size_t forward_count;
    uint8_t *barren; /* for each position of the text, whether its suffix is ruled out */
} kacs_sieve;

/* Sifts the suffixes of the `chosen` records that have one of the `lengths`, for which the prefix
 * index is built. It may leave any of them in. False if the context has stopped. */
bool kacs_sieve_sift(kacs_sieve *sieve, const bool *chosen, kacs_span lengths);
void kacs_sieve_free(kacs_sieve *sieve);

static inline bool kacs_sieve_rules_out(const kacs_sieve *sieve, int64_t start)
{
    return sieve->barren && sieve->barren[start];
}

#endif
