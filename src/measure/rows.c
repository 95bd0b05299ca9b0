/* The genomes are loaded a tile at a time, as many as memory holds. For each tile, every row builds
 * its index once and searches it for all the tile's genomes together. */
#include "measure/rows.h"

#include "io/on_demand.h"
#include "measure/bootstrap.h"

#include <omp.h>
#include <string.h>

/* Seconds for each letter, to index it and to find its homologue. */
static const double INDEX_COST = 30e-9;
static const double SUBS_COST = 15e-9;

typedef struct member {
    const kacs_text *text; /* NULL if no row needs it */
    kacs_text loaded;
    uint8_t *bins;
} member;

typedef struct tile {
    kacs_rows *rows;
    const uint16_t *weights;
    kacs_span genomes;
    member *members; /* by genome */
    _Atomic int64_t next_row;
    atomic_flag estimated;
} tile;

/* What a team of threads keeps from row to row. */
typedef struct team {
    tile *tile;
    kacs_settings settings;
    kacs_word_index index;
    kacs_search_space space;

    int64_t y;
    kacs_query *queries;
    int64_t *columns; /* the x of each */
    kacs_classes *classes;
    size_t done;
} team;

static bool load(kacs_job *job, const kacs_genome *genome, member *m)
{
    kacs_error failure;
    m->text = genome->text.blocks ? &genome->text : &m->loaded;
    return genome->text.blocks ||
           kacs_job_require(job, kacs_genome_reload(genome, &m->loaded, &failure), &failure);
}

static void unload(member *m)
{
    kacs_text_free(&m->loaded);
    free(m->bins);
    *m = (member){0};
}

static void load_tile(const tile *t)
{
    const kacs_matrix *matrix = t->rows->matrix;
    kacs_job *job = t->rows->job;
#pragma omp parallel for num_threads(job->options.threads) schedule(dynamic)
    for (int64_t x = t->genomes.start; x < t->genomes.end; x++) {
        member *m = &t->members[x];
        bool needed = false;
        for (int64_t y = 0; y < matrix->plan.genomes && !needed; y++)
            needed = kacs_matrix_lacks(matrix, x, y);
        if (needed && kacs_monitor_running(&job->monitor) &&
            load(job, &matrix->genomes->items[x], m) && matrix->replicates) {
            m->bins = kacs_bootstrap_bins(m->text);
            kacs_monitor_require(&job->monitor, m->bins != NULL);
        }
        kacs_monitor_advance(&job->monitor, 0);
    }
}

static void keep_results(void *context, size_t count)
{
    team *t = context;
    const kacs_rows *rows = t->tile->rows;
    kacs_matrix *matrix = rows->matrix;
    const size_t first = t->done;
    for (; t->done < count; t->done++) {
        const kacs_result *result = &t->queries[t->done].result;
        const int64_t cell = kacs_plan_cell(&matrix->plan, t->columns[t->done], t->y);
        matrix->sums[cell] = result->sum;
        if (result->classes)
            kacs_bootstrap_means(result->classes, t->tile->weights, matrix->replicates,
                                 matrix->means + cell * matrix->replicates);
    }
    kacs_error failure;
    if (rows->store && count > first)
        kacs_job_require(
            rows->job,
            kacs_store_add(rows->store, matrix, t->y, t->columns + first, count - first, &failure),
            &failure);
}

static size_t gather_queries(team *t)
{
    const kacs_matrix *matrix = t->tile->rows->matrix;
    const kacs_span row = kacs_plan_columns(&matrix->plan, t->y);
    size_t count = 0;
    for (int64_t x = kacs_max(row.start, t->tile->genomes.start);
         x < kacs_min(row.end, t->tile->genomes.end); x++) {
        if (!kacs_matrix_lacks(matrix, x, t->y))
            continue;
        const member *m = &t->tile->members[x];
        t->columns[count] = x;
        t->queries[count] = (kacs_query){m->text, {.bins = m->bins}};
        if (m->bins)
            t->queries[count].result.classes = memset(&t->classes[count], 0, sizeof *t->classes);
        count++;
    }
    return count;
}

static bool build_index(team *t)
{
    kacs_job *job = t->tile->rows->job;
    member own = {t->tile->members[t->y].text, .bins = NULL};
    bool ok = (own.text || load(job, &t->tile->rows->matrix->genomes->items[t->y], &own)) &&
              kacs_monitor_require(&job->monitor, kacs_word_index_build(&t->index, own.text,
                                                                        t->settings.both_strands,
                                                                        t->settings.threads));
    unload(&own);
    return ok;
}

static void estimate(const team *t, size_t count)
{
    kacs_rows *rows = t->tile->rows;
    kacs_job *job = rows->job;
    double letters = 0;
    for (size_t q = 0; q < count; q++)
        letters += (double)t->queries[q].x->length;
    rows->seconds = INDEX_COST * (double)t->index.trie.count * job->monitor.total / letters /
                    job->options.threads;
    if (rows->matrix->kind == KACS_DISTANCE_SUBS) {
        rows->seconds += SUBS_COST * job->monitor.total / job->options.threads;
        return;
    }
    rows->seconds += kacs_job_estimate(job, &t->index, t->queries, count);
    if (!rows->dry)
        kacs_job_warn_if_slow(job, rows->seconds);
}

static void run_row(team *t)
{
    const kacs_rows *rows = t->tile->rows;
    kacs_job *job = rows->job;
    const size_t count = gather_queries(t);
    if (count == 0 || !build_index(t))
        return;
    if (!atomic_flag_test_and_set(&t->tile->estimated))
        estimate(t, count);
    t->done = 0;
    if (rows->dry)
        t->tile->next_row = rows->matrix->plan.genomes;
    else if (rows->matrix->kind == KACS_DISTANCE_SUBS)
        kacs_subs_search(&t->index, &t->settings, t->queries, count, &job->monitor);
    else
        kacs_search(&t->index, &t->settings, t->queries, count, &t->space, &job->monitor,
                    &job->tally);
}

static void run_team(tile *shared, int threads)
{
    const kacs_matrix *matrix = shared->rows->matrix;
    kacs_job *job = shared->rows->job;
    const size_t most = (size_t)(shared->genomes.end - shared->genomes.start);
    team t = {shared, job->settings, .queries = kacs_allocate(most, sizeof *t.queries),
              .columns = kacs_allocate(most, sizeof *t.columns),
              .classes = kacs_allocate(matrix->replicates ? most : 0, sizeof *t.classes)};
    t.settings.threads = threads;
    t.settings.pass_bytes = shared->rows->budget.pass_bytes;
    t.settings.on_done = keep_results;
    t.settings.context = &t;
    if (kacs_monitor_require(&job->monitor, t.queries && t.columns && t.classes))
        while (kacs_monitor_running(&job->monitor) &&
               (t.y = shared->next_row++) < matrix->plan.genomes)
            run_row(&t);
    kacs_word_index_free(&t.index);
    kacs_search_space_free(&t.space);
    free(t.queries);
    free(t.columns);
    free(t.classes);
}

static void run_tile(tile *t)
{
    const int threads = t->rows->job->options.threads;
    const int teams = t->rows->dry ? 1 : t->rows->budget.teams;
    t->next_row = 0;
    if (teams == 1) {
        run_team(t, threads);
        return;
    }
    int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(omp_get_active_level() + 2);
#pragma omp parallel num_threads(teams)
    run_team(t, (threads + omp_get_thread_num()) / teams);
    omp_set_max_active_levels(levels);
}

static kacs_span next_tile(const kacs_rows *rows, int64_t first)
{
    int64_t end = first;
    for (int64_t bytes = 0; end < rows->matrix->plan.genomes; end++) {
        bytes += kacs_budget_tile_bytes(rows->matrix, (size_t)end);
        if (bytes > rows->budget.tile_bytes && end > first)
            break;
    }
    return (kacs_span){first, end};
}

void kacs_rows_run(kacs_rows *rows)
{
    const kacs_matrix *matrix = rows->matrix;
    kacs_monitor *monitor = &rows->job->monitor;
    uint16_t *weights = kacs_bootstrap_weights(matrix->replicates, rows->job->options.seed);
    tile t = {rows, weights, .members = kacs_allocate_zeroed(matrix->count, sizeof *t.members),
              .estimated = ATOMIC_FLAG_INIT};
    bool ok = kacs_monitor_require(monitor, weights && t.members);
    while (ok && t.genomes.end < matrix->plan.genomes && !(rows->dry && rows->seconds > 0)) {
        t.genomes = next_tile(rows, t.genomes.end);
        load_tile(&t);
        if (kacs_monitor_running(monitor))
            run_tile(&t);
        for (int64_t x = t.genomes.start; x < t.genomes.end; x++)
            unload(&t.members[x]);
        ok = kacs_monitor_running(monitor);
    }
    free(t.members);
    free(weights);
}
