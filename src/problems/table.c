#include "problems/table.h"

#include "problems/job.h"

/* The search keeps only where a match starts in y. Under edit distance its end takes one more
 * extension, which also serves the later starts of the step: removing the first letter of two
 * strings never makes them more distant. */
static void find_match_ends(kacs_table *table, const kacs_word_index *index, kacs_job *job)
{
    table->match_ends = kacs_allocate(table->steps.count, sizeof *table->match_ends);
    if (!kacs_monitor_require(&job->monitor, table->match_ends != NULL))
        return;
    const int k = job->settings.errors;
#pragma omp parallel num_threads(job->settings.threads)
    {
        int64_t fronts[2 * KACS_MAX_ERRORS + 3];
        kacs_pair pair = {&table->x->text, &index->text, k, true, .fronts = fronts};
#pragma omp for schedule(dynamic, 1024)
        for (size_t s = 0; s < table->steps.count; s++) {
            kacs_match match = kacs_match_of(table->steps.items[s]);
            if (match.end == match.start)
                continue;
            pair.segment = (kacs_span){match.start, match.end};
            table->match_ends[s] =
                (uint32_t)(match.place + kacs_extend(&pair, match.start, match.place).y);
        }
    }
}

typedef enum table_kind {
    LAMBDA,
    PLCP,
    LCS
} table_kind;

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

static void fill_table(kacs_table *table, table_kind kind, kacs_job *job)
{
    kacs_word_index index = {0};
    kacs_search_space space = {0};
    kacs_query query = {&table->x->text, {.keep_steps = true}};
    job->monitor.total = (double)query.x->length;
    if (kacs_monitor_require(&job->monitor, kacs_word_index_build(&index, &table->y->text,
                                                                  job->settings.both_strands,
                                                                  job->settings.threads))) {
        kacs_job_warn_if_slow(job, kacs_job_estimate(job, &index, &query, 1));
        kacs_search(&index, &job->settings, &query, 1, &space, &job->monitor, &job->tally);
    }
    kacs_search_space_free(&space);
    table->steps = query.result.steps;
    const bool found = table->steps.items && kacs_monitor_running(&job->monitor);
    if (found && kind == LCS)
        keep_longest(table);
    if (found && job->settings.edit)
        find_match_ends(table, &index, job);
    kacs_word_index_free(&index);
}

static kacs_status compute(const kacs_genomes *genomes, size_t x, size_t y, table_kind kind,
                           const kacs_options *options, kacs_table **table, kacs_error *error)
{
    *table = NULL;
    kacs_job job;
    kacs_status status = kacs_genomes_check_number(genomes, x, error);
    if (status == KACS_OK)
        status = kacs_genomes_check_number(genomes, y, error);
    if (status == KACS_OK)
        status = kacs_job_start(&job, genomes, options, error);
    if (status != KACS_OK)
        return status;
    job.settings.self = kind == PLCP;
    kacs_table *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    *result = (kacs_table){&genomes->items[x], &genomes->items[y], kind == PLCP,
                           job.settings.errors, .rows = {0, genomes->items[x].text.length}};
    fill_table(result, kind, &job);
    status = kacs_job_finish(&job, error);
    if (status == KACS_OK)
        *table = result;
    else
        kacs_table_free(result);
    return status;
}

kacs_status kacs_lambda_compute(const kacs_genomes *genomes, size_t x, size_t y,
                                const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, y, LAMBDA, options, table, error);
}

kacs_status kacs_plcp_compute(const kacs_genomes *genomes, size_t x, const kacs_options *options,
                              kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, x, PLCP, options, table, error);
}

kacs_status kacs_lcs_compute(const kacs_genomes *genomes, size_t x, size_t y,
                             const kacs_options *options, kacs_table **table, kacs_error *error)
{
    return compute(genomes, x, y, LCS, options, table, error);
}

kacs_status kacs_table_check_plcp(const kacs_table *table, kacs_error *error)
{
    return table->self ? KACS_OK
                       : kacs_fail(error, KACS_ERROR_ARGUMENT, "the table is not one of PLCP");
}

void kacs_table_free(kacs_table *table)
{
    if (!table)
        return;
    kacs_steps_free(&table->steps);
    free(table->match_ends);
    free(table);
}

uint64_t kacs_table_count(const kacs_table *table)
{
    return (uint64_t)(table->rows.end - table->rows.start);
}

kacs_span kacs_table_match(const kacs_table *table, size_t step, int64_t position)
{
    kacs_match whole = kacs_match_of(table->steps.items[step]);
    int64_t end =
        table->match_ends ? table->match_ends[step] : whole.place + whole.end - whole.start;
    return (kacs_span){kacs_min(kacs_match_from(whole, position).place, end), end};
}

void kacs_table_step_row(const kacs_table *table, size_t step, int64_t position, kacs_row *row)
{
    kacs_match whole = kacs_match_of(table->steps.items[step]);
    kacs_locus own = kacs_genome_locate(table->x, position);
    *row = (kacs_row){.record = kacs_genome_record_name(table->x, own.record),
                      .position = own.position,
                      .length = (uint64_t)(whole.end - position)};
    if (row->length == 0)
        return;
    kacs_span match = kacs_table_match(table, step, position);

    /* Located by the step's first letter, as the range itself may be empty. */
    int64_t n = table->y->text.length;
    row->reverse = whole.place >= n;
    int64_t letter = row->reverse ? 2 * n - 1 - whole.place : whole.place;
    kacs_locus other = kacs_genome_locate(table->y, letter);
    row->match_record = kacs_genome_record_name(table->y, other.record);
    row->match_start =
        (uint64_t)(other.position + (row->reverse ? 2 * n - match.end : match.start) - letter);
    row->match_end = row->match_start + (uint64_t)(match.end - match.start);
}

size_t kacs_table_find_step(const kacs_table *table, int64_t position)
{
    size_t step = 0;
    for (size_t count = table->steps.count; count > 1; count -= count / 2)
        step += table->steps.items[step + count / 2].start <= position ? count / 2 : 0;
    return step;
}

void kacs_table_row(const kacs_table *table, uint64_t index, kacs_row *row)
{
    int64_t position = table->rows.start + (int64_t)index;
    kacs_table_step_row(table, kacs_table_find_step(table, position), position, row);
}
