/* The queries are cut into chunks, and the chunks are taken in passes. A pass rides its chunks,
 * sends their short windows through the descent or the sorted lookup if that is cheaper, and then
 * proves each chunk's staircase. Chunks and passes depend on the data alone, so threads change
 * nothing. */
#include "search/search.h"

#include "search/bulk/dedup.h"
#include "search/bulk/select.h"
#include "search/bulk/sorted_lookup.h"
#include "search/diagonal.h"
#include "search/greedy.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum {
    LEAST_CHUNK = 4096, /* starts; each chunk begins with one search that a ride would have saved */
    MOST_CHUNKS = 128,  /* of one query; a match that spans many is extended by each */
    LEAST_WAVE = 16,    /* chunks that are ridden at a time */
    LEAST_PASS = 1 << 18, /* queries for the descent, when the index is small */
    QUERY_BYTES = 36,     /* a query of the descent, and its share of the ride's steps */
    SAMPLE_CHUNKS = 64
};

/* A start whose window occurs by chance more often than this goes to the descent. */
static const double DENSE_OCCURRENCES = 0.1;

/* Nanoseconds for each start to ride it and add it up, and to settle it greedily. */
static const double START_COST = 3;
static const double GREEDY_COST = 100;

typedef struct chunk {
    kacs_query *query;
    kacs_span starts;
    kacs_steps bound;
    kacs_selection selection;
    size_t first_answer;
    kacs_result result;
} chunk;

typedef struct worker {
    _Alignas(64) kacs_finder finder; /* apart from its neighbours' cache lines */
    kacs_finder exact;               /* for the greedy method */
} worker;

typedef struct search {
    const kacs_word_index *index;
    const kacs_settings *settings;
    kacs_monitor *monitor;
    kacs_chance chance;
    kacs_seed_rules rules;
    int64_t band;
    int64_t dense;
    int64_t cap; /* 0 without the descent */
    worker *workers;
    chunk *chunks;
    size_t chunk_count;
    int64_t pass_steps;
    int64_t starts_left; /* before the pass in hand */
} search;

static int64_t chunk_size(const kacs_text *x)
{
    return kacs_divide_up(x->length, kacs_clamp(x->length / LEAST_CHUNK, 1, MOST_CHUNKS));
}

int64_t kacs_search_query_bytes(int64_t length)
{
    return (int64_t)sizeof(kacs_query) +
           (int64_t)sizeof(chunk) * kacs_clamp(length / LEAST_CHUNK, 1, MOST_CHUNKS);
}

/* The descent splits the whole index once for each pass, so a pass should have queries to match. */
int64_t kacs_search_pass_bytes(int64_t words)
{
    return QUERY_BYTES * kacs_clamp(2 * words, LEAST_PASS, INT32_MAX / 2);
}

/* Under edit distance each query is held at every shift. */
static int64_t pass_queries(const search *e)
{
    int64_t shifts = e->settings->edit && e->cap ? 2 * e->settings->errors + 1 : 1;
    int64_t bytes = kacs_search_pass_bytes((int64_t)e->index->trie.count);
    if (e->settings->pass_bytes > 0)
        bytes = kacs_min(bytes, e->settings->pass_bytes);
    return kacs_max(bytes / QUERY_BYTES / shifts, 1);
}

static bool make_chunks(search *e, kacs_query *queries, size_t count)
{
    size_t total = 0;
    for (size_t q = 0; q < count; q++)
        total += (size_t)kacs_divide_up(queries[q].x->length, chunk_size(queries[q].x));
    e->chunks = kacs_allocate(total, sizeof *e->chunks);
    for (size_t q = 0; e->chunks && q < count; q++) {
        int64_t length = queries[q].x->length;
        int64_t size = chunk_size(queries[q].x);
        e->starts_left += length;
        for (int64_t start = 0; start < length; start += size)
            e->chunks[e->chunk_count++] =
                (chunk){.query = &queries[q],
                        .starts = {start, kacs_min(start + size, length)},
                        .result.keep_steps = queries[q].result.keep_steps};
    }
    return e->chunks != NULL;
}

static bool search_init(search *e, const kacs_word_index *index, const kacs_settings *settings,
                        kacs_monitor *monitor)
{
    *e = (search){index, settings, monitor, .band = KACS_NO_BAND};
    e->chance = kacs_chance_of(index, settings->errors, settings->edit);
    e->rules = kacs_seed_rules_of(index, &e->chance);
    if (settings->self)
        e->band = settings->edit ? settings->errors : 0;
    e->dense = kacs_chance_length(&e->chance, DENSE_OCCURRENCES);
    if (kacs_bulk_possible(index, &e->chance) && !settings->greedy &&
        settings->route != KACS_ROUTE_TRIE && settings->route != KACS_ROUTE_SCAN)
        e->cap = kacs_bulk_cap(settings->errors, settings->edit);

    e->pass_steps =
        pass_queries(e) * (e->cap && settings->edit ? 2 * settings->errors + 1 : 1) / 2 + 1;

    e->workers = kacs_allocate_zeroed((size_t)settings->threads, sizeof *e->workers);
    kacs_chance exact = kacs_chance_of(index, 0, false);
    bool ok = e->workers != NULL;
    for (int t = 0; ok && t < settings->threads; t++) {
        worker *w = &e->workers[t];
        ok = kacs_finder_init(&w->finder, index, settings->kernel, &e->chance, settings->route) &&
             (!settings->greedy ||
              kacs_finder_init(&w->exact, index, settings->kernel, &exact, KACS_ROUTE_TRIE));
        w->finder.pair.band = w->exact.pair.band = e->band;
    }
    return ok;
}

static void chunk_free(chunk *c)
{
    kacs_steps_free(&c->bound);
    kacs_steps_free(&c->result.steps);
    free(c->selection.runs);
    c->selection.runs = NULL;
}

static void search_free(search *e)
{
    for (int t = 0; e->workers && t < e->settings->threads; t++) {
        kacs_finder_free(&e->workers[t].finder);
        kacs_finder_free(&e->workers[t].exact);
    }
    for (size_t c = 0; c < e->chunk_count; c++)
        chunk_free(&e->chunks[c]);
    free(e->workers);
    free(e->chunks);
}

static worker *worker_for(const search *e, const chunk *c)
{
    worker *w = &e->workers[omp_get_thread_num()];
    w->finder.pair.x = w->exact.pair.x = c->query->x;
    return w;
}

static void bound_chunks(const search *e, chunk *chunks, size_t count)
{
#pragma omp parallel for num_threads(e->settings->threads) schedule(dynamic)
    for (size_t n = 0; n < count; n++) {
        if (!kacs_monitor_running(e->monitor))
            continue;
        chunk c = chunks[n]; /* a copy, off the cache lines of its neighbours */
        kacs_finder *finder = &worker_for(e, &c)->finder;
        bool ok = kacs_diagonals_follow(&e->rules, &finder->pair, c.starts, &c.bound) &&
                  (e->settings->greedy ||
                   kacs_select_queries(finder, c.starts, &c.bound, e->dense, e->cap, &c.selection));
        kacs_monitor_require(e->monitor, ok);
        chunks[n] = c;
    }
}

typedef struct pass {
    chunk *chunks;
    size_t count;
    int64_t starts;
    size_t steps;
    size_t queries;
    double short_cost;
    double long_cost;
} pass;

static void add_to_pass(pass *p, size_t count)
{
    for (; count > 0; count--) {
        chunk *c = &p->chunks[p->count++];
        c->first_answer = p->queries;
        p->starts += c->starts.end - c->starts.start;
        p->steps += c->bound.capacity + c->selection.run_room;
        p->queries += c->selection.queries;
        p->short_cost += c->selection.short_cost;
        p->long_cost += c->selection.long_cost;
    }
}

/* A pass takes an even share of the starts that are left, so that no small one trails. */
static bool is_full(const search *e, const pass *p, int64_t wanted)
{
    /* The ride's steps take memory too, however few queries they leave. */
    double load =
        fmax((double)p->queries / (double)wanted, (double)p->steps / (double)e->pass_steps);
    load = fmax(load, (double)p->starts / (double)(32 * e->pass_steps));
    if (load < 0.5)
        return false;
    double passes = ceil(load * (double)e->starts_left / (double)p->starts);
    return load >= 1 || (double)p->starts * passes >= (double)e->starts_left;
}

static pass gather_pass(const search *e, size_t first)
{
    pass p = {.chunks = e->chunks + first};
    const int64_t wanted = pass_queries(e);
    while (first + p.count < e->chunk_count && !is_full(e, &p, wanted)) {
        size_t wave = 0;
        for (int64_t starts = 0;
             first + p.count + wave < e->chunk_count && (wave < LEAST_WAVE || starts < wanted / 8);
             wave++)
            starts += chunk_size(p.chunks[p.count + wave].query->x);
        bound_chunks(e, p.chunks + p.count, wave);
        add_to_pass(&p, wave);
    }
    return p;
}

/* The plan, with an infinite cost if neither the descent nor the sorted lookup should be used. */
static kacs_block_plan plan_descent(const search *e, size_t queries, double short_cost)
{
    if (queries == 0)
        return (kacs_block_plan){.cost = INFINITY};
    double window_costs[KACS_KMER_LETTERS];
    for (int length = 0; length < KACS_KMER_LETTERS; length++)
        window_costs[length] =
            kacs_window_cost(&e->workers[0].finder, kacs_max(length, e->chance.errors + 1), 1);
    const kacs_block_plan blocks = kacs_block_plan_choose(&e->chance, queries, window_costs);
    const kacs_block_plan halves =
        kacs_lookup_plan_choose(e->index, &e->chance, queries, window_costs);
    if (e->settings->route != KACS_ROUTE_CHEAPEST)
        return e->settings->route == KACS_ROUTE_LOOKUP ? halves : blocks;
    kacs_block_plan plan = halves.cost < blocks.cost ? halves : blocks;
    if (plan.cost >= short_cost)
        plan.cost = INFINITY;
    return plan;
}

static void descend(const search *e, const pass *p, kacs_search_space *space, kacs_descent *descent)
{
    bool with_places = p->chunks->result.keep_steps || e->settings->self;
    uint32_t *answers = kacs_buffer_fit(&space->answers, p->queries, with_places ? 5 : 1);
    if (!kacs_monitor_require(e->monitor,
                              answers && kacs_kmers_fit(&descent->queries, &space->queries,
                                                        p->queries, e->settings->self)))
        return;
    descent->places = with_places ? answers : NULL;
    descent->lengths = (uint8_t *)(answers + (with_places ? p->queries : 0));
#pragma omp parallel for num_threads(e->settings->threads) schedule(dynamic)
    for (size_t n = 0; n < p->count; n++) {
        const chunk *c = &p->chunks[n];
        size_t first = c->first_answer;
        for (size_t r = 0; r < c->selection.run_count; r++) {
            kacs_range run = c->selection.runs[r];
            kacs_kmers kmers =
                kacs_kmers_slice(&descent->queries, first, first + run.end - run.start);
            kacs_kmers_extract(&kmers, e->settings->kernel, c->query->x, run.start);
            first += kmers.count;
        }
    }
    /* Within one genome, duplicates are too few to be worth looking for. */
    kacs_dedup dedup = {0};
    if (p->chunks->query != p->chunks[p->count - 1].query && !e->settings->self) {
        if (!kacs_monitor_require(e->monitor,
                                  kacs_dedup_drop(&dedup, &descent->queries, &space->dedup)))
            return;
        descent->plan = plan_descent(e, descent->queries.count, INFINITY);
    }
    if (descent->plan.head)
        kacs_sorted_lookup_run(descent, e->index);
    else
        kacs_descent_run(descent);
    kacs_dedup_restore(&dedup, descent);
}

static void merge_classes(kacs_classes *whole, const kacs_classes *part)
{
#pragma omp critical(kacs_classes)
    for (int class_number = 0; class_number < KACS_CLASSES; class_number++) {
        whole->sums[class_number] += part->sums[class_number];
        whole->counts[class_number] += part->counts[class_number];
    }
}

static void settle_chunk(const search *e, chunk *c, const kacs_descent *descent, double weight)
{
    worker *w = worker_for(e, c);
    kacs_result result = c->result; /* a copy, off the cache lines of its neighbours */
    kacs_classes classes;
    const kacs_result *whole = &c->query->result;
    result.bins = whole->bins;
    result.classes = whole->classes ? memset(&classes, 0, sizeof classes) : NULL;
    kacs_answers answers = {0};
    if (descent->lengths)
        answers = (kacs_answers){c->selection.runs,
                                 c->selection.run_count,
                                 descent->lengths + c->first_answer,
                                 descent->places ? descent->places + c->first_answer : NULL,
                                 kacs_block_plan_sure(&descent->plan),
                                 (int)e->cap};
    if (e->settings->greedy)
        kacs_greedy_settle(&w->exact, &w->finder, c->starts, &c->bound, e->monitor, weight,
                           &result);
    else
        kacs_staircase_settle(&w->finder, c->starts, &c->bound, &answers, e->monitor, weight,
                              &result);
    if (whole->classes)
        merge_classes(whole->classes, &classes);
    result.classes = NULL;
    c->result = result;
}

static bool deliver(chunk *c)
{
    kacs_result *whole = &c->query->result;
    const kacs_steps *part = &c->result.steps;
    whole->sum += c->result.sum;
    if (part->count == 0)
        return true;
    if (!KACS_RESERVE(whole->steps.items, whole->steps.capacity, whole->steps.count + part->count))
        return false;
    memcpy(whole->steps.items + whole->steps.count, part->items, part->count * sizeof *part->items);
    whole->steps.count += part->count;
    return true;
}

static void settle_pass(const search *e, const pass *p, kacs_search_space *space, kacs_tally *tally)
{
    kacs_descent descent = {.space = &space->descent,
                            .kernel = e->settings->kernel,
                            .y = &e->index->text,
                            .plan = plan_descent(e, p->queries, p->short_cost),
                            .band = e->band,
                            .threads = e->settings->threads,
                            .monitor = e->monitor};
    double weight = 1;
    if (isfinite(descent.plan.cost)) {
        weight = 1 - descent.plan.cost /
                         (descent.plan.cost + p->long_cost + START_COST * (double)p->starts);
        descent.work = (1 - weight) * (double)p->starts;
        descend(e, p, space, &descent);
        *(descent.plan.head ? &tally->lookup_starts : &tally->descent_starts) += p->queries;
    }
#pragma omp parallel for num_threads(e->settings->threads) schedule(dynamic)
    for (size_t n = 0; n < p->count; n++)
        if (kacs_monitor_running(e->monitor))
            settle_chunk(e, &p->chunks[n], &descent, weight);
    tally->starts += (uint64_t)p->starts;
    for (size_t n = 0; n < p->count; n++) {
        tally->diagonal_steps += p->chunks[n].bound.count;
        kacs_monitor_require(e->monitor, deliver(&p->chunks[n]));
        chunk_free(&p->chunks[n]);
    }
}

void kacs_search(const kacs_word_index *index, const kacs_settings *settings, kacs_query *queries,
                 size_t count, kacs_search_space *space, kacs_monitor *monitor, kacs_tally *tally)
{
    search e;
    if (kacs_monitor_require(monitor, search_init(&e, index, settings, monitor) &&
                                          make_chunks(&e, queries, count))) {
        for (size_t first = 0; first < e.chunk_count && kacs_monitor_running(monitor);) {
            pass p = gather_pass(&e, first);
            if (kacs_monitor_running(monitor))
                settle_pass(&e, &p, space, tally);
            first += p.count;
            e.starts_left -= p.starts;
            if (settings->on_done && kacs_monitor_running(monitor))
                settings->on_done(settings->context, first < e.chunk_count
                                                         ? (size_t)(e.chunks[first].query - queries)
                                                         : count);
        }
        for (int t = 0; t < settings->threads; t++) {
            const worker *w = &e.workers[t];
            tally->trie_windows += w->finder.trie_windows + w->exact.trie_windows;
            tally->scan_windows += w->finder.scan_windows;
        }
    }
    search_free(&e);
}

void kacs_search_space_free(kacs_search_space *space)
{
    kacs_descent_space_free(&space->descent);
    kacs_buffer_free(&space->queries);
    kacs_buffer_free(&space->answers);
    kacs_buffer_free(&space->dedup);
}

double kacs_search_estimate(const kacs_word_index *index, const kacs_settings *settings,
                            const kacs_query *queries, size_t count, kacs_monitor *monitor)
{
    double starts = 0;
    for (size_t q = 0; q < count; q++)
        starts += (double)queries[q].x->length;
    if (settings->greedy)
        return starts * GREEDY_COST * 1e-9;

    search e;
    kacs_query sampled[SAMPLE_CHUNKS];
    chunk chunks[SAMPLE_CHUNKS];
    for (size_t n = 0; n < SAMPLE_CHUNKS; n++) {
        sampled[n] = queries[n * count / SAMPLE_CHUNKS];
        int64_t length = sampled[n].x->length;
        /* A multiplier prime to the sample's size spreads each query's chunks along it. */
        int64_t start = length * (int64_t)(n * 37 % SAMPLE_CHUNKS) / SAMPLE_CHUNKS;
        chunks[n] = (chunk){&sampled[n], .starts = {start, kacs_min(start + LEAST_CHUNK, length)}};
    }
    double cost = 0;
    if (kacs_monitor_require(monitor, search_init(&e, index, settings, monitor))) {
        pass p = {.chunks = chunks};
        bound_chunks(&e, chunks, SAMPLE_CHUNKS);
        add_to_pass(&p, SAMPLE_CHUNKS);
        double scale = starts / (double)p.starts;
        double passes = ceil(scale * (double)(p.queries + 1) / (double)pass_queries(&e));
        double short_cost = p.short_cost * scale / passes;
        kacs_block_plan plan =
            plan_descent(&e, (size_t)((double)p.queries * scale / passes), short_cost);
        cost = passes * fmin(plan.cost, short_cost) + p.long_cost * scale + START_COST * starts;
    }
    for (size_t n = 0; n < SAMPLE_CHUNKS; n++)
        chunk_free(&chunks[n]);
    search_free(&e);
    return cost * 1e-9;
}
