/* The greedy lower bound: the better of the diagonals' bound and of kmacs's rule, which extends the
 * longest exact match at each start through k errors. The longest exact matches are the staircase
 * for k = 0, and all the starts of one step share one extension.
 *
 * Invariant: each value is a true match, and depends on the two genomes and the seed rules alone.
 * Cost: the exact search at k = 0, and one extension for each of its steps. */

#include "match/lower_bound.h"

#include "match/bulk/bulk.h"

/* The bulk search of the greedy method.
 *
 * Without errors, the longest match of a word is with its predecessor or its successor in the trie.
 *
 * Invariant: a length below a whole word is exact.
 * Cost: one query for each start. Many are in flight at once, so none waits for memory. */

enum {
    BATCH = 32
};

typedef struct batch {
    int count;
    int64_t starts[BATCH];
    uint64_t words[BATCH];
} batch;

static int64_t nearest_rank(const kacs_yfast *trie, uint64_t word)
{
    int64_t rank = kacs_min((int64_t)kacs_yfast_successor(trie, word), (int64_t)trie->count - 1);
    int64_t before = kacs_max(rank - 1, 0);
    return (trie->words[before] ^ word) < (trie->words[rank] ^ word) ? before : rank;
}

/* Where the neighbour is excluded, or its segment ends within the common prefix, another word may
 * match further. The answer is then a whole word's length, which tells the staircase to search. */
static void answer_batch(kacs_finder *finder, const batch *b, uint8_t *lengths, uint32_t *places)
{
    const kacs_yfast *trie = &finder->index->trie;
    const kacs_text *y = finder->pair.y;
    int64_t ranks[BATCH];
    for (int n = 0; n < b->count; n++)
        kacs_yfast_prefetch_bucket(trie, b->words[n]);
    for (int n = 0; n < b->count; n++) {
        ranks[n] = nearest_rank(trie, b->words[n]);
        __builtin_prefetch(trie->places + ranks[n]);
    }
    for (int n = 0; n < b->count; n++) {
        int64_t place = places[n] = trie->places[ranks[n]];
        int length =
            (trie->word_bits - kacs_bit_width(trie->words[ranks[n]] ^ b->words[n])) / y->planes;
        bool sure = place + length <= kacs_text_segment_at(y, place).end &&
                    llabs(b->starts[n] - place) > finder->pair.exclusion;
        lengths[n] = (uint8_t)(sure ? length : finder->planner.word_letters);
    }
    finder->trie_windows += (uint64_t)b->count;
}

/* The longest exact matches of the starts in `runs`, in the form of kacs_answers. */
static void longest_exact_find(kacs_finder *finder, const kacs_range *runs, size_t run_count,
                               uint8_t *lengths, uint32_t *places)
{
    batch b = {0};
    for (const kacs_range *run = runs; run < runs + run_count; run++) {
        for (int64_t i = run->start; i < run->end; i++) {
            b.starts[b.count] = i;
            b.words[b.count] = kacs_text_word(finder->pair.x, i);
            kacs_yfast_prefetch_top(&finder->index->trie, b.words[b.count]);
            if (++b.count < BATCH)
                continue;
            answer_batch(finder, &b, lengths, places);
            lengths += BATCH;
            places += BATCH;
            b.count = 0;
        }
    }
    answer_batch(finder, &b, lengths, places);
}

/* ---- The greedy method ---- */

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
        longest_exact_find(exact, selection.runs, selection.run_count, lengths, places);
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
