/* Of k + 1 disjoint pieces, one occurs exactly in each match. A long window takes whole words for
 * them, unless it lies in a repeat, where exact_pieces.c finds rarer ones.
 *
 * Invariant: every occurrence of every piece is visited, or shown to be of no use.
 * Cost: k + 1 queries, and a few instructions for each occurrence. */

#include "match/window/exact_search.h"

#include "match/extend/extend.h"

/* The anchors of a periodic window that must occur exactly.
 *
 * An exact match of a tandem repeat of x with one of y ends where the first of them does, unless
 * both end together. So a repeat of y has only two places that can be the best: its first, and the
 * one from which it is just as long as that of x.
 *
 * Invariant: a place is passed over only if an earlier one matches at least as far.
 * Cost: two anchors and a word for 64 letters in each repeat of y, however many places it has. */

/* Whether periodic_visit can take a piece that has this recurrence. */
static bool periodic_applies(const kacs_pigeonhole *search, const kacs_exact_piece *piece,
                             kacs_recurrence recurrence)
{
    return search->planner->chance.errors == 0 && search->exclusion == KACS_NO_EXCLUSION &&
           piece->letters.start == search->window->start && recurrence.count > 0 &&
           recurrence.period <= piece->found;
}

/* The first of `ranks` whose place is past `last`. They are in order of their places, and `guess`
 * is usually the answer. */
static int64_t first_past(const uint32_t *places, kacs_span ranks, int64_t last, int64_t guess)
{
    if (guess > ranks.start && guess < ranks.end && places[guess - 1] <= last &&
        places[guess] > last)
        return guess;
    while (ranks.start < ranks.end) {
        const int64_t middle = (ranks.start + ranks.end) / 2;
        if (places[middle] <= last)
            ranks.start = middle + 1;
        else
            ranks.end = middle;
    }
    return ranks.start;
}

/* Visits, in order, each place of the piece that has a longer match than those before it, among
 * others. Returns whether the visitor ended the search. */
static bool periodic_visit(const kacs_pigeonhole *search, const kacs_exact_piece *piece,
                           int64_t period)
{
    const kacs_text *y = &search->index->text;
    const uint32_t *places = search->index->trie.places;
    const int64_t i = piece->letters.start;
    const int64_t own = kacs_periodic_letters(search->x, i, search->x->length, period);
    for (kacs_span ranks = piece->ranks; ranks.start < ranks.end;) {
        const int64_t j = places[ranks.start++];
        const int64_t other = kacs_periodic_letters(y, j, kacs_text_segment_at(y, j).end, period);
        if (!kacs_progress_step(search->progress, 1 + other / 64))
            return true;
        if (other >= kacs_min(own, search->window->end - i) &&
            (search->visit(search->data, i, j) ||
             (other > own && search->visit(search->data, i, j + other - own))))
            return true;
        if (other >= piece->found + period)
            ranks.start = first_past(places, ranks, j + other - piece->found,
                                     ranks.start + (other - piece->found) / period);
    }
    return false;
}

/* ---- The search ---- */

enum {
    FEW_ANCHORS = 200 /* for each word of a long window; more make it worth finding rarer ones */
};

static bool visit_exact_pieces(const kacs_pigeonhole *search, const kacs_exact_pieces *s)
{
    for (const kacs_exact_piece *exact = s->pieces; exact < s->pieces + s->count; exact++) {
        const kacs_recurrence recurrence = kacs_exact_piece_recurrence(s, exact);
        if (periodic_applies(search, exact, recurrence)
                ? periodic_visit(search, exact, recurrence.period)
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
