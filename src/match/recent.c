/* In a repeat, a seed lies in any copy, so the lower bound misses the homologue and searches have
 * to find it. Its diagonal then has the next steps too, and is tried before each further search.
 *
 * Invariant: each match is compared letter by letter. A missed one costs only a search.
 * Cost: one extension for each diagonal, until they have failed a few times and are forgotten. */
#include "match/sweep.h"

enum {
    MOST_FAILURES = 8 /* a diagonal that is still good fails about twice for each of its steps */
};

void kacs_recent_add(kacs_recent *recent, kacs_match match)
{
    const int64_t diagonal = match.place - match.start;
    int slot = 0;
    while (slot < recent->count && recent->diagonals[slot] != diagonal)
        slot++;
    if (slot == KACS_RECENT_DIAGONALS)
        slot--;
    else if (slot == recent->count)
        recent->count++;
    for (; slot > 0; slot--)
        recent->diagonals[slot] = recent->diagonals[slot - 1];
    recent->diagonals[0] = diagonal;
    recent->failures = 0;
}

/* The earliest start, not before `first`, of a match on a diagonal that holds x[letter]. If there
 * is none, it is past that letter. */
static int64_t earliest_start(kacs_pair *pair, int64_t first, int64_t letter, int64_t diagonal)
{
    const int64_t j = letter + diagonal;
    if (j < 0 || j >= pair->y->length || kacs_is_excluded(pair, letter, j))
        return letter + 1;
    const int64_t room = kacs_min(letter - first, j - kacs_text_segment_at(pair->y, j).start) + 1;
    return letter + 1 - kacs_hamming_extend_left(pair, letter + 1, j + 1, room, pair->errors);
}

kacs_match kacs_recent_find(kacs_recent *recent, kacs_pair *pair, kacs_span starts, int64_t letter)
{
    kacs_match best = {starts.end, starts.end, KACS_NOWHERE};
    for (int n = 0; n < recent->count && best.start > starts.start; n++) {
        const int64_t start = earliest_start(pair, starts.start, letter, recent->diagonals[n]);
        if (start < best.start && start <= letter)
            best = (kacs_match){start, start, start + recent->diagonals[n]};
    }
    if (best.place == KACS_NOWHERE) {
        recent->count = ++recent->failures < MOST_FAILURES ? recent->count : 0;
        return best;
    }
    const int64_t room = kacs_min(pair->segment.end - best.start,
                                  kacs_text_segment_at(pair->y, best.place).end - best.place);
    best.end += kacs_hamming_extend(pair, best.start, best.place, room, pair->errors);
    kacs_recent_add(recent, best);
    return best;
}
