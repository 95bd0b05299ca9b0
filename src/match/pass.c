/* A pass takes some chunks of the queries through the three steps of the search:
 *
 *   1. it follows their diagonals, for a lower bound on lambda;
 *   2. it sends their short windows through one bulk search, if that is cheaper than one by one;
 *   3. it proves each chunk's staircase.
 *
 * Invariant: the first two steps only offer true matches; the third alone makes a value final.
 * Cost: that of the steps. Threads share each, but for the dropping of duplicates and the picking
 * of the queries for a retry. */
#include "match/pass.h"

#include "core/parallel.h"
#include "match/lower_bound.h"

#include <pthread.h>
#include <string.h>

void kacs_chunk_free(kacs_chunk *c)
{
    kacs_steps_free(&c->bound);
    kacs_steps_free(&c->result.steps);
    free(c->selection.runs);
    c->selection.runs = NULL;
}

static kacs_search_worker *worker_for(const kacs_searcher *s, int number, const kacs_chunk *c)
{
    kacs_search_worker *w = &s->workers[number];
    w->finder.pair.x = w->exact.pair.x = c->query->x;
    return w;
}

/* `number` counts from the end of the pass. */
static void bound_chunk(void *data, size_t number, int thread)
{
    const kacs_pass *p = data;
    const kacs_searcher *s = p->search;
    kacs_chunk c = p->chunks[p->count + number]; /* a copy, off the cache lines of its neighbours */
    kacs_finder *finder = &worker_for(s, thread, &c)->finder;
    bool ok = kacs_diagonals_follow(&s->rules, &finder->pair, c.starts, &c.bound) &&
              (s->settings->greedy ||
               kacs_select_queries(finder, c.starts, &c.bound, s->dense, s->cap, &c.selection));
    kacs_context_require(s->context, ok);
    kacs_progress_step(&finder->progress, c.starts.end - c.starts.start);
    p->chunks[p->count + number] = c;
}

void kacs_pass_add(kacs_pass *p, size_t count)
{
    kacs_parallel_for(p->search->context, p->search->settings->threads, count, bound_chunk, p);
    for (; count > 0; count--) {
        kacs_chunk *c = &p->chunks[p->count++];
        c->first_answer = p->queries;
        p->starts += c->starts.end - c->starts.start;
        p->steps += c->bound.capacity + c->selection.run_room;
        p->queries += c->selection.queries;
        p->short_cost += c->selection.short_cost;
        p->long_cost += c->selection.long_cost;
    }
}

/* Steps 2 and 3 of a pass. */
typedef struct pass_proof {
    const kacs_pass *pass;
    kacs_bulk_plan plan;
    kacs_bulk_task task;
    double weight; /* the share of each start's work that its staircase reports */
    pthread_mutex_t classes_lock;
} pass_proof;

static void extract_queries(void *data, size_t number, int thread)
{
    (void)thread;
    const pass_proof *proof = data;
    const kacs_chunk *c = &proof->pass->chunks[number];
    size_t first = c->first_answer;
    for (size_t r = 0; r < c->selection.run_count; r++) {
        kacs_range run = c->selection.runs[r];
        kacs_kmers kmers =
            kacs_kmers_slice(&proof->task.queries, first, first + run.end - run.start);
        kacs_kmers_extract(&kmers, proof->task.kernel, c->query->x, run.start);
        first += kmers.count;
    }
    kacs_context_poll(proof->task.context);
}

static void search_in_bulk(pass_proof *proof, kacs_search_space *space, kacs_tally *tally)
{
    const kacs_pass *p = proof->pass;
    const kacs_searcher *s = p->search;
    kacs_bulk_task *task = &proof->task;
    const bool self = s->settings->self;
    const bool with_places = kacs_pass_needs_places(p);
    /* One buffer holds the places, if any, and then the lengths. */
    uint32_t *answers = kacs_buffer_fit(&space->answers, p->queries, with_places ? 5 : 1);
    if (!kacs_context_require(s->context, answers && kacs_kmers_fit(&task->queries, &space->queries,
                                                                    p->queries, self)) ||
        !kacs_parallel_for(s->context, task->threads, p->count, extract_queries, proof))
        return;
    task->places = with_places ? answers : NULL;
    task->lengths = (uint8_t *)(answers + (with_places ? p->queries : 0));

    /* Within one genome, duplicates are too few to be worth looking for. */
    kacs_dedup dedup = {0};
    if (p->chunks->query != p->chunks[p->count - 1].query && !self) {
        if (!kacs_context_require(s->context,
                                  kacs_dedup_drop(&dedup, &task->queries, &space->dedup)))
            return;
        proof->plan =
            kacs_bulk_choose(&s->workers->finder, task->queries.count, with_places, INFINITY);
    }
    kacs_bulk_run(task, &proof->plan);
    if (proof->plan.method != KACS_BULK_LOOKUP) {
        const kacs_bulk_load load = kacs_bulk_load_of(&s->workers->finder, 0, with_places);
        proof->plan.sure = kacs_retry_unsettled(task, &load, proof->plan.sure);
    }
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

static void settle_chunk(void *data, size_t number, int thread)
{
    pass_proof *proof = data;
    const kacs_searcher *s = proof->pass->search;
    const kacs_bulk_task *task = &proof->task;
    kacs_chunk *c = &proof->pass->chunks[number];
    kacs_search_worker *w = worker_for(s, thread, c);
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

static bool deliver(kacs_chunk *c)
{
    kacs_result *whole = &c->query->result;
    const kacs_steps *part = &c->result.steps;
    whole->sum += c->result.sum;
    kacs_tails_merge(&whole->tails, &c->result.tails);
    if (part->count == 0)
        return true;
    if (!KACS_RESERVE(whole->steps.items, whole->steps.capacity, whole->steps.count + part->count))
        return false;
    memcpy(whole->steps.items + whole->steps.count, part->items, part->count * sizeof *part->items);
    whole->steps.count += part->count;
    return true;
}

void kacs_pass_settle(const kacs_pass *p, kacs_search_space *space, kacs_tally *tally)
{
    const kacs_searcher *s = p->search;
    pass_proof proof = {
        p,
        kacs_bulk_choose(&s->workers->finder, p->queries, kacs_pass_needs_places(p), p->short_cost),
        {&space->bulk, s->settings->kernel, s->index, .exclusion = s->exclusion,
         .threads = s->settings->threads, .context = s->context},
        .weight = 1,
        .classes_lock = PTHREAD_MUTEX_INITIALIZER};
    if (proof.plan.method != KACS_BULK_NONE) {
        const double rest =
            p->long_cost + s->settings->costs->ns.diagonal_letter * (double)p->starts;
        proof.weight = rest / (proof.plan.cost + rest);
        proof.task.work = (1 - proof.weight) * (double)p->starts;
        search_in_bulk(&proof, space, tally);
    }
    kacs_parallel_for(s->context, s->settings->threads, p->count, settle_chunk, &proof);
    pthread_mutex_destroy(&proof.classes_lock);
    tally->starts += (uint64_t)p->starts;
    for (size_t n = 0; n < p->count; n++) {
        tally->diagonal_steps += p->chunks[n].bound.count;
        kacs_context_require(s->context, deliver(&p->chunks[n]));
        kacs_chunk_free(&p->chunks[n]);
    }
}
