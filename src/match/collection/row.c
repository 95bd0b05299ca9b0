/* The walks first try without y's trie, which near-identical genomes never need. It is built once a
 * walk gives up, and the x that are left are then walked together, locus by locus. So what a locus
 * needs of y is in the cache. The values of a passage depend only on the letters up to the one
 * after its last match, and so its sum serves each following passage that has those letters.
 *
 * Invariant: a result is either complete or untouched.
 * Cost: the walks, a pass over the words and the passages, and mostly the index of y. */
#include "match/collection/walk.h"

#include <string.h>

enum {
    SLICE = 1 << 13,      /* passages that a thread takes at a time */
    LOOK_AHEAD = 8,       /* passages */
    PREFETCHED_LINES = 3, /* of their runs and of their letters */
    LIKELY_SHARED = 3     /* is one that has so many times its length in common */
};

/* What one thread has found for one x. */
typedef struct account {
    bool wanted;
    uint32_t stop; /* of its last walk, and what the walker then knew */
    uint32_t end;
    uint32_t last;
    uint64_t sum;
    kacs_tails tails;
} account;

typedef struct worker {
    _Alignas(KACS_CACHE_LINE) kacs_walk_tools tools; /* apart from its neighbours' cache lines */
    account *accounts;                               /* by rank */
} worker;

typedef struct row_state {
    const kacs_cohort_row *row;
    kacs_walk_query *queries;
    size_t count;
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
    const kacs_chance chance = kacs_chance_of(&settings->costs->calibration, setup.index,
                                              settings->errors, settings->edit);
    w->accounts = kacs_allocate_zeroed(cohort->passages->x_count, sizeof *w->accounts);
    kacs_context_require(setup.context,
                         kacs_finder_init(&w->tools.finder, &setup, &chance, KACS_ROUTE_CHEAPEST) &&
                             w->accounts);
    for (size_t q = 0; w->accounts && q < s->count; q++)
        w->accounts[s->queries[q].x->rank].wanted = !s->queries[q].done;
    w->tools.finder.pair.exclusion = KACS_NO_EXCLUSION;
    w->tools.rules = kacs_seed_rules_of(setup.index, settings->errors, settings->edit);
    return w;
}

static bool walk_segments(kacs_walker *walker, const kacs_parse *x)
{
    for (size_t s = 0; s < x->text->segments; s++) {
        const kacs_span segment = kacs_text_segment(x->text, s);
        if (!kacs_walk(walker, &(kacs_stretch){x, s ? walker->run : x->runs, segment, segment.end,
                                               .last = -1}))
            return false;
    }
    return true;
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
    kacs_walker walker = {&s->column, w ? &w->tools : NULL, .result = query->result};
    query->done = walk_segments(&walker, query->x);
    if (query->done) {
        query->result = walker.result;
        kacs_context_advance(context, s->row->weight * (double)query->x->text->length);
        return;
    }
    s->needs_index = true;
    if (query->result.classes)
        memset(query->result.classes, 0, sizeof *query->result.classes);
}

/* Leaves the passage's sums in the walker's result. */
static bool walk_passage(kacs_walker *walker, const kacs_parse *x, kacs_passage passage,
                         account *own)
{
    const bool behind = own->stop > 0 && own->stop <= passage.start;
    walker->result.sum = 0;
    walker->result.tails = (kacs_tails){{0}};
    const bool ok =
        kacs_walk(walker, &(kacs_stretch){x,
                                          x->runs + passage.run,
                                          {passage.start, passage.start + passage.length},
                                          passage.segment_end,
                                          behind ? own->end : 0,
                                          behind ? (int64_t)own->last : -1});
    own->stop = (uint32_t)walker->stop;
    own->end = (uint32_t)walker->end;
    own->last = (uint32_t)walker->last;
    return ok;
}

/* A passage that has much in common with the one before it is unlikely to be walked. */
KACS_INLINE void prefetch_passage(const kacs_passages *passages, const kacs_passage *p)
{
    if (p->common >= LIKELY_SHARED * p->length)
        return;
    const kacs_parse *x = passages->xs[p->x];
    const char *runs = (const char *)(x->runs + p->run);
    const char *letters = (const char *)kacs_text_block(x->text, p->start);
    for (size_t line = 0; line < PREFETCHED_LINES; line++) {
        __builtin_prefetch(runs + line * KACS_CACHE_LINE);
        __builtin_prefetch(letters + line * KACS_CACHE_LINE);
    }
}

static void walk_slice(void *data, size_t slice, int thread)
{
    const row_state *s = data;
    const kacs_passages *passages = s->row->cohort->passages;
    kacs_context *context = s->column.context;
    worker *w = worker_for(s, thread);
    if (!kacs_context_running(context))
        return;
    kacs_walker walker = {&s->column, .tools = &w->tools};
    const kacs_passage *end =
        passages->items + kacs_min((int64_t)(slice + 1) * SLICE, (int64_t)passages->count);
    int64_t common = 0; /* with the passage that was last walked */
    int64_t letters = 0;
    for (const kacs_passage *p = passages->items + slice * SLICE; p < end; p++) {
        if (end - p > LOOK_AHEAD)
            prefetch_passage(passages, p + LOOK_AHEAD);
        common = kacs_min(common, p->common);
        account *own = &w->accounts[p->x];
        if (!own->wanted)
            continue;
        if (common <= walker.end - walker.first) {
            if (!walk_passage(&walker, passages->xs[p->x], *p, own))
                return;
            common = INT64_MAX;
        }
        own->sum += walker.result.sum;
        kacs_tails_merge(&own->tails, &walker.result.tails);
        letters += p->length;
    }
    kacs_context_advance(context, s->row->weight * (double)letters);
}

/* A bootstrap needs more of a passage than its sum, so it walks each x on its own. */
static void walk_the_rest(row_state *s)
{
    const kacs_cohort_row *row = s->row;
    kacs_context *context = s->column.context;
    if (s->queries->result.classes) {
        kacs_parallel_for(context, row->threads, s->count, walk_query, s);
        return;
    }
    const int64_t slices = kacs_divide_up((int64_t)row->cohort->passages->count, SLICE);
    if (!kacs_parallel_for(context, row->threads, (size_t)slices, walk_slice, s))
        return;
    for (const worker *w = s->workers; w < s->workers + row->threads; w++) {
        for (kacs_walk_query *q = s->queries; w->accounts && q < s->queries + s->count; q++) {
            q->result.sum += w->accounts[q->x->rank].sum;
            kacs_tails_merge(&q->result.tails, &w->accounts[q->x->rank].tails);
        }
    }
}

static void walk_with_index(row_state *s)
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
    walk_the_rest(s);
    for (worker *w = s->workers; w < s->workers + row->threads; w++) {
        row->tally->trie_windows += w->tools.finder.trie_windows;
        row->tally->scan_windows += w->tools.finder.scan_windows;
        kacs_finder_free(&w->tools.finder);
        kacs_memo_free(&w->tools.memo);
        free(w->accounts);
    }
    free(s->workers);
}

bool kacs_cohort_row_search(const kacs_cohort_row *row, kacs_walk_query *queries, size_t count)
{
    const kacs_cohort *cohort = row->cohort;
    kacs_context *context = cohort->workers->context;
    row_state s = {row, queries, .count = count};
    if (!kacs_context_require(context, kacs_column_make(&s.column, cohort, row->lane, row->reaches,
                                                        row->column_space)))
        return false;
    if (kacs_parallel_for(context, row->threads, count, walk_query, &s) && s.needs_index)
        walk_with_index(&s);
    for (size_t q = 0; q < count; q++) {
        row->tally->starts += (uint64_t)queries[q].x->text->length;
        row->tally->shared_starts += (uint64_t)queries[q].x->text->length;
    }
    return kacs_context_running(context);
}
