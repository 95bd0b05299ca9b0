/* One search for several neighbouring starts, under Hamming distance. */
#ifndef KACS_MATCH_SHARED_WINDOW_H
#define KACS_MATCH_SHARED_WINDOW_H

#include "match/window/window.h"

/* Makes the finder's shared_steps the staircase of all matches that contain a window of at most 64
 * letters, cut so that none starts before `first`. False if the window has too many occurrences, or
 * if the context has stopped. */
bool kacs_shared_window_search(kacs_finder *finder, int64_t first, kacs_span window);

#endif
