/* Scripts may read these lines, so their words stay. In them "ride" is the following of diagonals,
 * and "join" the sorted lookup. */
#include "match/search.h"

#include "core/context.h"
#include "core/notices.h"

#include <inttypes.h>

static const double HOUR = 3600;

void kacs_search_warn_if_slow(const kacs_settings *settings, double seconds,
                              const kacs_context *context)
{
    if (seconds <= HOUR || settings->greedy)
        return;
    kacs_notify(context,
                (kacs_notice){settings->route == KACS_ROUTE_TRIE ? KACS_NOTICE_SLOW_TRIE_SEARCH
                                                                 : KACS_NOTICE_SLOW_SEARCH,
                              .value = seconds / HOUR});
}

void kacs_search_say_tally(const kacs_settings *settings, const kacs_tally *tally,
                           const kacs_context *context)
{
    if (tally->starts == 0)
        return;
    kacs_say(context, KACS_LEVEL_DETAIL, "%" PRIu64 " positions; kernel %s; threads %d",
             tally->starts, settings->kernel->name, context->threads);
    if (tally->shared_starts > 0)
        kacs_say(context, KACS_LEVEL_DETAIL, "shared by a collection: %" PRIu64 " positions",
                 tally->shared_starts);
    kacs_say(context, KACS_LEVEL_DETAIL, "ride along diagonals: %" PRIu64 " steps",
             tally->diagonal_steps);
    kacs_say(context, KACS_LEVEL_DETAIL, "y-fast trie: %" PRIu64 " windows", tally->trie_windows);
    kacs_say(context, KACS_LEVEL_DETAIL, "batched descent: %" PRIu64 " positions",
             tally->descent_starts);
    kacs_say(context, KACS_LEVEL_DETAIL, "join with the trie: %" PRIu64 " positions",
             tally->lookup_starts);
    kacs_say(context, KACS_LEVEL_DETAIL, "scan of all diagonals: %" PRIu64 " windows",
             tally->scan_windows);
}
