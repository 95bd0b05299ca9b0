/* The walks first try without y's trie, which near-identical genomes never need. It is built once a
 * walk gives up, and the walks that are left then start again.
 *
 * Invariant: a result is either complete or untouched.
 * Cost: the walks, a pass over the words and, for most real genomes, the index of y. */
#include "search/collection/row.h"

#include "search/collection/passage_sums.h"

#include <string.h>

typedef struct row_state {
    const kacs_cohort_row *row;
    kacs_walk_query *queries;
    kacs_reach_column column;
    atomic_bool needs_index;
    kacs_walk_tools *workers; /* for each thread; NULL until there is an index */
} row_state;

/* A thread makes its finder when it first needs it. */
static kacs_walk_tools *tools_for(const row_state *s, int thread)
{
    const kacs_cohort *cohort = s->row->cohort;
    const kacs_settings *settings = cohort->settings;
    kacs_finder *finder = &s->workers[thread].finder;
    if (finder->index)
        return &s->workers[thread];
    const kacs_finder_setup setup = {s->row->index, settings->kernel, settings->costs,
                                     cohort->crew->monitor};
    const kacs_chance chance =
        kacs_chance_of(&settings->costs->calibration, setup.index, settings->errors, false);
    kacs_monitor_require(setup.monitor,
                         kacs_finder_init(finder, &setup, &chance, KACS_ROUTE_CHEAPEST));
    finder->pair.band = KACS_NO_BAND;
    s->workers[thread].sums =
        kacs_allocate_zeroed(cohort->catalog->count, sizeof(kacs_passage_sum));
    kacs_monitor_require(setup.monitor, s->workers[thread].sums != NULL);
    s->workers[thread].rules = kacs_seed_rules_of(setup.index, settings->errors, false);
    return &s->workers[thread];
}

static void walk_query(void *context, size_t number, int thread)
{
    row_state *s = context;
    kacs_walk_query *query = &s->queries[number];
    kacs_monitor *monitor = s->row->cohort->crew->monitor;
    if (query->done || s->needs_index)
        return;
    kacs_walk_tools *tools = s->workers ? tools_for(s, thread) : NULL;
    if (!kacs_monitor_running(monitor))
        return;
    query->done = kacs_passages_walk(&s->column, query->x, tools, &query->result);
    if (query->done) {
        kacs_monitor_advance(monitor, s->row->weight * (double)query->x->text->length);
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
    kacs_monitor *monitor = row->cohort->crew->monitor;
    if (!kacs_word_index_build(row->index, row->cohort->ys[row->lane]->text, settings->both_strands,
                               row->threads, monitor))
        return;
    s->column.text = &row->index->text;
    s->needs_index = false;
    s->workers = kacs_allocate_zeroed((size_t)row->threads, sizeof *s->workers);
    if (!kacs_monitor_require(monitor, s->workers != NULL))
        return;
    kacs_parallel_for(monitor, row->threads, count, walk_query, s);
    for (int t = 0; t < row->threads; t++) {
        row->tally->trie_windows += s->workers[t].finder.trie_windows;
        row->tally->scan_windows += s->workers[t].finder.scan_windows;
        kacs_finder_free(&s->workers[t].finder);
        kacs_memo_free(&s->workers[t].memo);
        free(s->workers[t].sums);
    }
    free(s->workers);
}

bool kacs_cohort_row_search(const kacs_cohort_row *row, kacs_walk_query *queries, size_t count)
{
    const kacs_cohort *cohort = row->cohort;
    kacs_monitor *monitor = cohort->crew->monitor;
    row_state s = {row, .queries = queries};
    if (!kacs_monitor_require(monitor, kacs_column_make(&s.column, cohort, row->lane, row->reaches,
                                                        row->column_space)))
        return false;
    if (kacs_parallel_for(monitor, row->threads, count, walk_query, &s) && s.needs_index)
        walk_with_index(&s, count);
    for (size_t q = 0; q < count; q++) {
        row->tally->starts += (uint64_t)queries[q].x->text->length;
        row->tally->shared_starts += (uint64_t)queries[q].x->text->length;
    }
    return kacs_monitor_running(monitor);
}
