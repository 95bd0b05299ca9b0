/* A reach below 31 is lambda itself. Where a word matches whole, the walk follows a diagonal, on
 * which every k + 2 consecutive mismatches enclose a match. Such a match is the longest from a
 * start if, from there on, it covers a word that matches y only once: a longer one would cover that
 * word too, and so lie on the same diagonal. Only in repeats is there no such word, and the trie is
 * searched.
 *
 * Invariant: every start before `at` has its exact value in the result.
 * Cost: a byte for each short start, a word for 64 other bases, and O(1) for each mismatch. */
#include "match/collection/walk.h"

#include "match/lower_bound.h"

#include <string.h>

enum {
    WORD = KACS_KMER_BASES,
    SEED_WORDS = 64 /* that are tried for one that y has exactly, before the trie is asked */
};

kacs_walker kacs_walker_of(const kacs_reach_column *y, const kacs_parse *x, kacs_walk_tools *tools,
                           kacs_result result)
{
    if (tools)
        tools->finder.pair.x = x->text;
    return (kacs_walker){y, x, tools, result, .last = -1, .run = x->runs};
}

/* Lookups are close to each other, and mostly go forward. */
KACS_INLINE size_t number_at(kacs_walker *w, int64_t i)
{
    const kacs_run *run = w->run;
    while (run->start > i)
        run--;
    while (run[1].start <= i)
        run++;
    w->run = run;
    return run->number + (size_t)(i - run->start);
}

KACS_INLINE int reach_at(kacs_walker *w, int64_t i)
{
    return w->y->reaches[number_at(w, i)];
}

static bool is_lambda(unsigned reach)
{
    return reach - 1 < WORD - 1;
}

/* Settles the starts up to `last` by a match that ends at `end`. Those past the stop wait. */
KACS_INLINE void emit(kacs_walker *w, int64_t last, int64_t end)
{
    w->last = last;
    w->end = end;
    last = kacs_min(last, w->stop - 1);
    kacs_result_add(&w->result, (kacs_match){w->at, end, KACS_NOWHERE}, last);
    w->at = last + 1;
}

/* Adds up reaches for as long as they are lambda, eight at a time, and returns their number. */
static int64_t add_reaches(const uint8_t *reaches, int64_t most, uint64_t *sum)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    int64_t count = 0;
    for (; count + 8 <= most; count += 8) {
        uint64_t eight = 0;
        memcpy(&eight, reaches + count, sizeof eight);
        /* Taking 1 from a 0, or adding 1 to anything past 30, sets one of a byte's top three bits.
         */
        if (((eight - ones) | (eight + ones)) & 0xe0 * ones)
            break;
        *sum += eight * ones >> 56;
    }
    for (; count < most && is_lambda(reaches[count]); count++)
        *sum += reaches[count];
    return count;
}

/* Settles the starts whose reaches are lambda, up to the end of their run. */
static void take_reaches(kacs_walker *w)
{
    const uint8_t *reaches = w->y->reaches + number_at(w, w->at);
    const int64_t most = kacs_min(w->run[1].start, w->stop) - w->at;
    int64_t count = 0;
    if (w->result.classes) {
        for (; count < most && is_lambda(reaches[count]); count++)
            emit(w, w->at, w->at + reaches[count]);
    } else {
        count = add_reaches(reaches, most, &w->result.sum);
        w->at += count;
    }
    w->end = w->at - 1 + reaches[count - 1];
    w->last = w->end == w->segment.end ? w->end - 1 : w->at - 1;
}

/* Takes up the diagonal on which x[i] faces this place. */
static void take_diagonal(kacs_walker *w, int64_t i, int64_t place)
{
    const kacs_span segment = kacs_text_segment_at(w->y->text, place);
    w->diagonal = place - i;
    w->facing = (kacs_span){segment.start - w->diagonal, segment.end - w->diagonal};
}

static bool diagonal_has_word(const kacs_walker *w)
{
    return w->at >= w->facing.start && w->at + WORD <= w->facing.end &&
           kacs_popcount(kacs_text_mismatches(w->x->text, w->at, w->y->text, w->at + w->diagonal) &
                         kacs_low_bits(WORD)) <= w->y->errors;
}

static bool may_search(kacs_walker *w)
{
    w->given_up = !w->tools;
    if (w->tools)
        w->tools->finder.pair.segment = w->segment;
    return !w->given_up;
}

/* Takes up the diagonal of an occurrence of a window, if there is one. The best occurrence saves
 * moving from copy to copy of a repeat, but a window that has doubled has better pieces. */
static bool take_occurrence(kacs_walker *w, kacs_span window)
{
    const int64_t place =
        kacs_memo_find(&w->tools->memo, &w->tools->finder, window, 2 * window.end - window.start);
    if (place != KACS_NOWHERE)
        take_diagonal(w, window.start, place);
    return place != KACS_NOWHERE;
}

/* Finds a diagonal on which the word at `at` matches, given that there is one. */
static bool find_diagonal(kacs_walker *w)
{
    if (diagonal_has_word(w))
        return true;
    const int64_t end = kacs_min(w->at + SEED_WORDS, w->segment.end - WORD + 1);
    for (int64_t i = w->at; i < end && reach_at(w, i) >= WORD; i++) {
        const uint32_t place = w->y->places[number_at(w, i)];
        if (place == KACS_NOWHERE)
            continue;
        take_diagonal(w, i, place);
        if (diagonal_has_word(w))
            return true;
        break;
    }
    return may_search(w) && take_occurrence(w, (kacs_span){w->at, w->at + WORD});
}

/* The last start that nothing can take past `end`, where the diagonal's match ends: that of a word
 * which the match covers and which matches only once, or that before the word which just outgrows
 * the match and matches nowhere. Less than `from` if there is none from there on. */
static int64_t proven_by_reaches(kacs_walker *w, int64_t from, int64_t end)
{
    int64_t i = end - WORD;
    if (reach_at(w, i) == KACS_REACH_ONCE || reach_at(w, i + 1) < WORD)
        return i;
    for (i--; i >= from && reach_at(w, i) != KACS_REACH_ONCE;)
        i--;
    return i;
}

/* The mismatches of a diagonal, in order, and then its end for ever. */
typedef struct mismatches {
    int64_t base;  /* a multiple of 64 */
    uint64_t rest; /* of the 64 letters from the base */
    int64_t end;
    const uint64_t *x; /* the blocks at the base */
    const uint64_t *y;
    unsigned shift; /* of the base within y's block */
} mismatches;

KACS_INLINE uint64_t block_mismatches(const mismatches *m)
{
    return (m->x[0] ^ kacs_funnel(m->y[0], m->y[KACS_DNA_PLANES], m->shift)) |
           (m->x[1] ^ kacs_funnel(m->y[1], m->y[KACS_DNA_PLANES + 1], m->shift));
}

KACS_INLINE mismatches mismatches_of(const kacs_walker *w)
{
    const int64_t base = w->at & ~INT64_C(63);
    mismatches m = {base, .end = kacs_min(w->segment.end, w->facing.end),
                    .x = kacs_text_block(w->x->text, base),
                    .y = kacs_text_block(w->y->text, base + w->diagonal),
                    .shift = (unsigned)w->diagonal & 63};
    m.rest = block_mismatches(&m) & ~kacs_low_bits(w->at - base);
    return m;
}

KACS_INLINE int64_t next_mismatch(mismatches *m)
{
    while (!m->rest) {
        if (m->base + 64 >= m->end)
            return m->end;
        m->base += 64;
        m->x += KACS_DNA_PLANES;
        m->y += KACS_DNA_PLANES;
        m->rest = block_mismatches(m);
    }
    const int64_t position = m->base + __builtin_ctzll(m->rest);
    m->rest &= m->rest - 1;
    return kacs_min(position, m->end);
}

/* The first start, from `at` on, whose match on the diagonal reaches `end`. */
static int64_t first_start(const kacs_walker *w, int64_t end)
{
    const int64_t least = kacs_max(w->at, w->facing.start);
    int64_t i = end + 1;
    for (int e = 0; e <= w->y->errors && i > least; e++) {
        i--;
        i -= kacs_text_lce_left(w->x->text, i, w->y->text, i + w->diagonal, i - least);
    }
    return i;
}

/* Asks the trie whether a start up to `last` gets past `end`, where the diagonal's match ends. The
 * walk moves to the diagonal of the first that does, and the starts before it are settled. Returns
 * whether there was none. */
static bool search_step(kacs_walker *w, int64_t last, int64_t end)
{
    if (!may_search(w) || reach_at(w, w->at) == KACS_REACH_CROWDED)
        return false;
    int64_t settled = last;
    while (settled >= w->at && take_occurrence(w, (kacs_span){settled, end + 1}))
        settled = first_start(w, end + 1) - 1;
    if (settled >= w->at)
        emit(w, settled, end);
    return settled == last;
}

/* Settles starts for as long as their words match on the diagonal, as the first does. */
static void follow(kacs_walker *w)
{
    const int k = w->y->errors;
    mismatches m = mismatches_of(w);
    int64_t ring[KACS_COLOR_MAX_ERRORS + 1]; /* the next k + 1 mismatches */
    int64_t end = w->at - 1;
    for (int e = 0; e < k; e++)
        ring[e] = end = next_mismatch(&m);
    int64_t proven = -1;
    int oldest = k;
    do {
        const int64_t exact_from = end + 1;
        ring[oldest] = end = next_mismatch(&m);
        oldest = oldest < k ? oldest + 1 : 0;
        if (end == w->segment.end) {
            emit(w, end - 1, end);
            return;
        }
        const int64_t last = kacs_min(ring[oldest], end - WORD);
        if (last < w->at)
            return;
        /* A word that y has too is looked up by its place, in less memory and in order. */
        const bool lone =
            (end - WORD >= exact_from) & kacs_column_is_lone(w->y, end - WORD + w->diagonal);
        proven = lone ? end - WORD : proven;
        if (proven < last)
            proven = proven_by_reaches(w, last, end);
        if (proven >= last)
            emit(w, last, end);
        else if (!search_step(w, last, end))
            return;
    } while (w->at > ring[oldest] && w->at < w->stop);
}

/* Settles a start whose match is shorter than the join looked for, mostly by one base. */
static void search_short(kacs_walker *w)
{
    int64_t end = kacs_min(w->at + w->y->least_reach - 1, w->segment.end);
    while (end > w->at && kacs_memo_find(&w->tools->memo, &w->tools->finder,
                                         (kacs_span){w->at, end}, end) == KACS_NOWHERE)
        end--;
    emit(w, end == w->segment.end ? end - 1 : w->at, end);
}

/* Settles the starts in a large repeat as if there had been no join. */
static void search_crowd(kacs_walker *w)
{
    kacs_finder *finder = &w->tools->finder;
    kacs_span starts = {w->at, w->at + 1};
    while (starts.end < w->stop && reach_at(w, starts.end) == KACS_REACH_CROWDED)
        starts.end++;
    kacs_steps known = {0};
    if (kacs_context_require(
            finder->progress.context,
            kacs_diagonals_follow(&w->tools->rules, &finder->pair, starts, &known)))
        w->end =
            kacs_staircase_settle(finder, starts, &known, &(kacs_answers){0}, 0, &w->result).end;
    kacs_steps_free(&known);
    w->at = starts.end;
    w->last = w->at - 1;
}

static void advance(kacs_walker *w)
{
    const int reach = reach_at(w, w->at);
    switch (reach) {
    case KACS_REACH_ONCE:
    case KACS_REACH_OFTEN:
        if (find_diagonal(w))
            follow(w);
        break;
    case KACS_REACH_SHORT:
        if (may_search(w))
            search_short(w);
        break;
    case KACS_REACH_CROWDED:
        if (may_search(w))
            search_crowd(w);
        break;
    default:
        take_reaches(w);
    }
}

bool kacs_walk(kacs_walker *walker, int64_t stop)
{
    if (walker->at >= walker->segment.end)
        walker->segment = kacs_text_segment_at(walker->x->text, walker->at);
    walker->stop = stop;
    while (walker->at < stop) {
        if (walker->at <= walker->last)
            emit(walker, walker->last, walker->end);
        else
            advance(walker);
        if (walker->given_up ||
            (walker->tools && !kacs_context_running(walker->tools->finder.progress.context)))
            return false;
    }
    return true;
}
