/* Following a homologue under edit distance.
 *
 * From an anchor, a pair of positions, Landau-Vishkin goes left through e errors and right through
 * the other k - e. That gives the longest match through the anchor for every earlier start, as at
 * most k + 1 steps. Now let the match in hand cover a word that is KACS_REACH_ONCE. A longer one
 * would cover that word too, and so touch its diagonal in one of its exact runs. So one anchor in
 * each of those runs settles all the starts up to the word. In a repeat there is no such word, and
 * the trie is searched.
 *
 * Invariant: the steps are true matches, and the first, from `at`, is the longest that is known.
 * Cost: O(k^2) slides for about k mismatches. */
#include "match/collection/walker.h"

#include <string.h>

typedef struct follower {
    kacs_walker *walker;
    kacs_pair pair;
    int64_t word;     /* its letters */
    kacs_steps steps; /* their places are those of their ends, if known */
    int64_t anchored; /* a run that ends by here, on this diagonal, has had its anchor */
    int64_t diagonal;
    int64_t unproven; /* no word from `at` to just before this proves anything */
    bool failed;      /* for lack of memory */
} follower;

static void add_step(follower *f, kacs_match match)
{
    f->failed |= !kacs_steps_insert(&f->steps, match);
}

/* Adds the matches through x[i] and y[j], where y[j] lies in `segment` or just past it. */
static void add_anchor(follower *f, int64_t i, int64_t j, kacs_span segment)
{
    const kacs_walker *w = f->walker;
    const int k = f->pair.errors;
    kacs_lengths left[KACS_JOIN_MAX_EDIT + 1];
    kacs_lengths right[KACS_JOIN_MAX_EDIT + 1];
    kacs_edit_extend_each(&f->pair, i, j, (kacs_lengths){i - w->at, j - segment.start}, true, left);
    kacs_edit_extend_each(&f->pair, i, j, (kacs_lengths){w->segment_end - i, segment.end - j},
                          false, right);
    for (int e = k; e >= 0; e--)
        add_step(f, (kacs_match){i - left[e].x, i + right[k - e].x, j + right[k - e].y});
}

static void anchor_on_diagonal(follower *f, int64_t i)
{
    const kacs_walker *w = f->walker;
    add_anchor(f, i, i + w->diagonal,
               (kacs_span){w->facing.start + w->diagonal, w->facing.end + w->diagonal});
}

/* Anchors each exact run of the word at x[i] on the walker's diagonal. */
static void anchor_word(follower *f, int64_t i)
{
    const kacs_walker *w = f->walker;
    const uint64_t equal =
        ~kacs_text_mismatches(f->pair.x, i, f->pair.y, i + w->diagonal) & kacs_low_bits(f->word);
    const int64_t anchored = w->diagonal == f->diagonal ? f->anchored : 0;
    for (uint64_t starts = equal & ~(equal << 1); starts; starts &= starts - 1)
        if (i + __builtin_ctzll(starts) >= anchored)
            anchor_on_diagonal(f, i + __builtin_ctzll(starts));
    f->diagonal = w->diagonal;
    f->anchored = i + f->word;
}

/* Looks for the diagonal of the word at x[i] up to k away from the one in hand. */
static bool shift_diagonal(follower *f, int64_t i)
{
    kacs_walker *w = f->walker;
    const int64_t middle = i + w->diagonal;
    for (int64_t place = kacs_max(middle - f->pair.errors, 0);
         place <= middle + f->pair.errors && place < f->pair.y->length; place++) {
        kacs_walker_take_diagonal(w, i, place);
        if (kacs_walker_faces_word(w, i))
            return true;
    }
    return false;
}

/* Finds the one diagonal of a word that is KACS_REACH_ONCE. False if the walk cannot go on. */
static bool find_diagonal(follower *f, int64_t i)
{
    kacs_walker *w = f->walker;
    return kacs_walker_guess_diagonal(w, i) ||
           (kacs_walker_may_search(w) &&
            kacs_walker_take_occurrence(w, (kacs_span){i, i + f->word}) && shift_diagonal(f, i));
}

/* Settles the starts up to `last`, for which the steps are the longest matches. */
static void emit_steps(follower *f, int64_t last)
{
    kacs_walker *w = f->walker;
    kacs_steps *steps = &f->steps;
    while (w->at <= last && w->at < w->stop) {
        const int64_t next = steps->count > 1 ? steps->items[1].start : INT64_MAX;
        kacs_walker_emit(w, kacs_min(last, next - 1), steps->items->end);
        if (w->at == next)
            memmove(steps->items, steps->items + 1, --steps->count * sizeof *steps->items);
        steps->items->start = (uint32_t)w->at;
    }
}

/* The last word that is KACS_REACH_ONCE among those from `at` that end by `end`; else -1. Those
 * that stop short of the letter at `end` come first, since y is likely to have them exactly. */
static int64_t proving_word(follower *f, int64_t end)
{
    kacs_walker *w = f->walker;
    const int64_t first = kacs_max(w->at, f->unproven);
    const int64_t last = end - KACS_KMER_BASES >= first ? end - KACS_KMER_BASES : end - f->word;
    for (int64_t i = last; i >= first; i--)
        if (kacs_walker_reach(w, i) == KACS_REACH_ONCE)
            return i;
    f->unproven = kacs_max(last + 1, first);
    return -1;
}

/* Settles the first step, or finds a better one. */
static bool search_step(follower *f, int64_t end)
{
    kacs_walker *w = f->walker;
    const kacs_step step = f->steps.items[0];
    if (kacs_walker_reach(w, end + 1 - f->word) < f->word) {
        emit_steps(f, end - f->word);
        return true;
    }
    if (f->steps.count == 1 && step.place != KACS_NOWHERE) {
        f->steps.items->place = KACS_NOWHERE;
        add_anchor(f, end, step.place, kacs_text_segment_at(f->pair.y, step.place - 1));
        return true;
    }
    if (!kacs_walker_may_search(w))
        return false;
    const int64_t last =
        kacs_min(f->steps.count > 1 ? f->steps.items[1].start - 1 : INT64_MAX, end - f->word);
    if (kacs_walker_take_occurrence(w, (kacs_span){last, end + 1}))
        anchor_on_diagonal(f, last);
    else
        emit_steps(f, last);
    return kacs_context_running(w->y->context);
}

/* Makes the first step cover the word at `at`. False if the walk cannot go on. */
static bool begin(follower *f)
{
    kacs_walker *w = f->walker;
    if (w->end >= w->at + f->word) {
        add_step(f, (kacs_match){w->at, w->end, KACS_NOWHERE});
        return true;
    }
    if (kacs_walker_guess_diagonal(w, w->at)) {
        anchor_word(f, w->at);
        return true;
    }
    if (!kacs_walker_may_search(w) ||
        !kacs_walker_take_occurrence(w, (kacs_span){w->at, w->at + f->word}))
        return false;
    anchor_on_diagonal(f, w->at);
    return true;
}

/* Settles some starts, or finds a better step. False if the walk cannot go on from the steps. */
static bool advance(follower *f)
{
    kacs_walker *w = f->walker;
    const int64_t end = f->steps.items->end;
    if (end == w->segment_end)
        kacs_walker_emit(w, end - 1, end);
    if (w->at >= w->stop || end < w->at + f->word)
        return false;
    const int64_t i = proving_word(f, end);
    if (i < 0)
        return kacs_walker_reach(w, w->at) != KACS_REACH_CROWDED && search_step(f, end);
    if (!find_diagonal(f, i))
        return false;
    anchor_word(f, i);
    emit_steps(f, i);
    return true;
}

void kacs_walk_edits(kacs_walker *w)
{
    int64_t fronts[2 * KACS_JOIN_MAX_EDIT + 3];
    follower f = {
        w, {w->x->text, w->y->text, w->y->errors, true, .fronts = fronts}, .word = w->y->whole};
    for (bool going = begin(&f); going && !f.failed && f.steps.count > 0;)
        going = advance(&f);
    kacs_context_require(w->y->context, !f.failed);
    kacs_steps_free(&f.steps);
}
