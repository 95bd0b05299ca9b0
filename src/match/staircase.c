/* Proving the staircase, from left to right.
 *
 * If the window from a later start to one letter past the end of the current match does not occur,
 * no start up to that one can do better, since its match would contain the window. If it does
 * occur, that is a new step.
 *
 * Invariant: every start before `at` has its exact value, and `current` is a true match from `at`.
 * Cost: about one search of a window for each step, not for each position. */
#include "match/staircase.h"

#include "match/sweep.h"

enum {
    MOST_PERIOD = 512,      /* of the tandem repeats whose values are copied */
    COSTLY_WORK = 4096,     /* words compared, after which it pays to look for a period */
    REPORT_EVERY = 20000000 /* expected nanoseconds */
};

/* Under edit distance the last k letters of a match may face nothing in y, and so have no place. */
static int64_t last_start(const kacs_sweep *s, int64_t end)
{
    return end - 1 - (s->finder->pair.edit ? s->finder->pair.errors : 0);
}

/* Takes up a step that has begun, or drops one that is no better. False if it is still to come. */
static bool take_step(kacs_sweep *s, kacs_step step)
{
    if (step.end <= s->current.end)
        return true;
    if (step.start > s->at)
        return false;
    if (s->at <= last_start(s, step.end))
        s->current = kacs_match_of(step);
    return true;
}

/* Brings `current` up to date, and returns the last start before `to` that it is the best for. */
static int64_t take_steps(kacs_sweep *s, int64_t to)
{
    kacs_pair *pair = &s->finder->pair;
    while (s->at >= pair->segment.end)
        pair->segment = kacs_text_segment(pair->x, s->next_segment++);
    if (s->at > s->current.start && s->at > last_start(s, s->current.end))
        s->current = (kacs_match){s->at, s->at, KACS_NOWHERE};
    kacs_steps *found = &s->found;
    while (found->count > 0 && take_step(s, found->items[found->count - 1]))
        found->count--;
    while (s->known < s->known_end && take_step(s, *s->known))
        s->known++;

    int64_t last = kacs_min(to - 1, kacs_max(s->at, last_start(s, s->current.end)));
    if (found->count > 0)
        last = kacs_min(last, (int64_t)found->items[found->count - 1].start - 1);
    if (s->known < s->known_end)
        last = kacs_min(last, (int64_t)s->known->start - 1);
    return last;
}

/* The first start from `at` to `last` that has an answer, which is number *answer; else -1. */
static int64_t next_answer(kacs_sweep *s, int64_t last, size_t *answer)
{
    const kacs_answers *a = s->answers;
    for (; s->run < a->run_count && a->runs[s->run].end <= s->at; s->run++)
        s->run_base += a->runs[s->run].end - a->runs[s->run].start;
    size_t base = s->run_base;
    for (size_t run = s->run; run < a->run_count && a->runs[run].start <= last; run++) {
        kacs_range range = a->runs[run];
        for (int64_t i = kacs_max(s->at, range.start); i < range.end && i <= last; i++) {
            *answer = base + (size_t)(i - range.start);
            if (a->lengths[*answer] < a->cap)
                return i;
        }
        base += range.end - range.start;
    }
    return -1;
}

static kacs_match answer_at(const kacs_sweep *s, size_t answer)
{
    int64_t end = kacs_min(s->at + s->answers->lengths[answer], s->finder->pair.segment.end);
    return (kacs_match){s->at, end, s->answers->places ? s->answers->places[answer] : 0};
}

/* Takes the answers from `at` on for as long as they are exact; false if the first is not. The bulk
 * search missed no match of `sure` letters. So a known match of `sure - 1` is already the longest,
 * since anything longer would have been the answer. */
static bool take_answers(kacs_sweep *s, size_t answer, int64_t to)
{
    const kacs_answers *a = s->answers;
    kacs_match first = answer_at(s, answer);
    if (first.end > s->current.end)
        s->current = first;
    if (s->current.end < kacs_min(s->at + a->sure - 1, s->finder->pair.segment.end))
        return false;
    kacs_sweep_emit(s, s->at);

    /* An answer that cannot overrun its segment is lambda as it stands. If only the sum is wanted,
     * a run of those is added up without a step for each. */
    int64_t end = kacs_min(kacs_min(to, a->runs[s->run].end), s->finder->pair.segment.end - a->cap);
    const uint8_t *lengths = a->lengths + answer + 1;
    int64_t count = 0;
    uint64_t sum = 0;
    for (; count < end - s->at && lengths[count] >= a->sure - 1 && lengths[count] < a->cap; count++)
        sum += lengths[count];
    if (count > 0 && !s->result->keep_steps && !s->result->classes && !s->memo) {
        s->result->sum += sum - lengths[count - 1];
        s->at += count - 1;
        answer += (size_t)count - 1;
        count = 1;
    }
    for (; count > 0; count--) {
        s->current = answer_at(s, ++answer);
        kacs_sweep_emit(s, s->at);
    }
    return true;
}

/* Settles some starts before `to`, or else improves the lower bound for them. */
static void advance(kacs_sweep *s, int64_t to)
{
    int64_t last = take_steps(s, to);
    if (s->current.end == s->finder->pair.segment.end) {
        kacs_sweep_emit(s, last);
        return;
    }
    size_t answer = 0;
    int64_t answered = next_answer(s, last, &answer);
    if (answered == s->at) {
        if (take_answers(s, answer, to))
            return;
        last = s->at;
    } else if (answered >= 0) {
        /* If that start cannot reach past `current`, no earlier one can. */
        if (answered + kacs_max(s->answers->lengths[answer], s->answers->sure - 1) <=
            s->current.end) {
            kacs_sweep_emit(s, answered);
            return;
        }
        last = answered - 1;
    }
    kacs_sweep_search(s, last);
}

/* The end of a tandem repeat at `at` that outlasts the current match; else 0. */
static int64_t find_repeat(const kacs_sweep *s, int64_t *period)
{
    const kacs_pair *pair = &s->finder->pair;
    int64_t room = pair->segment.end - s->at;
    for (*period = 1; *period <= kacs_min(MOST_PERIOD, room); ++*period) {
        int64_t run = kacs_text_lce(pair->x, s->at, pair->x, s->at + *period, room - *period);
        if (run >= MOST_PERIOD)
            return s->at + run > s->current.end + *period ? s->at + *period + run : 0;
    }
    return 0;
}

/* Inside a perfect tandem repeat every start can be a step, and every search is costly. But a value
 * depends only on the letters of its match and the one after, so it recurs with the period. */
static void copy_periods(kacs_sweep *s, int64_t to)
{
    s->finder->pair.work = 0;
    int64_t period = 0;
    int64_t end = s->finder->pair.exclusion == KACS_NO_EXCLUSION ? find_repeat(s, &period) : 0;
    if (end == 0 || s->at + period >= to)
        return;
    kacs_match memo[MOST_PERIOD] = {{0}};
    s->memo = memo;
    s->memo_start = s->at;
    while (s->at < s->memo_start + period && kacs_context_running(s->context))
        advance(s, s->memo_start + period);
    s->memo = NULL;
    for (int64_t phase = 0; s->at < to && kacs_context_running(s->context);) {
        kacs_match match = {s->at, s->at + memo[phase].end - memo[phase].start, memo[phase].place};
        if (match.end >= end)
            break;
        s->current = match;
        kacs_sweep_emit(s, s->at);
        phase = phase + 1 < period ? phase + 1 : 0;
    }
}

kacs_match kacs_staircase_settle(kacs_finder *finder, kacs_span starts, const kacs_steps *known,
                                 const kacs_answers *answers, double weight, kacs_result *result)
{
    static const kacs_step none[1];
    kacs_context *context = finder->progress.context;
    kacs_sweep s = {finder, context, result, .at = starts.start, .answers = answers};
    s.current = (kacs_match){s.at, s.at, KACS_NOWHERE};
    s.known = s.prefetched = known->count ? known->items : none;
    s.known_end = s.known + known->count;
    s.next_segment = kacs_text_find_segment(finder->pair.x, starts.start);
    finder->pair.segment = (kacs_span){0, 0};
    finder->pair.work = 0;
    while (s.at < starts.end && kacs_context_running(context)) {
        int64_t from = s.at;
        double report = finder->spent + REPORT_EVERY;
        while (s.at < starts.end && finder->spent < report && kacs_context_running(context)) {
            advance(&s, starts.end);
            if (finder->pair.work > COSTLY_WORK)
                copy_periods(&s, starts.end);
        }
        kacs_context_require(context, !result->out_of_memory);
        kacs_context_advance(context, weight * (double)(s.at - from));
    }
    kacs_steps_free(&s.found);
    return s.current;
}
