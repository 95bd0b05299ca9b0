/* The lower bound from the diagonals says how long each start's window will be. Starts with short
 * windows become queries of the bulk search, and the others are only priced.
 *
 * Invariant: the runs are disjoint and in order. Leaving a start out costs only time.
 * Cost: O(1) for each step of the bound. */
#include "match/bulk/bulk.h"

typedef struct selector {
    kacs_finder *finder;
    kacs_selection *selection;
    int64_t dense;
    int64_t cap;
    double chance_cost;
    kacs_span eligible;
    bool ok;
} selector;

/* Expected nanoseconds for one start that has only chance matches, one window at a time. */
static double chance_cost(kacs_finder *finder)
{
    int64_t length = kacs_max(finder->rare_length - 1, finder->pair.errors + 1);
    return finder->planner.costs->searches_per_start * kacs_window_cost(finder, length, 1);
}

static void add_run(selector *s, int64_t start, int64_t end)
{
    kacs_selection *t = s->selection;
    if (t->run_count > 0 && t->runs[t->run_count - 1].end == start)
        t->runs[t->run_count - 1].end = (uint32_t)end;
    else if (KACS_RESERVE(t->runs, t->run_room, t->run_count + 1))
        t->runs[t->run_count++] = (kacs_range){(uint32_t)start, (uint32_t)end};
    else
        s->ok = false;
    t->queries += (size_t)(end - start);
}

/* A bulk search would compare a start in a satellite with every copy, and mostly learn that its
 * match is longer than a k-mer. At k = 0 the selection decides stored values: see seed_rules.h. */
static void add_queries(selector *s, int64_t start, int64_t end)
{
    const kacs_pair *pair = &s->finder->pair;
    start = kacs_max(start, s->eligible.start);
    end = kacs_min(end, s->eligible.end);
    if (start >= end || s->cap == 0)
        return;
    if (!s->finder->index->has_satellite || pair->errors == 0) {
        add_run(s, start, end);
        return;
    }
    for (; start < end; start += s->cap)
        if (!kacs_word_index_in_satellite(s->finder->index, pair->x, start))
            add_run(s, start, kacs_min(start + s->cap, end));
}

/* The starts from `start` to `last`, for which the best known match ends at `end`. */
static void select_step(selector *s, int64_t start, int64_t last, int64_t end)
{
    kacs_selection *t = s->selection;
    if (end == s->finder->pair.segment.end)
        return;
    int64_t dense_from = kacs_clamp(end + 1 - s->dense, start, last + 1);
    int64_t length = end + 1 - kacs_min(dense_from, last);
    if (dense_from <= last) {
        int64_t rare_from = kacs_clamp(end + 1 - s->finder->rare_length, start, last);
        t->short_cost += (double)(last + 1 - rare_from) * s->chance_cost;
        add_queries(s, dense_from, last + 1);
    } else if (length <= s->cap) {
        t->short_cost += kacs_window_cost(s->finder, length, last + 1 - start);
        add_queries(s, last, last + 1);
    } else {
        t->long_cost += kacs_window_cost(s->finder, length, last + 1 - start);
    }
}

bool kacs_select_queries(kacs_finder *finder, kacs_span starts, const kacs_steps *known,
                         int64_t dense, int64_t cap, kacs_selection *selection)
{
    kacs_pair *pair = &finder->pair;
    selector s = {finder, selection, dense, cap, chance_cost(finder), {0, 0}, true};
    size_t next = 0;
    size_t segment = kacs_text_find_segment(pair->x, starts.start);
    for (int64_t at = starts.start; at < starts.end && s.ok;) {
        pair->segment = kacs_text_segment(pair->x, segment++);
        /* PLCP has its exclusion zone only within the start's own segment, but a bulk search knows
         * no segments. So the starts whose exclusion zone crosses an end are not eligible. */
        int64_t margin = kacs_max(pair->exclusion, 0);
        s.eligible = (kacs_span){pair->segment.start + margin, pair->segment.end - margin};
        int64_t stop = kacs_min(pair->segment.end, starts.end);
        for (int64_t end = at; at < stop;) {
            if (!kacs_context_running(finder->progress.context))
                return s.ok;
            for (; next < known->count && known->items[next].start <= at; next++)
                end = known->items[next].end;
            int64_t last =
                (next < known->count ? kacs_min(known->items[next].start, stop) : stop) - 1;
            select_step(&s, at, last, end);
            at = last + 1;
        }
    }
    return s.ok;
}
