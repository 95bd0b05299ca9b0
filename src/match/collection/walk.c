/* A reach that is not whole is lambda itself. Where a word matches whole, the walk follows its
 * homologue, each model in its own way, and proves the steps by words that match y only once. Only
 * in repeats is there no such word, and the trie is searched.
 *
 * Invariant: every start before `at` has its exact value in the result.
 * Cost: a byte for each short start, a word for 64 other bases, and a little for each mismatch. */
#include "match/collection/walker.h"

#include "match/lower_bound.h"

#include <endian.h>
#include <string.h>

enum {
    WORD = KACS_KMER_BASES,
    SEED_WORDS =
        64 /* among which some are tried for one that y has exactly, before the trie is asked */
};

static bool is_lambda(unsigned reach)
{
    return reach - 1 < WORD - 1;
}

/* Adds up reaches for as long as they are lambda, eight at a time, and returns their number. */
static int64_t add_reaches(const uint8_t *reaches, int64_t most, uint64_t *sum)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    for (int64_t count = 0;; count += 8) {
        uint64_t eight = 0;
        memcpy(&eight, reaches + count, sizeof eight);
        eight = le64toh(eight) & kacs_low_bits(8 * (most - count));
        /* Taking 1 from a 0, or adding 1 to anything past 30, sets a byte's top three bits. */
        const uint64_t others = ((eight - ones) | (eight + ones)) & 0xe0 * ones;
        const int bits = others ? __builtin_ctzll(others) & ~7 : 64;
        *sum += (eight & kacs_low_bits(bits)) * ones >> 56;
        if (others)
            return count + bits / 8;
    }
}

/* Settles the starts whose reaches are lambda, up to the end of their run. */
static void take_reaches(kacs_walker *w)
{
    const uint8_t *reaches = w->y->reaches + kacs_walker_number(w, w->at);
    const int64_t most = kacs_min(w->run[1].start, w->stop) - w->at;
    int64_t count = 0;
    if (w->result.classes) {
        for (; count < most && is_lambda(reaches[count]); count++)
            kacs_walker_emit(w, w->at, w->at + reaches[count]);
    } else {
        count = add_reaches(reaches, most, &w->result.sum);
        w->at += count;
    }
    w->end = w->at - 1 + reaches[count - 1];
    w->last = w->end == w->segment_end ? w->end - 1 : w->at - 1;
}

void kacs_walker_take_diagonal(kacs_walker *w, int64_t i, int64_t place)
{
    const kacs_span segment = kacs_text_segment_at(w->y->text, place);
    w->diagonal = place - i;
    w->facing = (kacs_span){segment.start - w->diagonal, segment.end - w->diagonal};
}

bool kacs_walker_faces_word(const kacs_walker *w, int64_t i)
{
    return i >= w->facing.start && i + w->y->whole <= w->facing.end &&
           kacs_popcount(kacs_text_mismatches(w->x->text, i, w->y->text, i + w->diagonal) &
                         kacs_low_bits(w->y->whole)) <= w->y->errors;
}

bool kacs_walker_guess_diagonal(kacs_walker *w, int64_t i)
{
    if (kacs_walker_faces_word(w, i))
        return true;
    const int64_t end = kacs_min(i + SEED_WORDS, w->segment_end - WORD + 1);
    for (int64_t seed = i; seed < end && kacs_walker_reach(w, seed) >= KACS_REACH_ONCE;
         seed += 1 + (seed - i) / 4) {
        const uint32_t place = w->y->places[kacs_walker_number(w, seed)];
        if (place != KACS_NOWHERE) {
            kacs_walker_take_diagonal(w, seed, place);
            return kacs_walker_faces_word(w, i);
        }
    }
    return false;
}

static kacs_finder *finder_of(const kacs_walker *w)
{
    kacs_finder *finder = &w->tools->finder;
    finder->pair.x = w->x->text;
    finder->pair.segment = (kacs_span){w->first, w->segment_end};
    return finder;
}

/* The best occurrence saves moving from copy to copy of a repeat, but a window that has doubled has
 * better pieces. */
bool kacs_walker_take_occurrence(kacs_walker *w, kacs_span window)
{
    const int64_t place =
        kacs_memo_find(&w->tools->memo, finder_of(w), window, 2 * window.end - window.start);
    if (place != KACS_NOWHERE)
        kacs_walker_take_diagonal(w, window.start, place);
    return place != KACS_NOWHERE;
}

/* Settles a start whose match is shorter than the join looked for, mostly by one base. The match of
 * the start before is a lower bound. */
static void search_short(kacs_walker *w)
{
    int64_t end = kacs_min(w->at + w->y->least_reach - 1, w->segment_end);
    while (end > kacs_max(w->at, w->end) &&
           kacs_memo_find(&w->tools->memo, finder_of(w), (kacs_span){w->at, end}, end) ==
               KACS_NOWHERE)
        end--;
    kacs_walker_emit(w, end == w->segment_end ? end - 1 : w->at, end);
}

/* Settles the starts in a large repeat as if there had been no join. */
static void search_crowd(kacs_walker *w)
{
    kacs_finder *finder = finder_of(w);
    kacs_span starts = {w->at, w->at + 1};
    while (starts.end < w->stop && kacs_walker_reach(w, starts.end) == KACS_REACH_CROWDED)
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
    const int reach = kacs_walker_reach(w, w->at);
    switch (reach) {
    case KACS_REACH_ONCE:
    case KACS_REACH_OFTEN:
        (w->y->edit ? kacs_walk_edits : kacs_walk_mismatches)(w);
        break;
    case KACS_REACH_SHORT:
        if (kacs_walker_may_search(w))
            search_short(w);
        break;
    case KACS_REACH_CROWDED:
        if (kacs_walker_may_search(w))
            search_crowd(w);
        break;
    default:
        take_reaches(w);
    }
}

/* The stretch is mostly another genome's version of the last, if it begins with the same word, or
 * else what follows that. So the diagonal is carried over. */
static void move_to(kacs_walker *w, const kacs_stretch *stretch)
{
    const int64_t start = stretch->starts.start;
    const size_t first_word = kacs_run_number(kacs_run_at(stretch->run, start), start);
    const int64_t shift = start - (first_word == w->first_word ? w->first : w->stop);
    w->first_word = first_word;
    w->diagonal -= shift;
    w->facing = (kacs_span){w->facing.start + shift, w->facing.end + shift};
    w->x = stretch->x;
    w->run = stretch->run;
    w->first = w->at = start;
    w->stop = stretch->starts.end;
    w->segment_end = stretch->segment_end;
    w->end = stretch->end;
    w->last = stretch->last;
}

bool kacs_walk(kacs_walker *walker, const kacs_stretch *stretch)
{
    move_to(walker, stretch);
    while (walker->at < walker->stop) {
        if (walker->at <= walker->last)
            kacs_walker_emit(walker, walker->last, walker->end);
        else
            advance(walker);
        if (walker->given_up || !kacs_context_running(walker->y->context))
            return false;
    }
    return true;
}
