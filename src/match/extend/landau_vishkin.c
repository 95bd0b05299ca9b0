/* Extension under edit distance, by Landau and Vishkin's method.
 *
 * A round takes, on each diagonal, the best of a substitution, an insertion and a deletion, and
 * then slides along equal letters.
 *
 * Invariant: after round e, the front holds for each diagonal d the most letters of x that match
 * that many plus d letters of y with at most e edits.
 * Cost: O(k^2) slides, at 64 letters a word. */
#include "match/extend/extend.h"

/* Far enough below zero that no round can lift it to a length. */
static const int64_t UNREACHED = INT32_MIN;

typedef struct front {
    int64_t *reach; /* indexed by diagonal */
    int64_t low;    /* the diagonals in use */
    int64_t high;
    int64_t i;
    int64_t j;
    kacs_lengths room;
    bool leftwards;
} front;

KACS_INLINE int64_t slide(const kacs_pair *pair, const front *f, int64_t from, int64_t diagonal)
{
    int64_t limit = kacs_min(f->room.x, f->room.y - diagonal);
    if (from >= limit)
        return limit;
    if (f->leftwards)
        return from + kacs_text_lce_left(pair->x, f->i - from, pair->y, f->j - from - diagonal,
                                         limit - from);
    return from +
           kacs_text_lce(pair->x, f->i + from, pair->y, f->j + from + diagonal, limit - from);
}

KACS_INLINE front first_round(const kacs_pair *pair, int64_t i, int64_t j, kacs_lengths room,
                              bool leftwards)
{
    front f = {pair->fronts + pair->errors + 1, 0, 0, i, j, room, leftwards};
    f.reach[0] = slide(pair, &f, 0, 0);
    return f;
}

KACS_INLINE void next_round(const kacs_pair *pair, front *f)
{
    if (f->low > -f->room.x)
        f->reach[--f->low] = UNREACHED;
    if (f->high < f->room.y)
        f->reach[++f->high] = UNREACHED;
    f->reach[f->high + 1] = UNREACHED;
    int64_t inserted = UNREACHED;
    for (int64_t d = f->low; d <= f->high; d++) {
        int64_t from = kacs_max(kacs_max(f->reach[d], f->reach[d + 1]) + 1, inserted);
        inserted = f->reach[d];
        f->reach[d] = slide(pair, f, from, d);
    }
}

/* Of the diagonals that reach furthest, the one nearest to the main one. */
static kacs_lengths furthest(const front *f)
{
    int64_t best = 0;
    for (int64_t d = f->low; d <= f->high; d++)
        if (f->reach[d] > f->reach[best] ||
            (f->reach[d] == f->reach[best] && llabs(d) < llabs(best)))
            best = d;
    return (kacs_lengths){f->reach[best], f->reach[best] + best};
}

kacs_lengths kacs_edit_extend(kacs_pair *pair, int64_t i, int64_t j, kacs_lengths room, int errors)
{
    front f = first_round(pair, i, j, room, false);
    for (int e = 0; e < errors && f.reach[0] < room.x; e++)
        next_round(pair, &f);
    kacs_lengths lengths = furthest(&f);
    pair->work += lengths.x / 64;
    return lengths;
}

KACS_INLINE void extend_each(const kacs_pair *pair, front f, kacs_lengths *lengths)
{
    lengths[0] = furthest(&f);
    for (int e = 1; e <= pair->errors; e++) {
        if (lengths[e - 1].x < f.room.x)
            next_round(pair, &f);
        lengths[e] = furthest(&f);
    }
}

void kacs_edit_extend_each(kacs_pair *pair, int64_t i, int64_t j, kacs_lengths room, bool leftwards,
                           kacs_lengths *lengths)
{
    if (leftwards)
        extend_each(pair, first_round(pair, i, j, room, true), lengths);
    else
        extend_each(pair, first_round(pair, i, j, room, false), lengths);
}

/* A start in y, not excluded, of a diagonal that has consumed all its room; else -1. */
static int64_t allowed_start(const kacs_pair *pair, const front *f)
{
    for (int64_t d = f->low; d <= f->high; d++) {
        int64_t place = f->j - f->room.x - d;
        if (f->reach[d] == f->room.x && !kacs_is_excluded(pair, f->i - f->room.x, place))
            return place;
    }
    return -1;
}

bool kacs_edit_cover(kacs_pair *pair, kacs_span window, int64_t i, int64_t j, kacs_match *match)
{
    kacs_span segment = kacs_text_segment_at(pair->y, j);
    /* Each letter of the window that overhangs the segment of y is an error. */
    int64_t overhang = kacs_max((i - window.start) - (j - segment.start), 0) +
                       kacs_max((window.end - i) - (segment.end - j), 0);
    pair->work++;
    if (overhang > pair->errors)
        return false;
    pair->work += (i - window.start) / 64;
    front f = first_round(pair, i, j, (kacs_lengths){i - window.start, j - segment.start}, true);
    int errors = pair->errors;
    int64_t place = allowed_start(pair, &f);
    for (; place < 0 && errors > 0; errors--) {
        next_round(pair, &f);
        place = allowed_start(pair, &f);
    }
    if (place < 0)
        return false;
    kacs_lengths room = {pair->segment.end - i, segment.end - j};
    *match = (kacs_match){window.start, i + kacs_edit_extend(pair, i, j, room, errors).x, place};
    return match->end >= window.end;
}

kacs_lengths kacs_extend(kacs_pair *pair, int64_t i, int64_t j)
{
    kacs_lengths room = {pair->segment.end - i, kacs_text_segment_at(pair->y, j).end - j};
    if (pair->edit)
        return kacs_edit_extend(pair, i, j, room, pair->errors);
    int64_t length = kacs_hamming_extend(pair, i, j, kacs_min(room.x, room.y), pair->errors);
    return (kacs_lengths){length, length};
}
