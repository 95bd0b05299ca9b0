/* The pigeonhole search of a window by pieces without errors. */
#ifndef KACS_MATCH_WINDOW_EXACT_SEARCH_H
#define KACS_MATCH_WINDOW_EXACT_SEARCH_H

#include "match/window/pigeonhole.h"

/* The window of a search, to be cut into k + 1 pieces. */
static inline kacs_exact_pieces kacs_exact_search_pieces(const kacs_pigeonhole *search,
                                                         kacs_exact_piece *pieces)
{
    return (kacs_exact_pieces){search->index, search->x, *search->window,
                               search->planner->chance.errors + 1, pieces};
}

/* As kacs_pigeonhole_search, for a window that has room for k + 1 whole words. */
bool kacs_exact_search_words(const kacs_pigeonhole *search);

/* The same for any window, if it has pieces with far fewer occurrences than the `crowd` that one of
 * its ordinary pieces has. Returns whether it has, and then sets `ended`. */
bool kacs_exact_search_rare(const kacs_pigeonhole *search, int64_t crowd, bool *ended);

#endif
