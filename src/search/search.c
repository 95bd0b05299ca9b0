/* The order of the search. The queries are cut into chunks, and the chunks are taken in passes of
 * as many as memory holds. A pass
 *
 *   1. follows the diagonals of its chunks, for a lower bound on lambda;
 *   2. sends their short windows through one bulk search, if that is cheaper than one by one;
 *   3. proves each chunk's staircase.
 *
 * Invariant: chunks and passes depend on the data alone, so threads change nothing.
 * Cost: that of the three steps. A bulk search reads all of y, so passes should be few. */
#include "search/search.h"

#include "core/parallel.h"
#include "search/bulk/bulk.h"
#include "search/bulk/dedup.h"
#include "search/bulk/select.h"
#include "search/diagonal.h"
#include "search/greedy.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

enum {
    LEAST_WAVE = 16,      /* chunks whose diagonals are followed at a time */
    LEAST_PASS = 1 << 18, /* k-mers for the bulk search, when the index is small */
    KMER_BYTES = 36,      /* a k-mer in the bulk search, and its share of the bound's steps */
    STARTS_PER_STEP = 32, /* a pass has at most this many starts for each step that it may hold */
    SAMPLE_CHUNKS = 64
};

typedef struct chunk {
    kacs_query *query;
    kacs_span starts;
    kacs_steps bound; /* from the diagonals */
    kacs_selection selection;
    size_t first_answer; /* among those of its pass */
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
    kacs_seed_rules rules;
    int64_t band;
    int64_t dense; /* see kacs_select_queries */
    int64_t cap;   /* 0 without a bulk search */
    worker *workers;
    chunk *chunks;
    size_t chunk_count;
    int64_t pass_steps;  /* of the bounds, that a pass may hold */
    int64_t starts_left; /* before the pass in hand */
} search;

static int64_t chunk_size(const kacs_text *x)
{
    return kacs_divide_up(x->length, kacs_clamp(x->length / KACS_LEAST_CHUNK, 1, KACS_MOST_CHUNKS));
}

int64_t kacs_search_query_bytes(int64_t length)
{
    return (int64_t)sizeof(kacs_query) +
           (int64_t)sizeof(chunk) * kacs_clamp(length / KACS_LEAST_CHUNK, 1, KACS_MOST_CHUNKS);
}

/* A bulk search reads the whole index once for each pass, so a pass should have queries to match.
 */
int64_t kacs_search_pass_bytes(int64_t words)
{
    return KMER_BYTES * kacs_clamp(2 * words, LEAST_PASS, INT32_MAX / 2);
}

/* Under edit distance each query is held at every shift. */
static int64_t pass_queries(const search *s)
{
    int64_t shifts = s->settings->edit && s->cap ? 2 * s->settings->errors + 1 : 1;
    int64_t bytes = kacs_search_pass_bytes((int64_t)s->index->trie.count);
    if (s->settings->pass_bytes > 0)
        bytes = kacs_min(bytes, s->settings->pass_bytes);
    return kacs_max(bytes / KMER_BYTES / shifts, 1);
}

static bool make_chunks(search *s, kacs_query *queries, size_t count)
{
    size_t total = 0;
    for (size_t q = 0; q < count; q++)
        total += (size_t)kacs_divide_up(queries[q].x->length, chunk_size(queries[q].x));
    s->chunks = kacs_allocate(total, sizeof *s->chunks);
    for (size_t q = 0; s->chunks && q < count; q++) {
        int64_t length = queries[q].x->length;
        int64_t size = chunk_size(queries[q].x);
        s->starts_left += length;
        for (int64_t start = 0; start < length; start += size)
            s->chunks[s->chunk_count++] =
                (chunk){.query = &queries[q],
                        .starts = {start, kacs_min(start + size, length)},
                        .result.keep_steps = queries[q].result.keep_steps};
    }
    return s->chunks != NULL;
}

static bool search_init(search *s, const kacs_word_index *index, const kacs_settings *settings,
                        kacs_monitor *monitor)
{
    *s = (search){index, settings, monitor, .band = KACS_NO_BAND};
    const kacs_costs *costs = settings->costs;
    const kacs_chance chance =
        kacs_chance_of(&costs->calibration, index, settings->errors, settings->edit);
    s->rules = kacs_seed_rules_of(index, settings->errors, settings->edit);
    if (settings->self)
        s->band = settings->edit ? settings->errors : 0;
    s->dense = kacs_chance_length(&chance, costs->dense_occurrences);
    if (kacs_bulk_possible(index, settings->errors, settings->edit) && !settings->greedy &&
        settings->route != KACS_ROUTE_TRIE && settings->route != KACS_ROUTE_SCAN)
        s->cap = kacs_bulk_cap(settings->errors, settings->edit);

    s->pass_steps =
        pass_queries(s) * (s->cap && settings->edit ? 2 * settings->errors + 1 : 1) / 2 + 1;

    s->workers = kacs_allocate_zeroed((size_t)settings->threads, sizeof *s->workers);
    const kacs_finder_setup setup = {index, settings->kernel, costs, monitor};
    bool ok = s->workers != NULL;
    for (int t = 0; ok && t < settings->threads; t++) {
        worker *w = &s->workers[t];
        ok = kacs_finder_init(&w->finder, &setup, &chance, settings->route) &&
             (!settings->greedy || kacs_finder_init_exact(&w->exact, &setup));
        w->finder.pair.band = w->exact.pair.band = s->band;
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

static void search_free(search *s)
{
    for (int t = 0; s->workers && t < s->settings->threads; t++) {
        kacs_finder_free(&s->workers[t].finder);
        kacs_finder_free(&s->workers[t].exact);
    }
    for (size_t c = 0; c < s->chunk_count; c++)
        chunk_free(&s->chunks[c]);
    free(s->workers);
    free(s->chunks);
}

static worker *worker_for(const search *s, int number, const chunk *c)
{
    worker *w = &s->workers[number];
    w->finder.pair.x = w->exact.pair.x = c->query->x;
    return w;
}

typedef struct pass {
    const search *search;
    chunk *chunks;
    size_t count;
    int64_t starts;
    size_t steps;
    size_t queries; /* these three are the sums of the chunks' selections */
    double short_cost;
    double long_cost;
} pass;

/* `number` counts from the end of the pass. */
static void bound_chunk(void *context, size_t number, int thread)
{
    const pass *p = context;
    const search *s = p->search;
    chunk c = p->chunks[p->count + number]; /* a copy, off the cache lines of its neighbours */
    kacs_finder *finder = &worker_for(s, thread, &c)->finder;
    bool ok = kacs_diagonals_follow(&s->rules, &finder->pair, c.starts, &c.bound) &&
              (s->settings->greedy ||
               kacs_select_queries(finder, c.starts, &c.bound, s->dense, s->cap, &c.selection));
    kacs_monitor_require(s->monitor, ok);
    kacs_pacer_step(&finder->pacer, c.starts.end - c.starts.start);
    p->chunks[p->count + number] = c;
}

/* Step 1, for the next `count` chunks. */
static void add_to_pass(pass *p, size_t count)
{
    kacs_parallel_for(p->search->monitor, p->search->settings->threads, count, bound_chunk, p);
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
static bool is_full(const search *s, const pass *p, int64_t wanted)
{
    /* The bounds take memory too, however few queries they leave. */
    double load =
        fmax((double)p->queries / (double)wanted, (double)p->steps / (double)s->pass_steps);
    load = fmax(load, (double)p->starts / (double)(STARTS_PER_STEP * s->pass_steps));
    if (load < 0.5)
        return false;
    double passes = ceil(load * (double)s->starts_left / (double)p->starts);
    return load >= 1 || (double)p->starts * passes >= (double)s->starts_left;
}

static pass gather_pass(const search *s, size_t first)
{
    pass p = {s, .chunks = s->chunks + first};
    const int64_t wanted = pass_queries(s);
    while (first + p.count < s->chunk_count && !is_full(s, &p, wanted)) {
        size_t wave = 0;
        for (int64_t starts = 0;
             first + p.count + wave < s->chunk_count && (wave < LEAST_WAVE || starts < wanted / 8);
             wave++)
            starts += chunk_size(p.chunks[p.count + wave].query->x);
        add_to_pass(&p, wave);
    }
    return p;
}

/* Steps 2 and 3 of a pass. */
typedef struct pass_proof {
    const pass *pass;
    kacs_bulk_plan plan;
    kacs_bulk_task task;
    double weight; /* the share of each start's work that its staircase reports */
    pthread_mutex_t classes_lock;
} pass_proof;

static void extract_queries(void *context, size_t number, int thread)
{
    (void)thread;
    const pass_proof *proof = context;
    const chunk *c = &proof->pass->chunks[number];
    size_t first = c->first_answer;
    for (size_t r = 0; r < c->selection.run_count; r++) {
        kacs_range run = c->selection.runs[r];
        kacs_kmers kmers =
            kacs_kmers_slice(&proof->task.queries, first, first + run.end - run.start);
        kacs_kmers_extract(&kmers, proof->task.kernel, c->query->x, run.start);
        first += kmers.count;
    }
}

static void search_in_bulk(pass_proof *proof, kacs_search_space *space, kacs_tally *tally)
{
    const pass *p = proof->pass;
    const search *s = p->search;
    kacs_bulk_task *task = &proof->task;
    const bool self = s->settings->self;
    const bool with_places = p->chunks->result.keep_steps || self;
    /* One buffer holds the places, if any, and then the lengths. */
    uint32_t *answers = kacs_buffer_fit(&space->answers, p->queries, with_places ? 5 : 1);
    if (!kacs_monitor_require(s->monitor, answers && kacs_kmers_fit(&task->queries, &space->queries,
                                                                    p->queries, self)) ||
        !kacs_parallel_for(s->monitor, task->threads, p->count, extract_queries, proof))
        return;
    task->places = with_places ? answers : NULL;
    task->lengths = (uint8_t *)(answers + (with_places ? p->queries : 0));

    /* Within one genome, duplicates are too few to be worth looking for. */
    kacs_dedup dedup = {0};
    if (p->chunks->query != p->chunks[p->count - 1].query && !self) {
        if (!kacs_monitor_require(s->monitor,
                                  kacs_dedup_drop(&dedup, &task->queries, &space->dedup)))
            return;
        proof->plan = kacs_bulk_choose(&s->workers->finder, task->queries.count, INFINITY);
    }
    kacs_bulk_run(task, &proof->plan);
    kacs_dedup_restore(&dedup, task);
    *(proof->plan.method == KACS_BULK_LOOKUP ? &tally->lookup_starts : &tally->descent_starts) +=
        p->queries;
    tally->duplicates += p->queries - task->queries.count;
}

static void merge_classes(pass_proof *proof, kacs_classes *whole, const kacs_classes *part)
{
    pthread_mutex_lock(&proof->classes_lock);
    for (int c = 0; c < KACS_CLASSES; c++) {
        whole->sums[c] += part->sums[c];
        whole->counts[c] += part->counts[c];
    }
    pthread_mutex_unlock(&proof->classes_lock);
}

static void settle_chunk(void *context, size_t number, int thread)
{
    pass_proof *proof = context;
    const search *s = proof->pass->search;
    const kacs_bulk_task *task = &proof->task;
    chunk *c = &proof->pass->chunks[number];
    worker *w = worker_for(s, thread, c);
    kacs_result result = c->result; /* a copy, off the cache lines of its neighbours */
    kacs_classes classes;
    const kacs_result *whole = &c->query->result;
    result.bins = whole->bins;
    result.classes = whole->classes ? memset(&classes, 0, sizeof classes) : NULL;
    kacs_answers answers = {0};
    if (task->lengths)
        answers = (kacs_answers){c->selection.runs,
                                 c->selection.run_count,
                                 task->lengths + c->first_answer,
                                 task->places ? task->places + c->first_answer : NULL,
                                 proof->plan.sure,
                                 (int)s->cap};
    if (s->settings->greedy)
        kacs_greedy_settle(&w->exact, &w->finder, c->starts, &c->bound, proof->weight, &result);
    else
        kacs_staircase_settle(&w->finder, c->starts, &c->bound, &answers, proof->weight, &result);
    if (whole->classes)
        merge_classes(proof, whole->classes, &classes);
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

static void settle_pass(const pass *p, kacs_search_space *space, kacs_tally *tally)
{
    const search *s = p->search;
    pass_proof proof = {p,
                        kacs_bulk_choose(&s->workers->finder, p->queries, p->short_cost),
                        {&space->bulk, s->settings->kernel, s->index, .band = s->band,
                         .threads = s->settings->threads, .monitor = s->monitor},
                        .weight = 1,
                        .classes_lock = PTHREAD_MUTEX_INITIALIZER};
    if (proof.plan.method != KACS_BULK_NONE) {
        const double rest =
            p->long_cost + s->settings->costs->ns.diagonal_letter * (double)p->starts;
        proof.weight = rest / (proof.plan.cost + rest);
        proof.task.work = (1 - proof.weight) * (double)p->starts;
        search_in_bulk(&proof, space, tally);
    }
    kacs_parallel_for(s->monitor, s->settings->threads, p->count, settle_chunk, &proof);
    pthread_mutex_destroy(&proof.classes_lock);
    tally->starts += (uint64_t)p->starts;
    for (size_t n = 0; n < p->count; n++) {
        tally->diagonal_steps += p->chunks[n].bound.count;
        kacs_monitor_require(s->monitor, deliver(&p->chunks[n]));
        chunk_free(&p->chunks[n]);
    }
}

void kacs_search(const kacs_word_index *index, const kacs_settings *settings, kacs_query *queries,
                 size_t count, kacs_search_space *space, kacs_monitor *monitor, kacs_tally *tally)
{
    search s;
    if (kacs_monitor_require(monitor, search_init(&s, index, settings, monitor) &&
                                          make_chunks(&s, queries, count))) {
        for (size_t first = 0; first < s.chunk_count && kacs_monitor_running(monitor);) {
            pass p = gather_pass(&s, first);
            if (kacs_monitor_running(monitor))
                settle_pass(&p, space, tally);
            first += p.count;
            s.starts_left -= p.starts;
            if (settings->on_done && kacs_monitor_running(monitor))
                settings->on_done(settings->context, first < s.chunk_count
                                                         ? (size_t)(s.chunks[first].query - queries)
                                                         : count);
        }
        for (int t = 0; t < settings->threads; t++) {
            const worker *w = &s.workers[t];
            tally->trie_windows += w->finder.trie_windows + w->exact.trie_windows;
            tally->scan_windows += w->finder.scan_windows;
        }
    }
    search_free(&s);
}

void kacs_search_space_free(kacs_search_space *space)
{
    kacs_bulk_space_free(&space->bulk);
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
    const kacs_times *ns = &settings->costs->ns;
    if (settings->greedy)
        return starts * ns->greedy_letter * 1e-9;

    search s;
    kacs_settings alone = *settings;
    alone.threads = 1;
    kacs_query sampled[SAMPLE_CHUNKS];
    chunk chunks[SAMPLE_CHUNKS];
    for (size_t n = 0; n < SAMPLE_CHUNKS; n++) {
        sampled[n] = queries[n * count / SAMPLE_CHUNKS];
        int64_t length = sampled[n].x->length;
        /* A multiplier prime to the sample's size spreads each query's chunks along it. */
        int64_t start = length * (int64_t)(n * 37 % SAMPLE_CHUNKS) / SAMPLE_CHUNKS;
        chunks[n] =
            (chunk){&sampled[n], .starts = {start, kacs_min(start + KACS_LEAST_CHUNK, length)}};
    }
    double cost = 0;
    if (kacs_monitor_require(monitor, search_init(&s, index, &alone, monitor))) {
        pass p = {&s, .chunks = chunks};
        add_to_pass(&p, SAMPLE_CHUNKS);
        double scale = starts / (double)p.starts;
        double passes = ceil(scale * (double)(p.queries + 1) / (double)pass_queries(&s));
        double short_cost = p.short_cost * scale / passes;
        const kacs_bulk_plan plan = kacs_bulk_choose(
            &s.workers->finder, (size_t)((double)p.queries * scale / passes), short_cost);
        cost = passes * fmin(plan.cost, short_cost) + p.long_cost * scale +
               ns->diagonal_letter * starts;
    }
    for (size_t n = 0; n < SAMPLE_CHUNKS; n++)
        chunk_free(&chunks[n]);
    search_free(&s);
    return cost * 1e-9;
}
