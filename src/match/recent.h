/* The diagonals on which searches have lately found long matches. */
#ifndef KACS_MATCH_RECENT_H
#define KACS_MATCH_RECENT_H

#include "match/extend/extend.h"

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

#endif
