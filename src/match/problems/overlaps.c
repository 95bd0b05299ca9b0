/* Every suffix of every record is a query, the longest first.
 *
 * Suffixes are taken in levels of similar length. A level has one number of errors and one window,
 * and so one trie of prefixes. With a fixed k, all but the shortest suffixes share a level.
 *
 * A record with a suffix in a repeat is put off. A sieve then rules out most suffixes of all such
 * records together, and a second round searches the rest. */
#include "core/options.h"
#include "core/threads.h"
#include "match/problems/sieve.h"

#include <string.h>

enum {
    MOST_LEVELS = 128,                  /* each is a quarter longer than the last */
    BATCH = 256,                        /* segments that a thread takes at a time */
    LINK_BYTES = 3 * sizeof(kacs_link), /* in its batch, with room to grow, and in the result */
    SEGMENT_BYTES = 40                  /* in the copy of the text and the lists by record */
};

typedef struct links {
    kacs_link *items;
    size_t count;
    size_t room;
} links;

typedef struct overlapper {
    kacs_job *job;
    const kacs_genome *genome;
    kacs_overlaps *result;
    int64_t longest_segment;
    kacs_prefix_index prefixes;
    kacs_span lengths; /* of the level in hand, */
    int errors;        /* and the most that it allows */
    uint32_t **found;  /* for each thread, if all overlaps are wanted; see the probe */
    uint32_t *longest; /* each record's overlap so far, unless all are wanted */
    kacs_overlap_params params;
    kacs_sieve sieve;
    bool sifted;   /* this is the level's second round */
    bool *put_off; /* for each record, until then */
    links *batches;
    size_t batch_count;
} overlapper;

/* One thread's suffix. */
typedef struct probe {
    overlapper *all;
    kacs_pair pair;
    kacs_progress progress;
    uint32_t *found; /* for each segment, 1 + the last query that was linked to it */
    links *out;
    uint32_t segment;
    kacs_side side;
    int64_t length;
} probe;

static int64_t match_prefix(probe *p, kacs_span target, int errors)
{
    const int64_t end = p->side.letters.end;
    return kacs_prefix_length(&p->pair, (kacs_span){end - p->length, end}, target, errors);
}

/* Two reverse strands overlap only as their records do the other way round. */
static bool try_target(void *data, size_t segment)
{
    probe *p = data;
    const kacs_text *text = p->pair.y;
    const kacs_overlap_params *params = &p->all->params;
    const kacs_span target = kacs_text_segment(text, segment);
    int errors = (int)kacs_overlap_errors(params, p->length);
    if (!kacs_progress_step(&p->progress, kacs_extension_effort(&p->pair)))
        return true;
    if ((p->side.reverse && target.start >= p->all->genome->text.length) ||
        (p->found && p->found[segment] == p->segment + 1) || match_prefix(p, target, errors) < 0 ||
        kacs_record_of(p->all->genome, segment) == p->side.record)
        return false;
    /* A binary search for the fewest errors that will do. */
    for (int too_few = -1; errors - too_few > 1;) {
        int middle = (too_few + errors) / 2;
        *(match_prefix(p, target, middle) < 0 ? &too_few : &errors) = middle;
    }
    links *out = p->out;
    if (!kacs_job_charge(p->all->job, LINK_BYTES) ||
        !kacs_context_require(&p->all->job->context,
                              KACS_RESERVE(out->items, out->room, out->count + 1)))
        return true;
    out->items[out->count++] =
        (kacs_link){p->segment, (uint32_t)segment, (uint32_t)p->length,
                    (int16_t)(match_prefix(p, target, errors) - p->length), (uint16_t)errors};
    if (params->all)
        p->found[segment] = p->segment + 1;
    else
        p->all->longest[p->side.record] = (uint32_t)p->length;
    return !params->all;
}

/* Returns whether the record's other suffixes can be left, for this round at least. */
static bool search_suffix(probe *p, int64_t start, int64_t end)
{
    overlapper *o = p->all;
    if (kacs_sieve_rules_out(&o->sieve, start))
        return false;
    kacs_prefix_visitor visitor = {try_target, p, &p->progress,
                                   .shuns_crowds =
                                       !o->sifted && o->errors <= KACS_WALK_MOST_ERRORS};
    const bool ended = kacs_prefix_index_search(&o->prefixes, start, end, &visitor);
    if (visitor.crowded)
        o->put_off[p->side.record] = true;
    return ended;
}

static void search_suffixes(probe *p, size_t segment)
{
    overlapper *o = p->all;
    p->segment = (uint32_t)segment;
    p->side = kacs_side_of(o->genome, segment);
    if (o->put_off[p->side.record] != o->sifted)
        return;
    const kacs_span letters = p->side.letters;
    const int64_t least = kacs_max(o->lengths.start, o->longest[p->side.record] + 1);
    p->length = p->side.closes ? kacs_min(o->lengths.end - 1, letters.end - letters.start) : 0;
    kacs_prefix_index_prepare(&o->prefixes, letters.end - p->length, letters.end - least + 1);
    while (p->length >= least &&
           !search_suffix(p, letters.end - p->length, letters.end - least + 1))
        p->length--;
}

/* The first segment of a batch. A record is never split between two. */
static size_t batch_start(const kacs_genome *genome, size_t batch)
{
    size_t segment = batch * BATCH;
    while (segment > 0 && segment < genome->text.segments &&
           genome->origins[segment].record == genome->origins[segment - 1].record)
        segment++;
    return segment < genome->text.segments ? segment : genome->text.segments;
}

static void search_batch(void *data, size_t batch, int worker)
{
    overlapper *o = data;
    kacs_job *job = o->job;
    const kacs_text *text = &o->prefixes.index.text;
    if (o->params.all && !o->found[worker]) {
        o->found[worker] = kacs_allocate_zeroed(text->segments, sizeof **o->found);
        kacs_context_require(&job->context, o->found[worker] != NULL);
    }
    int64_t fronts[2 * KACS_MAX_ERRORS + 3];
    probe p = {o,
               {text, text, o->errors, job->settings.edit, .fronts = fronts},
               {&job->context, 0},
               o->found[worker],
               .out = &o->batches[batch]};
    const size_t end = batch_start(o->genome, batch + 1);
    for (size_t s = batch_start(o->genome, batch); s < end && kacs_context_running(&job->context);
         s++) {
        search_suffixes(&p, s);
        if (job->settings.both_strands)
            search_suffixes(&p, text->segments - 1 - s);
    }
    kacs_context_advance(&job->context, o->sifted ? 0 : 1);
}

static bool search_round(overlapper *o, bool sifted)
{
    o->sifted = sifted;
    return kacs_parallel_for(&o->job->context, o->job->settings.threads, o->batch_count,
                             search_batch, o);
}

static void search_level(overlapper *o)
{
    kacs_job *job = o->job;
    o->errors = (int)kacs_overlap_errors(&o->params, o->lengths.end - 1);
    if (kacs_prefix_index_build(&o->prefixes, job, o->lengths.start, o->errors) &&
        search_round(o, false) && memchr(o->put_off, true, o->genome->record_count) &&
        kacs_sieve_sift(&o->sieve, o->put_off, o->lengths))
        search_round(o, true);
    memset(o->put_off, false, o->genome->record_count);
    for (int worker = 0; worker < job->settings.threads; worker++) {
        free(o->found[worker]);
        o->found[worker] = NULL;
    }
}

static void search_levels(overlapper *o)
{
    const int64_t longest = o->longest_segment;
    kacs_job *job = o->job;
    const kacs_overlap_params *params = &o->params;
    int64_t bounds[MOST_LEVELS] = {kacs_max(params->min_length, 1)};
    int levels = 0;
    for (; bounds[levels] <= longest; levels++) {
        int64_t least = bounds[levels];
        bool last =
            params->error_rate <= 0 &&
            least >= kacs_prefix_index_ample(&o->prefixes, (int)kacs_overlap_errors(params, least));
        bounds[levels + 1] = last ? longest + 1 : kacs_min(least + least / 4, longest) + 1;
    }
    job->context.total = (double)levels * (double)o->batch_count;
    while (levels-- > 0 && kacs_context_running(&job->context)) {
        o->lengths = (kacs_span){bounds[levels], bounds[levels + 1]};
        search_level(o);
    }
}

/* Drops the links that a longer one of the same record has superseded. */
static void tidy_batch(void *data, size_t number, int worker)
{
    (void)worker;
    const overlapper *o = data;
    links *batch = &o->batches[number];
    size_t kept = 0;
    for (size_t n = 0; n < batch->count; n++)
        if (batch->items[n].length >= o->longest[kacs_record_of(o->genome, batch->items[n].query)])
            batch->items[kept++] = batch->items[n];
    batch->count = kacs_links_sort(o->genome, batch->items, kept);
    kacs_context_poll(&o->job->context);
}

static void gather(overlapper *o)
{
    kacs_context *context = &o->job->context;
    kacs_overlaps *result = o->result;
    if (!kacs_parallel_for(context, o->job->settings.threads, o->batch_count, tidy_batch, o))
        return;
    size_t total = 0;
    for (size_t b = 0; b < o->batch_count; b++)
        total += o->batches[b].count;
    result->links = kacs_allocate(total, sizeof *result->links);
    if (!kacs_context_require(context, result->links != NULL))
        return;
    for (size_t b = 0; b < o->batch_count; b++)
        for (size_t n = 0; n < o->batches[b].count; n++)
            result->links[result->count++] = o->batches[b].items[n];
    if (o->params.all)
        kacs_links_drop_mirrors(result, o->job->settings.threads, context);
}

static bool prepare(overlapper *o)
{
    kacs_prefix_index *prefixes = &o->prefixes;
    o->batch_count = o->genome->text.segments / BATCH + 1;
    o->batches = kacs_allocate_zeroed(o->batch_count, sizeof *o->batches);
    o->longest = kacs_allocate_zeroed(o->genome->record_count, sizeof *o->longest);
    prefixes->segments = kacs_allocate(2 * o->genome->record_count, sizeof *prefixes->segments);
    o->found = kacs_allocate_zeroed((size_t)o->job->settings.threads, sizeof *o->found);
    o->put_off = kacs_allocate_zeroed(o->genome->record_count, sizeof *o->put_off);
    o->sieve = (kacs_sieve){o->job, o->genome, .prefixes = prefixes, .params = &o->params};
    if (!o->batches || !o->longest || !o->put_off || !o->found || !prefixes->segments ||
        !kacs_text_copy(&prefixes->index.text, &o->genome->text, o->job->settings.both_strands))
        return false;
    for (size_t s = 0; s < prefixes->index.text.segments; s++)
        if (kacs_side_of(o->genome, s).opens)
            prefixes->segments[prefixes->count++] = (uint32_t)s;
    return true;
}

static void find_overlaps(void *data)
{
    overlapper *o = data;
    const kacs_text *text = &o->genome->text;
    const int64_t segments = (int64_t)text->segments;
    const int64_t for_thread = o->params.all ? 2 * segments * (int64_t)sizeof **o->found : 0;
    if (kacs_job_charge(o->job, text->length * text->planes / 4 + segments * SEGMENT_BYTES +
                                    o->job->settings.threads * for_thread) &&
        kacs_context_require(&o->job->context, prepare(o))) {
        search_levels(o);
        gather(o);
    }
    for (size_t b = 0; o->batches && b < o->batch_count; b++)
        free(o->batches[b].items);
    free(o->batches);
    free(o->longest);
    free(o->found);
    free(o->put_off);
    kacs_sieve_free(&o->sieve);
    kacs_prefix_index_free(&o->prefixes);
}

kacs_status kacs_overlaps_compute(const kacs_genomes *genomes, size_t genome,
                                  const kacs_options *options, kacs_overlaps **overlaps,
                                  kacs_error *error)
{
    *overlaps = NULL;
    kacs_job job;
    kacs_status status = kacs_job_start(&job, genomes, genome, options, error);
    if (status != KACS_OK)
        return status;
    job.settings.edit = job.params.model == KACS_MODEL_EDIT;
    options = options ? options : &kacs_default_options;
    const kacs_overlap_params params = {options->errors, options->error_rate, options->min_length,
                                        options->all};
    const kacs_genome *reads = &genomes->items[genome];
    if (reads->from_reads)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "%s: these reads were assembled on loading, but overlaps need the reads "
                         "themselves; load them with %s",
                         reads->label, kacs_term_text(&job.context, KACS_TERM_NO_READS));
    int64_t longest = 0;
    for (size_t s = 0; s < reads->text.segments; s++)
        longest = kacs_max(longest, reads->text.bounds[s + 1] - reads->text.bounds[s]);
    if (kacs_overlap_errors(&params, longest) > KACS_MAX_ERRORS)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: at this error rate, a sequence of length %lld would have more than "
                         "the limit of %d errors; lower the rate",
                         reads->label, (long long)longest, KACS_MAX_ERRORS);
    kacs_overlaps *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    *result = (kacs_overlaps){reads, .edit = job.settings.edit};
    overlapper o = {&job, reads, result, .params = params, .longest_segment = longest};
    kacs_threads_run(&job.context, job.settings.threads, find_overlaps, &o);
    status = kacs_job_finish(&job, error);
    if (status == KACS_OK)
        *overlaps = result;
    else
        kacs_overlaps_free(result);
    return status;
}
