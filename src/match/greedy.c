/* The greedy lower bound: the better of the diagonals' bound and of kmacs's rule, which extends the
 * longest exact match at each start through k errors. The longest exact matches are the staircase
 * for k = 0, and all the starts of one step share one extension.
 *
 * Invariant: each value is a true match, and depends on the two genomes and the seed rules alone.
 * Cost: the exact search at k = 0, and one extension for each of its steps. */
#include "match/greedy.h"

#include "match/bulk/select.h"
#include "match/diagonal.h"
#include "match/extend/myers.h"
#include "match/longest_exact.h"

/* The staircase for k = 0. Every choice in it depends on the two genomes alone. */
static bool find_longest(kacs_finder *exact, kacs_span starts, double weight, kacs_result *longest)
{
    const int cap = exact->planner.word_letters;
    kacs_seed_rules rules = kacs_seed_rules_of(exact->index, 0, false);
    kacs_steps bound = {0};
    kacs_selection selection = {0};
    bool ok = kacs_diagonals_follow(&rules, &exact->pair, starts, &bound) &&
              kacs_select_queries(exact, starts, &bound, kacs_min(rules.seed_letters, cap), cap,
                                  &selection);
    uint32_t *places = ok ? kacs_allocate(selection.queries, sizeof(uint32_t) + 1) : NULL;
    if (places) {
        uint8_t *lengths = (uint8_t *)(places + selection.queries);
        kacs_longest_exact_find(exact, selection.runs, selection.run_count, lengths, places);
        kacs_answers answers = {selection.runs, selection.run_count, lengths, places, 1, cap};
        kacs_staircase_settle(exact, starts, &bound, &answers, weight, longest);
    }
    ok = places != NULL;
    free(places);
    free(selection.runs);
    kacs_steps_free(&bound);
    return ok;
}

/* An exact match of no letters has no place, and any will do. */
static kacs_match extend_step(const kacs_word_index *index, kacs_pair *pair, kacs_step step)
{
    int64_t place = step.end > step.start ? step.place : index->longest[0].start;
    if (kacs_is_excluded(pair, step.start, place))
        return (kacs_match){step.start, step.start, KACS_NOWHERE};
    int64_t length = pair->edit ? kacs_myers_extend(pair, step.start, place) : -1;
    if (length < 0)
        length = kacs_extend(pair, step.start, place).x;
    return (kacs_match){step.start, step.start + length, place};
}

typedef struct merger {
    kacs_finder *finder;
    kacs_result *result;
    kacs_match best; /* from the first start that is not yet recorded */
} merger;

/* Records `best` for the starts up to `last`. Under edit distance the last k letters of a match may
 * face nothing in y, and so have no place on its diagonal. They match anywhere, and a search of a
 * one-letter window finds them a place that is not excluded. */
static void record(const merger *m, int64_t last)
{
    kacs_pair *pair = &m->finder->pair;
    int64_t placed =
        pair->edit ? kacs_clamp(m->best.end - 1 - pair->errors, m->best.start, last) : last;
    kacs_result_add(m->result, m->best, placed);
    const kacs_span segment = pair->segment;
    for (int64_t i = placed + 1; i <= last; i++) {
        kacs_window window = {{i, i + 1}, 1, i + 1, .best = {i, i, KACS_NOWHERE}};
        pair->segment = kacs_text_segment_at(pair->x, i);
        kacs_window_search(m->finder, &window);
        kacs_result_add(m->result, window.best, i);
    }
    pair->segment = segment;
}

/* Matches come in order of their starts. One that reaches no further than `best` is dropped. */
static void offer(merger *m, kacs_match match)
{
    if (match.end <= m->best.end && match.start < m->best.end)
        return;
    if (match.start > m->best.start)
        record(m, match.start - 1);
    m->best = match;
}

void kacs_greedy_settle(kacs_finder *exact, kacs_finder *finder, kacs_span starts,
                        const kacs_steps *bound, double weight, kacs_result *result)
{
    kacs_context *context = finder->progress.context;
    kacs_result longest = {.keep_steps = true};
    kacs_context_require(context, find_longest(exact, starts, weight, &longest));
    kacs_pair *pair = &finder->pair;
    merger m = {finder, result, {starts.start, starts.start, KACS_NOWHERE}};
    size_t segment = kacs_text_find_segment(pair->x, starts.start);
    pair->segment = (kacs_span){0, 0};
    size_t next = 0;
    for (size_t s = 0; s < longest.steps.count && kacs_context_running(context); s++) {
        kacs_step step = longest.steps.items[s];
        if (s > 0 && step.end == longest.steps.items[s - 1].end && step.end > step.start)
            continue;
        for (; next < bound->count && bound->items[next].start < step.start; next++)
            offer(&m, kacs_match_of(bound->items[next]));
        while (step.start >= pair->segment.end)
            pair->segment = kacs_text_segment(pair->x, segment++);
        offer(&m, extend_step(exact->index, pair, step));
        kacs_progress_step(&finder->progress, kacs_extension_effort(pair));
    }
    for (; next < bound->count && kacs_context_running(context); next++)
        offer(&m, kacs_match_of(bound->items[next]));
    if (kacs_context_running(context))
        record(&m, starts.end - 1);
    kacs_context_require(context, !result->out_of_memory);
    kacs_steps_free(&longest.steps);
}
