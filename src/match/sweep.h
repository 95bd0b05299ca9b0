/* The state of a staircase while it is proved, which staircase.c and sweep.c share. */
#ifndef KACS_MATCH_SWEEP_H
#define KACS_MATCH_SWEEP_H

#include "match/staircase.h"

/* ---- The diagonals on which searches have lately found long matches ---- */

enum {
    KACS_RECENT_DIAGONALS = 4 /* the homologue's, and those of a few copies that overtook it */
};

/* It starts as zeros. */
typedef struct kacs_recent {
    int64_t diagonals[KACS_RECENT_DIAGONALS]; /* the last to be of use comes first */
    int count;
    int failures; /* of kacs_recent_find, in a row */
} kacs_recent;

void kacs_recent_add(kacs_recent *recent, kacs_match match);

/* The earliest match on those diagonals that begins at one of `starts` and holds x[letter], a later
 * letter of the pair's segment. Its place is KACS_NOWHERE if there is none. */
kacs_match kacs_recent_find(kacs_recent *recent, kacs_pair *pair, kacs_span starts, int64_t letter);

/* ---- The sweep ---- */

typedef struct kacs_sweep {
    kacs_finder *finder;
    kacs_context *context;
    kacs_result *result;
    int64_t at;
    kacs_match current;
    size_t next_segment;

    const kacs_step *known; /* the steps of the lower bound that are still to come */
    const kacs_step *known_end;
    const kacs_step *prefetched;
    kacs_steps found; /* a stack of the steps that searches found ahead, the nearest on top */
    int retries;      /* such steps since a start was last settled */
    int restarts;     /* of the search at `at` */
    kacs_recent recent;
    int64_t crowded_end; /* the starts before this failed to share a window, and do not try again */

    const kacs_answers *answers;
    size_t run;      /* the first run that is not behind `at`, */
    size_t run_base; /* and the number of its first answer */

    kacs_match *memo; /* while one period of a repeat is settled, the match of each start */
    int64_t memo_start;
} kacs_sweep;

/* Records `current` for the starts up to `last`. */
KACS_INLINE void kacs_sweep_emit(kacs_sweep *s, int64_t last)
{
    kacs_result_add(s->result, kacs_match_from(s->current, s->at), last);
    if (s->memo)
        for (int64_t i = s->at; i <= last; i++)
            s->memo[i - s->memo_start] = kacs_match_from(s->current, i);
    s->at = last + 1;
    s->retries = s->restarts = 0;
}

/* Settles some of the starts from `at` to `last`, for which no known match is better than
 * `current`, or else finds a better one. `current` ends before its segment does. */
void kacs_sweep_search(kacs_sweep *s, int64_t last);

#endif
