/* A run: plan the cells, take what the store has, and compute the rest. */
#include "batch/outgroup.h"
#include "measure/acs.h"
#include "measure/rows.h"

#include <string.h>

static bool allocate_cells(kacs_matrix *matrix)
{
    const size_t cells = (size_t)(matrix->plan.cells.end - matrix->plan.cells.start);
    matrix->sums = kacs_allocate(cells, sizeof *matrix->sums);
    matrix->means = kacs_allocate(cells, (size_t)matrix->replicates * sizeof *matrix->means);
    matrix->self_sums = kacs_allocate(matrix->count, sizeof *matrix->self_sums);
    if (!matrix->sums || !matrix->means || !matrix->self_sums)
        return false;
    memset(matrix->sums, 0xff, cells * sizeof *matrix->sums);
    for (size_t g = 0; g < matrix->count; g++)
        matrix->self_sums[g] = kacs_acs_self_sum(&matrix->genomes->items[g].text);
    return true;
}

/* Counts the pairs that lack a cell, and sets the job's total work. */
static uint64_t count_work(const kacs_matrix *matrix, kacs_job *job)
{
    uint64_t pairs = 0;
    job->monitor.total = 0;
    for (int64_t y = 0; y < matrix->plan.genomes; y++) {
        const kacs_span row = kacs_plan_columns(&matrix->plan, y);
        for (int64_t x = row.start; x < row.end; x++) {
            if (!kacs_matrix_lacks(matrix, x, y))
                continue;
            job->monitor.total += (double)matrix->genomes->items[x].text.length;
            pairs += x < y || !kacs_matrix_lacks(matrix, y, x);
        }
    }
    return pairs;
}

static kacs_status prepare(kacs_rows *rows, const kacs_genomes *genomes, kacs_error *error)
{
    const kacs_options *options = &rows->job->options;
    kacs_status status = kacs_genomes_check_comparable(genomes, options, error);
    if (status != KACS_OK)
        return status;
    if (options->distance == KACS_DISTANCE_SUBS && genomes->alphabet != KACS_ALPHABET_DNA)
        return kacs_fail(
            error, KACS_ERROR_INPUT,
            "the input is protein, and --distance subs is for DNA; use --distance acs");
    kacs_matrix *matrix = rows->matrix = kacs_allocate(1, sizeof *matrix);
    if (!matrix)
        return kacs_fail_memory(error);
    *matrix =
        (kacs_matrix){genomes->count, .genomes = genomes, .kind = options->distance,
                      .plan = kacs_plan_of(genomes, options), .replicates = options->bootstrap};
    if (options->outgroup) /* a mistyped name should not wait for the last pair */
        status = kacs_outgroup_mark(matrix, options->outgroup, NULL, error);
    if (status == KACS_OK)
        status = kacs_budget_of(matrix, rows->job, &rows->budget, error);
    if (status != KACS_OK)
        return status;
    if (!allocate_cells(matrix))
        return kacs_fail_memory(error);
    return options->store ? kacs_store_load(rows->job, matrix, error) : KACS_OK;
}

static kacs_status run(kacs_rows *rows, uint64_t *pairs, kacs_error *error)
{
    kacs_job *job = rows->job;
    *pairs = count_work(rows->matrix, job);
    kacs_say(&job->options, KACS_LEVEL_DETAIL, "%llu pairs to compute; rows side by side: %d",
             (unsigned long long)*pairs, rows->budget.teams);
    kacs_error failure;
    if (job->options.store && !rows->dry && *pairs > 0)
        kacs_job_require(job, kacs_store_open(job, &rows->store, &failure), &failure);
    if (*pairs > 0 && kacs_monitor_running(&job->monitor))
        kacs_rows_run(rows);
    kacs_job_require(job, kacs_store_close(rows->store, &failure), &failure);
    return kacs_job_finish(job, error);
}

static kacs_status compute(const kacs_genomes *genomes, const kacs_options *options,
                           kacs_matrix **matrix, kacs_forecast *forecast, kacs_error *error)
{
    kacs_job job;
    kacs_rows rows = {.job = &job, .dry = !matrix};
    kacs_status status = kacs_job_start(&job, genomes, options, error);
    if (status == KACS_OK)
        status = prepare(&rows, genomes, error);
    if (status == KACS_OK)
        status = run(&rows, &forecast->pairs, error);
    forecast->bytes = (uint64_t)rows.budget.peak_bytes;
    forecast->seconds = rows.seconds;
    if (status != KACS_OK || !matrix) {
        kacs_matrix_free(rows.matrix);
        return status;
    }
    if (job.options.shards == 0)
        kacs_matrix_warn(rows.matrix, &job.options);
    *matrix = rows.matrix;
    return KACS_OK;
}

kacs_status kacs_matrix_compute(const kacs_genomes *genomes, const kacs_options *options,
                                kacs_matrix **matrix, kacs_error *error)
{
    *matrix = NULL;
    return compute(genomes, options, matrix, &(kacs_forecast){0}, error);
}

kacs_status kacs_matrix_forecast(const kacs_genomes *genomes, const kacs_options *options,
                                 kacs_forecast *forecast, kacs_error *error)
{
    *forecast = (kacs_forecast){0};
    return compute(genomes, options, NULL, forecast, error);
}
