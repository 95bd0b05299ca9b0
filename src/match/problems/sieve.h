/* Ruling out, all at once, the suffixes in a repeat that overlap nothing. */
#ifndef KACS_MATCH_PROBLEMS_SIEVE_H
#define KACS_MATCH_PROBLEMS_SIEVE_H

#include "match/problems/job.h"
#include "match/problems/links.h"
#include "match/problems/prefix_index.h"
#include "match/problems/prefix_walk.h"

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
