/* The walks first try without y's trie, which near-identical genomes never need. It is built once a
 * walk gives up, and the walks that are left then start again.
 *
 * Invariant: a result is either complete or untouched.
 * Cost: the walks, a pass over the words and, for most real genomes, the index of y. */

#include "match/collection/walk.h"

#include <string.h>

typedef struct worker {
    _Alignas(KACS_CACHE_LINE) kacs_walk_tools tools; /* apart from its neighbours' cache lines */
    kacs_passage_sums sums;
} worker;

typedef struct row_state {
    const kacs_cohort_row *row;
    kacs_walk_query *queries;
    kacs_reach_column column;
    atomic_bool needs_index;
    worker *workers; /* for each thread; NULL until there is an index */
} row_state;

/* A thread makes its tools when it first needs them. */
static worker *worker_for(const row_state *s, int thread)
{
    const kacs_cohort *cohort = s->row->cohort;
    const kacs_settings *settings = cohort->settings;
    worker *w = &s->workers[thread];
    if (w->tools.finder.index)
        return w;
    const kacs_finder_setup setup = {s->row->index, settings->kernel, settings->costs,
                                     cohort->workers->context};
    const kacs_chance chance =
        kacs_chance_of(&settings->costs->calibration, setup.index, settings->errors, false);
    kacs_context_require(setup.context,
                         kacs_finder_init(&w->tools.finder, &setup, &chance, KACS_ROUTE_CHEAPEST) &&
                             kacs_passage_sums_init(&w->sums, cohort->catalog));
    w->tools.finder.pair.exclusion = KACS_NO_EXCLUSION;
    w->tools.rules = kacs_seed_rules_of(setup.index, settings->errors, false);
    return w;
}

static void walk_query(void *data, size_t number, int thread)
{
    row_state *s = data;
    kacs_walk_query *query = &s->queries[number];
    kacs_context *context = s->row->cohort->workers->context;
    if (query->done || s->needs_index)
        return;
    worker *w = s->workers ? worker_for(s, thread) : NULL;
    if (!kacs_context_running(context))
        return;
    kacs_walker walker = kacs_walker_of(&s->column, query->x, w ? &w->tools : NULL, query->result);
    query->done = kacs_walk_whole(&walker, w ? &w->sums : NULL);
    if (query->done) {
        query->result = walker.result;
        kacs_context_advance(context, s->row->weight * (double)query->x->text->length);
        return;
    }
    s->needs_index = true;
    if (query->result.classes)
        memset(query->result.classes, 0, sizeof *query->result.classes);
}

static void walk_with_index(row_state *s, size_t count)
{
    const kacs_cohort_row *row = s->row;
    const kacs_settings *settings = row->cohort->settings;
    kacs_context *context = row->cohort->workers->context;
    if (!kacs_word_index_build(row->index, row->cohort->ys[row->lane]->text, settings->both_strands,
                               row->threads, context))
        return;
    s->column.text = &row->index->text;
    s->needs_index = false;
    s->workers = kacs_allocate_zeroed((size_t)row->threads, sizeof *s->workers);
    if (!kacs_context_require(context, s->workers != NULL))
        return;
    kacs_parallel_for(context, row->threads, count, walk_query, s);
    for (worker *w = s->workers; w < s->workers + row->threads; w++) {
        row->tally->trie_windows += w->tools.finder.trie_windows;
        row->tally->scan_windows += w->tools.finder.scan_windows;
        kacs_finder_free(&w->tools.finder);
        kacs_memo_free(&w->tools.memo);
        kacs_passage_sums_free(&w->sums);
    }
    free(s->workers);
}

bool kacs_cohort_row_search(const kacs_cohort_row *row, kacs_walk_query *queries, size_t count)
{
    const kacs_cohort *cohort = row->cohort;
    kacs_context *context = cohort->workers->context;
    row_state s = {row, .queries = queries};
    if (!kacs_context_require(context, kacs_column_make(&s.column, cohort, row->lane, row->reaches,
                                                        row->column_space)))
        return false;
    if (kacs_parallel_for(context, row->threads, count, walk_query, &s) && s.needs_index)
        walk_with_index(&s, count);
    for (size_t q = 0; q < count; q++) {
        row->tally->starts += (uint64_t)queries[q].x->text->length;
        row->tally->shared_starts += (uint64_t)queries[q].x->text->length;
    }
    return kacs_context_running(context);
}
