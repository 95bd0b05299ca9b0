/* Sketches cannot rank the strains of one species, since what those lack of each other hides how
 * much they differ. So the query is indexed once, and the candidates are aligned to it in that one
 * direction, the likeliest first. As soon as enough whole relatives are found, the furthest of them
 * sets a limit by which the sketches rule out most of the rest.
 *
 * Invariant: the result does not depend on the threads, since the batches do not.
 * Cost: one index, and one direction for each candidate that is not ruled out. */
#include "compare/nearest.h"

#include "align/site_counts.h"
#include "compare/subs.h"
#include "core/threads.h"
#include "input/files/on_demand.h"

#include <string.h>

enum {
    BATCH = 8
};

/* A pair's share of differences is the lesser of its two directions. The other may be lower than
 * this one by a part of it, and by what a wrong copy of a repeat adds between close strains. */
static const double OTHER_DIRECTION = 0.9;
static const double WRONG_COPIES = 0.0002;

static const double WHOLE = 0.6; /* of each other: so much, and neither is ranked as a mere part */

typedef struct probe {
    kacs_candidate candidate;
    kacs_containment hashes;
    double estimate;       /* of its share of differences, by which it takes its turn */
    kacs_site_count count; /* zeros until it is aligned */
} probe;

typedef struct prober {
    const kacs_nearest_request *request;
    kacs_context *context;
    probe *probes;
    size_t count;
    double *best; /* the shares of the nearest whole relatives so far, in order */
    size_t best_count;
    double limit;

    kacs_seed_index index;
    kacs_site_counter counters[BATCH]; /* by worker */
    probe *batch[BATCH];
} prober;

static int likeliest_first(const void *first, const void *second)
{
    const probe *a = first;
    const probe *b = second;
    if (a->estimate != b->estimate)
        return a->estimate < b->estimate ? -1 : 1;
    return a->candidate.genome < b->candidate.genome ? -1 : 1;
}

static const kacs_genome *genome_of(const prober *p, size_t number)
{
    return &p->request->genomes->items[number];
}

static void list_probes(prober *p, const kacs_candidate *candidates)
{
    const kacs_sketch *sketches = p->request->sketches;
    for (size_t n = 0; n < p->count; n++) {
        const kacs_candidate *c = &candidates[n];
        const kacs_containment hashes =
            kacs_sketch_containment(&sketches[p->request->query], &sketches[c->genome]);
        p->probes[n] = (probe){
            *c, hashes, .estimate = c->least > 0 ? c->least : kacs_containment_distance(hashes)};
    }
    qsort(p->probes, p->count, sizeof *p->probes, likeliest_first);
}

static bool may_be_near(const prober *p, const probe *next)
{
    return next->candidate.least <= p->limit &&
           kacs_may_be_close(kacs_subs_closeness(p->request->params, p->limit),
                             genome_of(p, p->request->query), genome_of(p, next->candidate.genome),
                             next->hashes);
}

static void align_candidate(void *data, size_t item, int worker)
{
    prober *p = data;
    kacs_text spare = {0};
    const kacs_text *text =
        kacs_genome_letters(genome_of(p, p->batch[item]->candidate.genome), &spare, p->context);
    kacs_site_tally tally;
    if (text && kacs_context_require(
                    p->context, kacs_sites_count(&p->counters[worker], text, NULL, NULL, &tally)))
        p->batch[item]->count = tally.count;
    kacs_text_free(&spare);
    kacs_context_poll(p->context);
}

static kacs_span lengths_of(const prober *p, const probe *pair)
{
    const int64_t a = genome_of(p, p->request->query)->text.length;
    const int64_t b = genome_of(p, pair->candidate.genome)->text.length;
    return (kacs_span){kacs_min(a, b), kacs_max(a, b)};
}

static void lower_limit(prober *p, const probe *aligned)
{
    const size_t wanted = p->request->wanted;
    if (aligned->candidate.is_doubtful ||
        aligned->count.sites < WHOLE * (double)lengths_of(p, aligned).end)
        return;
    const double share = kacs_site_share(aligned->count);
    size_t place = p->best_count++;
    for (; place > 0 && p->best[place - 1] > share; place--)
        p->best[place] = p->best[place - 1];
    p->best[place] = share;
    p->best_count = p->best_count < wanted ? p->best_count : wanted;
    if (p->best_count == wanted)
        p->limit = fmin(p->limit, p->best[wanted - 1]);
}

static bool index_query(prober *p, int threads)
{
    kacs_settings settings;
    kacs_text spare = {0};
    const kacs_text *text =
        kacs_genome_letters(genome_of(p, p->request->query), &spare, p->context);
    bool ok = text &&
              kacs_settings_of(&p->request->params->run.search, KACS_ALPHABET_DNA, &settings,
                               p->context) &&
              kacs_seed_index_build(&p->index, text, settings.both_strands, p->context);
    kacs_text_free(&spare);
    for (int t = 0; ok && t < threads; t++)
        ok = kacs_context_require(p->context, kacs_site_counter_init(&p->counters[t], &p->index,
                                                                     settings.kernel, p->context));
    return ok;
}

static void align_candidates(void *data)
{
    prober *p = data;
    const int threads = (int)kacs_min(p->context->threads, BATCH);
    bool ok = index_query(p, threads);
    for (probe *next = p->probes; ok && next < p->probes + p->count;) {
        size_t count = 0;
        for (; next < p->probes + p->count && count < BATCH; next++)
            if (may_be_near(p, next))
                p->batch[count++] = next;
        ok = kacs_parallel_for(p->context, threads, count, align_candidate, p);
        for (size_t n = 0; ok && n < count; n++)
            lower_limit(p, p->batch[n]);
    }
}

/* The one that covers most is kept in any case, since the ranking goes by that. */
static size_t keep_near(const prober *p, kacs_candidate *candidates)
{
    const probe *widest = p->probes;
    for (const probe *e = p->probes; e < p->probes + p->count; e++)
        widest = e->count.sites > widest->count.sites ? e : widest;
    const double least_covered = kacs_subs_closeness(p->request->params, 1).covered / 2;
    size_t kept = 0;
    for (const probe *e = p->probes; e < p->probes + p->count; e++)
        if (e->count.sites > least_covered * (double)lengths_of(p, e).start &&
            (e == widest || OTHER_DIRECTION * kacs_site_share(e->count) - WRONG_COPIES <= p->limit))
            candidates[kept++] = e->candidate;
    return kept;
}

bool kacs_nearest_screen(const kacs_nearest_request *request, kacs_candidate *candidates,
                         size_t *count, kacs_context *context)
{
    prober *p = kacs_allocate_zeroed(1, sizeof *p);
    if (!kacs_context_require(context, p != NULL))
        return false;
    *p = (prober){request,
                  context,
                  kacs_allocate(*count, sizeof *p->probes),
                  *count,
                  kacs_allocate(*count + 1, sizeof *p->best),
                  .limit = request->most};
    if (kacs_context_require(context, p->probes && p->best) && *count > 0) {
        list_probes(p, candidates);
        if (kacs_threads_run(context, context->threads, align_candidates, p))
            *count = keep_near(p, candidates);
    }
    for (int t = 0; t < BATCH; t++)
        kacs_site_counter_free(&p->counters[t]);
    kacs_seed_index_free(&p->index);
    free(p->probes);
    free(p->best);
    free(p);
    return kacs_context_running(context);
}
