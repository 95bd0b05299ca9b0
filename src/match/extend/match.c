/* Merging a match into a staircase.
 *
 * Invariant: starts and ends both rise, so no step contains another.
 * Cost: O(1) for matches that come nearly in order, as those of a diagonal do. */
#include "match/extend/match.h"

#include <string.h>

bool kacs_steps_insert(kacs_steps *steps, kacs_match match)
{
    size_t at = steps->count;
    while (at > 0 && steps->items[at - 1].start > match.start)
        at--;
    if (at > 0 && steps->items[at - 1].end >= match.end)
        return true;
    size_t kept = at;
    while (kept < steps->count && steps->items[kept].end <= match.end)
        kept++;
    if (at > 0 && steps->items[at - 1].start == match.start)
        at--;
    if (!KACS_RESERVE(steps->items, steps->capacity, steps->count + 1))
        return false;
    if (kept < steps->count)
        memmove(steps->items + at + 1, steps->items + kept,
                (steps->count - kept) * sizeof *steps->items);
    steps->items[at] = kacs_step_of(match);
    steps->count += at + 1 - kept;
    return true;
}
