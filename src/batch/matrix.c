/* All pairs, a row at a time: one index, and every other genome as a query against it. */
#include "batch/matrix.h"

#include "analysis/acs.h"
#include "analysis/job.h"

#include <omp.h>

enum {
    SMALL_GENOME = 1 << 18, /* letters; its index fits a core's cache, and is too small to share */
    LARGEST_TEAM = 8        /* threads on one large index, beyond which its serial parts show */
};

/* What a team of threads keeps from row to row. */
typedef struct team {
    kacs_settings settings;
    kacs_index index;
    kacs_search_space space;
} team;

static void compute_row(kacs_matrix *matrix, kacs_job *job, size_t y, team *t)
{
    const kacs_genomes *genomes = matrix->genomes;
    kacs_query *queries = kacs_allocate(genomes->count - 1, sizeof *queries);
    if (kacs_monitor_require(&job->monitor,
                             queries &&
                                 kacs_index_build(&t->index, &genomes->items[y].text,
                                                  t->settings.both_strands, t->settings.threads))) {
        for (size_t q = 0; q < genomes->count - 1; q++)
            queries[q] = (kacs_query){.x = &genomes->items[q + (q >= y)].text};
        if (y == 0)
            kacs_job_warn_if_slow(job, &t->index, queries, genomes->count - 1);
        kacs_search(&t->index, &t->settings, queries, genomes->count - 1, &t->space, &job->monitor,
                    &job->tally);
        for (size_t q = 0; q < genomes->count - 1; q++)
            matrix->sums[(q + (q >= y)) * genomes->count + y] = queries[q].result.sum;
    }
    free(queries);
}

static void run_team(kacs_matrix *matrix, kacs_job *job, int threads, _Atomic size_t *next_row)
{
    team t = {.settings = job->settings};
    t.settings.threads = threads;
    for (size_t y = 0;
         kacs_monitor_running(&job->monitor) && (y = (*next_row)++) < matrix->genomes->count;)
        compute_row(matrix, job, y, &t);
    kacs_index_free(&t.index);
    kacs_search_space_free(&t.space);
}

/* Rows run side by side, each with a team of threads. Sharing a row saves memory and needs no spare
 * rows, so it suits large genomes. */
static int count_teams(const kacs_genomes *genomes, int threads)
{
    int64_t longest = 0;
    for (size_t g = 0; g < genomes->count; g++)
        longest = kacs_max(longest, genomes->items[g].text.length);
    int64_t teams = longest < SMALL_GENOME ? threads : kacs_divide_up(threads, LARGEST_TEAM);
    return (int)kacs_min(teams, (int64_t)genomes->count);
}

static void compute_rows(kacs_matrix *matrix, kacs_job *job)
{
    const int threads = job->options.threads;
    const int teams = count_teams(matrix->genomes, threads);
    _Atomic size_t next_row = 0;
    if (teams == 1) {
        run_team(matrix, job, threads, &next_row);
        return;
    }
    int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(omp_get_active_level() + 2);
#pragma omp parallel num_threads(teams)
    run_team(matrix, job, (threads + omp_get_thread_num()) / teams, &next_row);
    omp_set_max_active_levels(levels);
}

static void warn_of_low_means(const kacs_matrix *matrix, const kacs_options *options)
{
    const kacs_genomes *genomes = matrix->genomes;
    for (size_t x = 0; x < genomes->count; x++)
        for (size_t y = 0; y < genomes->count; y++)
            if (matrix->sums[x * genomes->count + y] < kacs_genomes_length(genomes, x))
                kacs_say(options, KACS_LEVEL_WARNING,
                         "the ACS of '%.200s' against '%.200s' is below 1, and is raised to 1",
                         genomes->items[x].name, genomes->items[y].name);
}

kacs_status kacs_matrix_compute(const kacs_genomes *genomes, const kacs_options *options,
                                kacs_matrix **matrix, kacs_error *error)
{
    *matrix = NULL;
    kacs_job job;
    kacs_status status = kacs_job_start(&job, genomes, options, error);
    if (status == KACS_OK)
        status = kacs_genomes_check_comparable(genomes, &job.options, error);
    if (status != KACS_OK)
        return status;
    const size_t count = genomes->count;
    kacs_matrix *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    *result = (kacs_matrix){count, .genomes = genomes,
                            .sums = kacs_allocate(count * count, sizeof *result->sums)};
    if (kacs_monitor_require(&job.monitor, result->sums != NULL)) {
        job.monitor.total = 0;
        for (size_t g = 0; g < count; g++) {
            result->sums[g * count + g] = kacs_acs_self_sum(&genomes->items[g].text);
            job.monitor.total += (double)(count - 1) * (double)genomes->items[g].text.length;
        }
        compute_rows(result, &job);
        if (kacs_monitor_running(&job.monitor))
            warn_of_low_means(result, &job.options);
    }
    status = kacs_job_finish(&job, error);
    if (status != KACS_OK) {
        kacs_matrix_free(result);
        return status;
    }
    *matrix = result;
    return KACS_OK;
}

void kacs_matrix_free(kacs_matrix *matrix)
{
    if (!matrix)
        return;
    for (size_t x = 0; matrix->names && x < matrix->count; x++)
        free(matrix->names[x]);
    free(matrix->names);
    free(matrix->distances);
    free(matrix->sums);
    free(matrix);
}

size_t kacs_matrix_count(const kacs_matrix *matrix)
{
    return matrix->count;
}

const char *kacs_matrix_name(const kacs_matrix *matrix, size_t x)
{
    return matrix->names ? matrix->names[x] : kacs_genomes_name(matrix->genomes, x);
}

int kacs_matrix_replicates(const kacs_matrix *matrix)
{
    (void)matrix;
    return 0;
}

double kacs_matrix_replicate(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    (void)replicate;
    return kacs_matrix_distance(matrix, x, y);
}

static kacs_acs_side side_of(const kacs_matrix *matrix, size_t x, size_t y)
{
    const uint64_t *sums = matrix->sums + x * matrix->genomes->count;
    return (kacs_acs_side){matrix->genomes->items[x].text.length, sums[x], sums[y]};
}

double kacs_matrix_distance(const kacs_matrix *matrix, size_t x, size_t y)
{
    if (matrix->distances)
        return x == y ? 0 : matrix->distances[x > y ? x * (x - 1) / 2 + y : y * (y - 1) / 2 + x];
    return kacs_acs_distance(side_of(matrix, x, y), side_of(matrix, y, x));
}

double kacs_matrix_acs(const kacs_matrix *matrix, size_t x, size_t y)
{
    kacs_acs_side side = side_of(matrix, x, y);
    return kacs_acs_mean(side.sum, side.length);
}
