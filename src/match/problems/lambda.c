/* The tables of lambda, PLCP and the longest common substring. */
#include "core/threads.h"
#include "match/model/seed_rules.h"
#include "match/problems/job.h"
#include "match/problems/table.h"

typedef enum table_kind {
    TABLE_LAMBDA,
    TABLE_PLCP,
    TABLE_LCS
} table_kind;

typedef struct table_request {
    table_kind kind;
    const kacs_genome *x;
    const kacs_genome *y;
    const kacs_word_index *index; /* of y; NULL to build one for this table alone */
} table_request;

enum {
    STEPS_AT_ONCE = 1024, /* whose ends a thread finds */

    /* A step for each start, which is the worst case; a pass holds a second copy until it ends. */
    BYTES_FOR_START = 2 * sizeof(kacs_step)
};

typedef struct filler {
    kacs_job *job;
    table_kind kind;
    const kacs_word_index *index;
    kacs_table *table;
} filler;

/* The search keeps only where a match starts in y. Under edit distance its end takes one more
 * extension, which also serves the later starts of the step: removing the first letter of two
 * strings never makes them more distant. */
static void find_match_ends(void *data, size_t part, int worker)
{
    (void)worker;
    const filler *f = data;
    const kacs_table *table = f->table;
    int64_t fronts[2 * KACS_MAX_ERRORS + 3];
    kacs_pair pair = {&table->x->text, &f->index->text, table->errors, true, .fronts = fronts};
    kacs_progress progress = {&f->job->context, 0};
    const int64_t first = (int64_t)part * STEPS_AT_ONCE;
    const int64_t end = kacs_min(first + STEPS_AT_ONCE, (int64_t)table->steps.count);
    for (int64_t s = first; s < end && kacs_progress_step(&progress, kacs_extension_effort(&pair));
         s++) {
        kacs_match match = kacs_match_of(table->steps.items[s]);
        if (match.end == match.start)
            continue;
        pair.segment = (kacs_span){match.start, match.end};
        table->match_ends[s] =
            (uint32_t)(match.place + kacs_extend(&pair, match.start, match.place).y);
    }
    kacs_context_poll(progress.context);
}

/* Within a step the lengths fall, so the longest match begins one. */
static void keep_longest(kacs_table *table)
{
    kacs_step *steps = table->steps.items;
    for (size_t s = 1; s < table->steps.count; s++)
        if (steps[s].end - steps[s].start > steps->end - steps->start)
            *steps = steps[s];
    table->steps.count = 1;
    table->rows = (kacs_span){steps->start, steps->start + 1};
}

static void search_index(void *data)
{
    filler *f = data;
    kacs_job *job = f->job;
    kacs_table *table = f->table;
    kacs_search_space space = {0};
    kacs_query query = {&table->x->text, {.keep_steps = true}};
    kacs_search(f->index, &job->settings, &query, 1, &space, &job->context, &job->tally);
    kacs_search_space_free(&space);
    table->steps = query.result.steps;
    if (!table->steps.items || !kacs_context_running(&job->context))
        return;
    if (f->kind == TABLE_LCS)
        keep_longest(table);
    if (!table->edit)
        return;
    table->match_ends = kacs_allocate(table->steps.count, sizeof *table->match_ends);
    kacs_context_require(&job->context, table->match_ends != NULL);
    const int64_t parts = kacs_divide_up((int64_t)table->steps.count, STEPS_AT_ONCE);
    kacs_parallel_for(&job->context, job->settings.threads, (size_t)parts, find_match_ends, f);
}

static void build_and_search_index(void *data)
{
    filler f = *(const filler *)data;
    kacs_context *context = &f.job->context;
    const kacs_settings *settings = &f.job->settings;
    kacs_word_index index = {0};
    f.index = &index;
    if (kacs_word_index_build(&index, &f.table->y->text, settings->both_strands, settings->threads,
                              context)) {
        const kacs_query query = {.x = &f.table->x->text};
        const double seconds = kacs_search_estimate(&index, settings, &query, 1, context);
        kacs_search_warn_if_slow(settings, seconds / settings->threads, context);
        search_index(&f);
    }
    kacs_word_index_free(&index);
}

/* Runs a job that has been started, to its end. */
static kacs_status table_search(kacs_job *job, const table_request *request, kacs_table **table,
                                kacs_error *error)
{
    const int64_t length = request->x->text.length;
    kacs_status status = kacs_job_fit_search(job, request->y, length * BYTES_FOR_START, error);
    if (status != KACS_OK)
        return status;
    kacs_table *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    job->settings.self = request->kind == TABLE_PLCP;
    job->context.total = (double)length;
    *result = (kacs_table){request->x,         request->y,           job->settings.self,
                           job->settings.edit, job->settings.errors, .rows = {0, length}};
    filler f = {job, request->kind, request->index, result};
    kacs_threads_run(&job->context, job->settings.threads,
                     request->index ? search_index : build_and_search_index, &f);
    status = kacs_job_finish(job, error);
    if (status == KACS_OK)
        *table = result;
    else
        kacs_table_free(result);
    return status;
}

static kacs_status compute(const kacs_genomes *genomes, size_t x, size_t y, table_kind kind,
                           const kacs_options *options, kacs_table **table, kacs_error *error)
{
    *table = NULL;
    kacs_job job;
    kacs_status status = kacs_genomes_check_number(genomes, x, error);
    if (status == KACS_OK)
        status = kacs_job_start(&job, genomes, y, options, error);
    if (status != KACS_OK)
        return status;
    const table_request request = {kind, &genomes->items[x], &genomes->items[y], NULL};
    return table_search(&job, &request, table, error);
}

kacs_status kacs_lambda_compute(const kacs_genomes *genomes, size_t x, size_t y,
                                const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, y, TABLE_LAMBDA, options, table, error);
}

kacs_status kacs_plcp_compute(const kacs_genomes *genomes, size_t x, const kacs_options *options,
                              kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, x, TABLE_PLCP, options, table, error);
}

kacs_status kacs_lcs_compute(const kacs_genomes *genomes, size_t x, size_t y,
                             const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, y, TABLE_LCS, options, table, error);
}

/* The public index, which is built once and then only read, so that any threads may query it. */

struct kacs_index {
    const kacs_genome *y;
    kacs_word_index words;
};

typedef struct builder {
    kacs_job job;
    kacs_index *index;
} builder;

static void build(void *data)
{
    builder *b = data;
    if (kacs_word_index_build(&b->index->words, &b->index->y->text, b->job.settings.both_strands,
                              b->job.settings.threads, &b->job.context))
        kacs_context_advance(&b->job.context, 1);
}

kacs_status kacs_index_build(const kacs_genomes *genomes, size_t y, const kacs_options *options,
                             kacs_index **index, kacs_error *error)
{
    *index = NULL;
    builder b;
    kacs_status status = kacs_job_start(&b.job, genomes, y, options, error);
    if (status == KACS_OK)
        status = kacs_job_fit_search(&b.job, &genomes->items[y], 0, error);
    if (status != KACS_OK)
        return status;
    b.index = kacs_allocate_zeroed(1, sizeof *b.index);
    if (!b.index)
        return kacs_fail_memory(error);
    b.index->y = &genomes->items[y];
    if (kacs_threads_run(&b.job.context, b.job.settings.threads, build, &b))
        *index = b.index;
    else
        kacs_index_free(b.index);
    return kacs_job_finish(&b.job, error);
}

void kacs_index_free(kacs_index *index)
{
    if (index)
        kacs_word_index_free(&index->words);
    free(index);
}

/* Starts a job for `count` queries from `first` on, which are in range. */
static kacs_status start_queries(kacs_job *job, const kacs_index *index,
                                 const kacs_genomes *genomes, size_t first, size_t count,
                                 const kacs_options *options, kacs_error *error)
{
    kacs_status status = kacs_job_start(job, genomes, first, options, error);
    int64_t letters = 0;
    for (size_t x = first; status == KACS_OK && x < first + count; x++) {
        status = kacs_genomes_check_number(genomes, x, error);
        letters += genomes->items[x].text.length;
    }
    if (status != KACS_OK)
        return status;
    if (genomes->alphabet != index->y->alphabet)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "the query is %s, but the index of '%.200s' is %s",
                         kacs_alphabet_name(genomes->alphabet), index->y->name,
                         kacs_alphabet_name(index->y->alphabet));
    const bool both_strands = index->words.both_strands;
    if (job->params.strand != KACS_STRAND_AUTO && job->settings.both_strands != both_strands)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "the index of '%.200s' was built for %s",
                         index->y->name, both_strands ? "both strands" : "the forward strand");
    job->settings.both_strands = both_strands;
    job->context.total = (double)letters;
    /* A short query takes less time than starting threads does. */
    job->settings.threads = job->context.threads =
        (int)kacs_clamp(letters / KACS_LEAST_CHUNK, 1, job->settings.threads);
    return KACS_OK;
}

static kacs_status query_table(const kacs_index *index, const kacs_genomes *genomes, size_t x,
                               table_kind kind, const kacs_options *options, kacs_table **table,
                               kacs_error *error)
{
    *table = NULL;
    kacs_job job;
    const kacs_status status = start_queries(&job, index, genomes, x, 1, options, error);
    if (status != KACS_OK)
        return status;
    const table_request request = {kind, &genomes->items[x], index->y, &index->words};
    return table_search(&job, &request, table, error);
}

kacs_status kacs_index_lambda(const kacs_index *index, const kacs_genomes *genomes, size_t x,
                              const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return query_table(index, genomes, x, TABLE_LAMBDA, options, table, error);
}

kacs_status kacs_index_lcs(const kacs_index *index, const kacs_genomes *genomes, size_t x,
                           const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return query_table(index, genomes, x, TABLE_LCS, options, table, error);
}

typedef struct summer {
    kacs_job job;
    const kacs_index *index;
    kacs_query *queries;
    size_t count;
} summer;

static void add_up(void *data)
{
    summer *s = data;
    kacs_search_space space = {0};
    kacs_search(&s->index->words, &s->job.settings, s->queries, s->count, &space, &s->job.context,
                &s->job.tally);
    kacs_search_space_free(&space);
}

kacs_status kacs_index_sums(const kacs_index *index, const kacs_genomes *genomes, size_t first,
                            size_t count, const kacs_options *options, uint64_t *sums,
                            kacs_error *error)
{
    summer s = {.index = index, .count = count};
    kacs_status status = kacs_check_range("genomes", first, count, genomes->count, error);
    if (status == KACS_OK && count > 0)
        status = start_queries(&s.job, index, genomes, first, count, options, error);
    if (status == KACS_OK && count > 0)
        status = kacs_job_fit_search(&s.job, index->y, (int64_t)(count * sizeof *s.queries), error);
    if (status != KACS_OK || count == 0)
        return status;
    s.queries = kacs_allocate(count, sizeof *s.queries);
    if (!s.queries)
        return kacs_fail_memory(error);
    for (size_t q = 0; q < count; q++)
        s.queries[q] = (kacs_query){.x = &genomes->items[first + q].text};
    if (kacs_threads_run(&s.job.context, s.job.settings.threads, add_up, &s))
        for (size_t q = 0; q < count; q++)
            sums[q] = s.queries[q].result.sum;
    free(s.queries);
    return kacs_job_finish(&s.job, error);
}
