/* Which starts a bulk search should take, and what they would cost without it. */
#ifndef KACS_MATCH_BULK_SELECT_H
#define KACS_MATCH_BULK_SELECT_H

#include "match/window/window.h"

typedef struct kacs_selection {
    kacs_range *runs; /* the starts for the bulk search, in order */
    size_t run_count;
    size_t run_room;
    size_t queries;    /* the starts in those runs */
    double short_cost; /* expected nanoseconds to settle them one window at a time instead */
    double long_cost;  /* and to settle all the others */
} kacs_selection;

/* Windows of up to `dense` letters are often beaten by chance, so each of their starts is a query.
 * Of a step whose last window has up to `cap` letters, only the last start is. With a cap of 0
 * there are no queries, and only the costs are worked out. False if memory ran out. */
bool kacs_select_queries(kacs_finder *finder, kacs_span starts, const kacs_steps *known,
                         int64_t dense, int64_t cap, kacs_selection *selection);

#endif
