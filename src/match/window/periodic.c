/* An exact match of a tandem repeat of x with one of y ends where the first of them does, unless
 * both end together. So a repeat of y has only two places that can be the best: its first, and the
 * one from which it is just as long as that of x.
 *
 * Invariant: a place is passed over only if an earlier one matches at least as far.
 * Cost: two anchors and a word for 64 letters in each repeat of y, however many places it has. */
#include "match/window/periodic.h"

#include "match/extend/extend.h"

bool kacs_periodic_applies(const kacs_pigeonhole *search, const kacs_exact_piece *piece,
                           kacs_recurrence recurrence)
{
    return search->planner->chance.errors == 0 && search->band == KACS_NO_BAND &&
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

bool kacs_periodic_visit(const kacs_pigeonhole *search, const kacs_exact_piece *piece,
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
