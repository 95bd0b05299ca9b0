/* The anchors of a periodic window that must occur exactly. */
#ifndef KACS_MATCH_WINDOW_PERIODIC_H
#define KACS_MATCH_WINDOW_PERIODIC_H

#include "match/window/exact_pieces.h"
#include "match/window/pigeonhole.h"

/* Whether kacs_periodic_visit can take a piece that has this recurrence. */
bool kacs_periodic_applies(const kacs_pigeonhole *search, const kacs_exact_piece *piece,
                           kacs_recurrence recurrence);

/* Visits, in order, each place of the piece that has a longer match than those before it, among
 * others. Returns whether the visitor ended the search. */
bool kacs_periodic_visit(const kacs_pigeonhole *search, const kacs_exact_piece *piece,
                         int64_t period);

#endif
