/* Where x has no homologue, nearly every start is a step. But the windows of neighbouring starts
 * share most of their letters. So those are searched once, for all their occurrences, and each
 * occurrence is extended both ways, with each division of its spare errors between the two sides.
 *
 * Invariant: the steps are the maximal matches through the occurrences that have been visited.
 * Cost: one search of a window that is a few letters shorter, and O(1) for most occurrences. */
#include "match/shared_window.h"

enum {
    MOST_ANCHORS = 1024 /* with more, the window lies in a repeat */
};

typedef struct collector {
    kacs_finder *finder;
    int64_t first;
    kacs_span window;
    int64_t *places; /* of the window, for each anchor */
    int anchors;
} collector;

/* `room` is the part of x that faces the occurrence's segment of y. */
static bool add_matches(collector *c, int64_t diagonal, kacs_span room, int spare)
{
    kacs_pair *pair = &c->finder->pair;
    const kacs_span w = c->window;
    for (int left = 0; left <= spare; left++) {
        const int64_t start = w.start - kacs_hamming_extend_left(pair, w.start, w.start + diagonal,
                                                                 w.start - room.start, left);
        const int64_t end = w.end + kacs_hamming_extend(pair, w.end, w.end + diagonal,
                                                        room.end - w.end, spare - left);
        if (!kacs_steps_insert(&c->finder->shared_steps,
                               (kacs_match){start, end, start + diagonal}))
            return false;
        if (start == room.start)
            break;
    }
    return true;
}

/* The anchors are tried once the search is over, so that their cache misses overlap. */
static bool keep_anchor(void *data, int64_t i, int64_t j)
{
    collector *c = data;
    const int64_t place = j - (i - c->window.start);
    if (place < 0)
        return false;
    kacs_text_prefetch(c->finder->pair.y, place);
    c->places[c->anchors++] = place;
    return c->anchors == MOST_ANCHORS;
}

/* False if memory ran out. */
static bool try_place(collector *c, int64_t place)
{
    const kacs_pair *pair = &c->finder->pair;
    const int64_t diagonal = place - c->window.start;
    const int errors =
        kacs_popcount(kacs_text_mismatches(pair->x, c->window.start, pair->y, place) &
                      kacs_low_bits(c->window.end - c->window.start));
    if (errors > pair->errors || kacs_is_excluded(pair, c->window.start, place))
        return true;
    const kacs_span other = kacs_text_segment_at(pair->y, place);
    const kacs_span room = {kacs_max(c->first, other.start - diagonal),
                            kacs_min(pair->segment.end, other.end - diagonal)};
    return room.end < c->window.end || add_matches(c, diagonal, room, pair->errors - errors);
}

bool kacs_shared_window_search(kacs_finder *finder, int64_t first, kacs_span window)
{
    int64_t places[MOST_ANCHORS];
    collector c = {finder, first, window, places, 0};
    finder->shared_steps.count = 0;
    finder->trie_windows++;
    finder->spent += kacs_window_cost(finder, window.end - window.start, 1);
    kacs_pigeonhole search = kacs_finder_trie(finder, &window);
    search.visit = keep_anchor;
    search.data = &c;
    search.every_copy = true;
    if (kacs_pigeonhole_search(&search))
        return false;
    for (int n = 0; n < c.anchors; n++)
        if (!kacs_context_require(finder->progress.context, try_place(&c, places[n])))
            return false;
    return kacs_progress_step(&finder->progress, c.anchors * kacs_extension_effort(&finder->pair));
}
