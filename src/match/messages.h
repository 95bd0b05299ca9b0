/* What a call tells its caller about its searches. */
#ifndef KACS_MATCH_MESSAGES_H
#define KACS_MATCH_MESSAGES_H

#include "match/search.h"

/* Before: a warning, if an exact search is expected to take so long that the user should know. */
void kacs_search_warn_if_slow(const kacs_settings *settings, double seconds,
                              const kacs_context *context);

/* After: how the work was divided, as details. */
void kacs_search_say_tally(const kacs_settings *settings, const kacs_tally *tally,
                           const kacs_context *context);

#endif
