/* The public index, which is built once and then only read, so that any threads may query it. */
#include "core/threads.h"
#include "match/model/seed_rules.h"
#include "match/problems/lambda.h"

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
                               kacs_table_kind kind, const kacs_options *options,
                               kacs_table **table, kacs_error *error)
{
    *table = NULL;
    kacs_job job;
    const kacs_status status = start_queries(&job, index, genomes, x, 1, options, error);
    if (status != KACS_OK)
        return status;
    const kacs_table_request request = {kind, &genomes->items[x], index->y, &index->words};
    return kacs_table_search(&job, &request, table, error);
}

kacs_status kacs_index_lambda(const kacs_index *index, const kacs_genomes *genomes, size_t x,
                              const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return query_table(index, genomes, x, KACS_TABLE_LAMBDA, options, table, error);
}

kacs_status kacs_index_lcs(const kacs_index *index, const kacs_genomes *genomes, size_t x,
                           const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return query_table(index, genomes, x, KACS_TABLE_LCS, options, table, error);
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
