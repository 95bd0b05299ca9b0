/* Of k + 1 disjoint pieces, one occurs exactly in each match. A long window takes whole words for
 * them, unless it lies in a repeat, where exact_pieces.c finds rarer ones.
 *
 * Invariant: every occurrence of every piece is visited, or shown to be of no use.
 * Cost: k + 1 queries, and a few instructions for each occurrence. */
#include "match/window/exact_search.h"

#include "match/window/periodic.h"
#include "match/window/verify.h"

enum {
    FEW_ANCHORS = 200 /* for each word of a long window; more make it worth finding rarer ones */
};

static bool visit_exact_pieces(const kacs_pigeonhole *search, const kacs_exact_pieces *s)
{
    for (const kacs_exact_piece *exact = s->pieces; exact < s->pieces + s->count; exact++) {
        const kacs_recurrence recurrence = kacs_exact_piece_recurrence(s, exact);
        if (kacs_periodic_applies(search, exact, recurrence)
                ? kacs_periodic_visit(search, exact, recurrence.period)
                : kacs_verify_ranks(search, exact->letters.start, exact->ranks, NULL, recurrence))
            return true;
    }
    return false;
}

/* The occurrences of an ordinary piece of a window in which one was found to have `crowd`. At k = 0
 * that one stands for all, since the choice of pieces decides stored values: see seed_rules.h. */
static int64_t crowd_around(const kacs_exact_pieces *s, int64_t crowd)
{
    return s->count > 1 ? kacs_max(crowd, kacs_exact_pieces_copies(s)) : crowd;
}

bool kacs_exact_search_words(const kacs_pigeonhole *search)
{
    kacs_exact_piece pieces[KACS_MAX_ERRORS + 1];
    kacs_exact_pieces s = kacs_exact_search_pieces(search, pieces);
    int64_t crowd = kacs_exact_pieces_of_words(&s, FEW_ANCHORS);
    crowd = crowd > 0 ? crowd_around(&s, crowd) : 0;
    if (crowd > 0 && kacs_exact_pieces_choose_rare(&s, crowd) / s.count > 2 * crowd)
        kacs_exact_pieces_of_words(&s, INT64_MAX);
    return visit_exact_pieces(search, &s);
}

bool kacs_exact_search_rare(const kacs_pigeonhole *search, int64_t crowd, bool *ended)
{
    kacs_exact_piece pieces[KACS_MAX_ERRORS + 1];
    kacs_exact_pieces s = kacs_exact_search_pieces(search, pieces);
    crowd = crowd_around(&s, crowd);
    if (kacs_exact_pieces_choose_rare(&s, crowd) > crowd / 2)
        return false;
    *ended = visit_exact_pieces(search, &s);
    return true;
}
