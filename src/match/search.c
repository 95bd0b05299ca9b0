/* The search cuts its queries into chunks, and takes the chunks in passes (pass.c) of as many as
 * memory holds.
 *
 * Invariant: chunks and passes depend on the data and the settings, so threads change nothing.
 * Cost: that of the passes. A bulk search reads all of y for each, so they are few and even. */
#include "match/search.h"

#include "core/notices.h"
#include "match/pass.h"

#include <inttypes.h>

/* ---- From a caller's options to the settings of a search ---- */

kacs_status kacs_search_params_of(const kacs_options *options, kacs_alphabet alphabet,
                                  kacs_search_params *params, kacs_error *error)
{
    *params =
        (kacs_search_params){options->errors, options->model, options->strand, options->method};
    if (alphabet != KACS_ALPHABET_DNA && options->strand == KACS_STRAND_BOTH && !options->translate)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the input is protein, which has only the forward strand");
    return KACS_OK;
}

bool kacs_settings_of(const kacs_search_params *params, kacs_alphabet alphabet,
                      kacs_settings *settings, kacs_context *context)
{
    *settings = (kacs_settings){
        .costs = &kacs_default_costs,
        .errors = params->errors,
        .edit = params->model == KACS_MODEL_EDIT && params->errors > 0,
        .both_strands = alphabet == KACS_ALPHABET_DNA && params->strand != KACS_STRAND_FORWARD,
        .greedy = params->method == KACS_METHOD_GREEDY,
        .route = params->method == KACS_METHOD_AUTO ? KACS_ROUTE_CHEAPEST : KACS_ROUTE_TRIE,
        .threads = context->threads};
    kacs_error error;
    return kacs_context_check(context, kacs_kernel_select(&settings->kernel, &error), &error);
}

enum {
    LEAST_WAVE = 16,      /* chunks whose diagonals are followed at a time */
    LEAST_PASS = 1 << 18, /* k-mers for the bulk search, when the index is small */
    KMER_BYTES = 36,      /* a k-mer in the bulk search, and its share of the bound's steps */
    STARTS_PER_STEP = 32, /* a pass has at most this many starts for each step that it may hold */
    EDIT_PASS = 2,        /* times as many, for several genomes under edit distance */
    SAMPLE_CHUNKS = 64
};

static int64_t chunk_size(const kacs_text *x)
{
    return kacs_divide_up(x->length, kacs_clamp(x->length / KACS_LEAST_CHUNK, 1, KACS_MOST_CHUNKS));
}

int64_t kacs_search_query_bytes(int64_t length)
{
    return (int64_t)sizeof(kacs_query) +
           (int64_t)sizeof(kacs_chunk) * kacs_clamp(length / KACS_LEAST_CHUNK, 1, KACS_MOST_CHUNKS);
}

/* The targets of a bulk search, with each thread's groups, and the letters of a scan. */
kacs_search_needs kacs_search_needs_of(const kacs_settings *settings, int64_t words)
{
    enum {
        FOR_BULK_TARGET = 10,
        FOR_SCANNED_LETTER = 2
    };
    if (settings->greedy || settings->route == KACS_ROUTE_TRIE)
        return (kacs_search_needs){0, 0};
    return (kacs_search_needs){words * FOR_BULK_TARGET, words * FOR_SCANNED_LETTER};
}

/* A bulk search reads the whole index once for each pass, so a pass should have queries to match.
 * Under edit distance a query is dearer, and a larger pass finds more of the duplicates between
 * genomes. */
int64_t kacs_search_pass_bytes(const kacs_settings *settings, int64_t words, size_t count)
{
    const int64_t larger = settings->edit && !settings->greedy && count > 1 ? EDIT_PASS : 1;
    return KMER_BYTES * kacs_min(larger * kacs_max(2 * words, LEAST_PASS), INT32_MAX / 2);
}

static int64_t pass_queries(const kacs_searcher *s)
{
    int64_t bytes =
        kacs_search_pass_bytes(s->settings, (int64_t)s->index->trie.count, s->query_count);
    if (s->settings->pass_bytes > 0)
        bytes = kacs_min(bytes, s->settings->pass_bytes);
    return kacs_max(bytes / KMER_BYTES, 1);
}

static bool make_chunks(kacs_searcher *s, kacs_query *queries, size_t count)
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
                (kacs_chunk){.query = &queries[q],
                             .starts = {start, kacs_min(start + size, length)},
                             .result.keep_steps = queries[q].result.keep_steps};
    }
    return s->chunks != NULL;
}

static bool search_init(kacs_searcher *s, const kacs_word_index *index,
                        const kacs_settings *settings, size_t count, kacs_context *context)
{
    *s = (kacs_searcher){index, settings, context, .query_count = count,
                         .exclusion = KACS_NO_EXCLUSION};
    const kacs_costs *costs = settings->costs;
    const kacs_chance chance =
        kacs_chance_of(&costs->calibration, index, settings->errors, settings->edit);
    s->rules = kacs_seed_rules_of(index, settings->errors, settings->edit);
    if (settings->self)
        s->exclusion = settings->edit ? settings->errors : 0;
    s->dense = kacs_chance_length(&chance, costs->dense_occurrences);
    /* Where no segment of y holds a match of chance length, a bulk search would settle nothing. */
    const bool futile = settings->route == KACS_ROUTE_CHEAPEST &&
                        index->longest[0].end - index->longest[0].start < s->dense / 2;
    if (kacs_bulk_possible(index, settings->errors, settings->edit) && !settings->greedy &&
        !futile && settings->route != KACS_ROUTE_TRIE && settings->route != KACS_ROUTE_SCAN)
        s->cap = kacs_bulk_cap(index->text.planes, settings->errors, settings->edit);

    s->pass_steps = pass_queries(s) / 2 + 1;

    s->workers = kacs_allocate_zeroed((size_t)settings->threads, sizeof *s->workers);
    const kacs_finder_setup setup = {index, settings->kernel, costs, context};
    bool ok = s->workers != NULL;
    for (int t = 0; ok && t < settings->threads; t++) {
        kacs_search_worker *w = &s->workers[t];
        ok = kacs_finder_init(&w->finder, &setup, &chance, settings->route) &&
             (!settings->greedy || kacs_finder_init_exact(&w->exact, &setup));
        w->finder.pair.exclusion = w->exact.pair.exclusion = s->exclusion;
    }
    return ok;
}

static void search_free(kacs_searcher *s)
{
    for (int t = 0; s->workers && t < s->settings->threads; t++) {
        kacs_finder_free(&s->workers[t].finder);
        kacs_finder_free(&s->workers[t].exact);
    }
    for (size_t c = 0; c < s->chunk_count; c++)
        kacs_chunk_free(&s->chunks[c]);
    free(s->workers);
    free(s->chunks);
}

/* A pass takes an even share of the starts that are left, so that no small one trails. */
static bool is_full(const kacs_searcher *s, const kacs_pass *p, int64_t wanted)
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

static kacs_pass gather_pass(const kacs_searcher *s, size_t first)
{
    kacs_pass p = {s, .chunks = s->chunks + first};
    const int64_t wanted = pass_queries(s);
    while (first + p.count < s->chunk_count && !is_full(s, &p, wanted)) {
        size_t wave = 0;
        for (int64_t starts = 0;
             first + p.count + wave < s->chunk_count && (wave < LEAST_WAVE || starts < wanted / 8);
             wave++)
            starts += chunk_size(p.chunks[p.count + wave].query->x);
        kacs_pass_add(&p, wave);
    }
    return p;
}

void kacs_search(const kacs_word_index *index, const kacs_settings *settings, kacs_query *queries,
                 size_t count, kacs_search_space *space, kacs_context *context, kacs_tally *tally)
{
    kacs_searcher s;
    if (kacs_context_require(context, search_init(&s, index, settings, count, context) &&
                                          make_chunks(&s, queries, count))) {
        for (size_t first = 0; first < s.chunk_count && kacs_context_running(context);) {
            kacs_pass p = gather_pass(&s, first);
            if (kacs_context_running(context))
                kacs_pass_settle(&p, space, tally);
            first += p.count;
            s.starts_left -= p.starts;
            if (settings->on_done && kacs_context_running(context))
                settings->on_done(settings->data, first < s.chunk_count
                                                      ? (size_t)(s.chunks[first].query - queries)
                                                      : count);
        }
        for (int t = 0; t < settings->threads; t++) {
            const kacs_search_worker *w = &s.workers[t];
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

static double share_in_satellites(const kacs_word_index *index, const kacs_chunk *sample)
{
    int count = 0;
    for (size_t n = 0; index->has_satellite && n < SAMPLE_CHUNKS; n++)
        count += kacs_word_index_in_satellite(index, sample[n].query->x, sample[n].starts.start);
    return (double)count / SAMPLE_CHUNKS;
}

double kacs_search_estimate(const kacs_word_index *index, const kacs_settings *settings,
                            const kacs_query *queries, size_t count, kacs_context *context)
{
    double starts = 0;
    for (size_t q = 0; q < count; q++)
        starts += (double)queries[q].x->length;
    const kacs_times *ns = &settings->costs->ns;
    if (settings->greedy)
        return starts * ns->greedy_letter * 1e-9;

    kacs_searcher s;
    kacs_settings alone = *settings;
    alone.threads = 1;
    kacs_query sampled[SAMPLE_CHUNKS];
    kacs_chunk chunks[SAMPLE_CHUNKS];
    for (size_t n = 0; n < SAMPLE_CHUNKS; n++) {
        sampled[n] = queries[n * count / SAMPLE_CHUNKS];
        int64_t length = sampled[n].x->length;
        /* A multiplier prime to the sample's size spreads each query's chunks along it. */
        int64_t start = length * (int64_t)(n * 37 % SAMPLE_CHUNKS) / SAMPLE_CHUNKS;
        chunks[n] = (kacs_chunk){&sampled[n],
                                 .starts = {start, kacs_min(start + KACS_LEAST_CHUNK, length)}};
    }
    double cost = 0;
    if (kacs_context_require(context, search_init(&s, index, &alone, count, context))) {
        kacs_pass p = {&s, .chunks = chunks};
        kacs_pass_add(&p, SAMPLE_CHUNKS);
        double scale = starts / (double)p.starts;
        double passes = ceil(scale * (double)(p.queries + 1) / (double)pass_queries(&s));
        double short_cost = p.short_cost * scale / passes;
        const kacs_bulk_plan plan =
            kacs_bulk_choose(&s.workers->finder, (size_t)((double)p.queries * scale / passes),
                             kacs_pass_needs_places(&p), short_cost);
        cost = passes * fmin(plan.cost, short_cost) + p.long_cost * scale +
               (ns->diagonal_letter +
                ns->satellite_letter * settings->errors * share_in_satellites(index, chunks)) *
                   starts;
    }
    for (size_t n = 0; n < SAMPLE_CHUNKS; n++)
        kacs_chunk_free(&chunks[n]);
    search_free(&s);
    return cost * 1e-9;
}

/* Scripts may read these lines, so their words stay. In them "ride" is the following of diagonals,
 * "join" the sorted lookup, and "descent" either search for many queries. */

static const double HOUR = 3600;

void kacs_search_warn_if_slow(const kacs_settings *settings, double seconds,
                              const kacs_context *context)
{
    if (seconds <= HOUR || settings->greedy)
        return;
    kacs_notify(context,
                (kacs_notice){settings->route == KACS_ROUTE_TRIE ? KACS_NOTICE_SLOW_TRIE_SEARCH
                                                                 : KACS_NOTICE_SLOW_SEARCH,
                              .value = seconds / HOUR});
}

void kacs_search_say_tally(const kacs_settings *settings, const kacs_tally *tally,
                           const kacs_context *context)
{
    if (tally->starts == 0)
        return;
    kacs_say(context, KACS_LEVEL_DETAIL, "%" PRIu64 " positions; kernel %s; threads %d",
             tally->starts, settings->kernel->name, context->threads);
    if (tally->shared_starts > 0)
        kacs_say(context, KACS_LEVEL_DETAIL, "shared by a collection: %" PRIu64 " positions",
                 tally->shared_starts);
    kacs_say(context, KACS_LEVEL_DETAIL, "ride along diagonals: %" PRIu64 " steps",
             tally->diagonal_steps);
    kacs_say(context, KACS_LEVEL_DETAIL, "y-fast trie: %" PRIu64 " windows", tally->trie_windows);
    kacs_say(context, KACS_LEVEL_DETAIL, "batched descent: %" PRIu64 " positions",
             tally->descent_starts);
    kacs_say(context, KACS_LEVEL_DETAIL, "join with the trie: %" PRIu64 " positions",
             tally->lookup_starts);
    kacs_say(context, KACS_LEVEL_DETAIL, "scan of all diagonals: %" PRIu64 " windows",
             tally->scan_windows);
}
