#include "match/problems/lambda.h"

#include "core/parallel.h"
#include "core/threads.h"
#include "match/messages.h"
#include "match/problems/table.h"

enum {
    STEPS_AT_ONCE = 1024, /* whose ends a thread finds */

    /* A step for each start, which is the worst case; a pass holds a second copy until it ends. */
    BYTES_FOR_START = 2 * sizeof(kacs_step)
};

typedef struct filler {
    kacs_job *job;
    kacs_table_kind kind;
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
    if (f->kind == KACS_TABLE_LCS)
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

kacs_status kacs_table_search(kacs_job *job, const kacs_table_request *request, kacs_table **table,
                              kacs_error *error)
{
    const int64_t length = request->x->text.length;
    kacs_status status = kacs_job_fit_search(job, request->y, length * BYTES_FOR_START, error);
    if (status != KACS_OK)
        return status;
    kacs_table *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    job->settings.self = request->kind == KACS_TABLE_PLCP;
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

static kacs_status compute(const kacs_genomes *genomes, size_t x, size_t y, kacs_table_kind kind,
                           const kacs_options *options, kacs_table **table, kacs_error *error)
{
    *table = NULL;
    kacs_job job;
    kacs_status status = kacs_genomes_check_number(genomes, x, error);
    if (status == KACS_OK)
        status = kacs_job_start(&job, genomes, y, options, error);
    if (status != KACS_OK)
        return status;
    const kacs_table_request request = {kind, &genomes->items[x], &genomes->items[y], NULL};
    return kacs_table_search(&job, &request, table, error);
}

kacs_status kacs_lambda_compute(const kacs_genomes *genomes, size_t x, size_t y,
                                const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, y, KACS_TABLE_LAMBDA, options, table, error);
}

kacs_status kacs_plcp_compute(const kacs_genomes *genomes, size_t x, const kacs_options *options,
                              kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, x, KACS_TABLE_PLCP, options, table, error);
}

kacs_status kacs_lcs_compute(const kacs_genomes *genomes, size_t x, size_t y,
                             const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, y, KACS_TABLE_LCS, options, table, error);
}
