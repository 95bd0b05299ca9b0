/* The engine of the sums of lambda. */
#include "compare/engine/cohorts.h"
#include "compare/engine/records.h"
#include "match/search.h"

#include <math.h>

enum {
    GREEDY_REVISION = 1 /* rises when a change alters the greedy method's sums, which are stored */
};

static kacs_evidence_key key(const kacs_rows *rows)
{
    const kacs_settings *settings = &rows->settings;
    return (kacs_evidence_key){.edit = settings->edit,
                               .both_strands = settings->both_strands,
                               .greedy = settings->greedy,
                               .errors = (uint16_t)settings->errors,
                               .revision = settings->greedy ? GREEDY_REVISION : 0};
}

static int64_t pass_bytes(const kacs_rows *rows)
{
    return kacs_search_pass_bytes(&rows->settings, kacs_rows_words(rows), rows->genomes->count - 1);
}

static kacs_engine_needs needs(const kacs_rows *rows, int threads)
{
    const int64_t words = kacs_rows_words(rows);
    kacs_engine_needs needs = kacs_rows_needs(rows, threads);
    const kacs_search_needs search = kacs_search_needs_of(&rows->settings, words);
    needs.for_thread += search.for_thread;
    needs.for_group += search.shared;
    needs.most_scratch = kacs_max(pass_bytes(rows), kacs_cohorts_most_bytes(rows, threads) /
                                                        kacs_max(needs.groups, 1));
    return needs;
}

/* The caller frees them. NULL, and the context stopped, if memory ran out. */
static kacs_query *queries_of(const kacs_indexed_row *row)
{
    kacs_query *queries = kacs_allocate(row->count, sizeof *queries);
    if (!kacs_context_require(row->rows->context, queries != NULL))
        return NULL;
    for (size_t n = 0; n < row->count; n++)
        queries[n] = (kacs_query){kacs_row_member(row, n)->text, kacs_row_result(row, n)};
    return queries;
}

/* A forecast is for a search with all the memory that it can use. */
static double run_seconds(const kacs_indexed_row *row)
{
    kacs_query *queries = queries_of(row);
    const double seconds = queries ? kacs_search_estimate(&row->index, &row->rows->settings,
                                                          queries, row->count, row->rows->context)
                                   : 0;
    free(queries);
    const double index =
        1e-9 * row->settings.costs->ns.index_letter * (double)row->index.trie.count;
    return kacs_row_extrapolate(row, index + seconds);
}

static kacs_engine_forecast forecast(kacs_rows *rows, const kacs_tile *tile, double pace)
{
    const kacs_resources *resources = &tile->resources;
    const kacs_cohort_plan plan = kacs_cohort_plan_of(rows, tile);
    const int64_t for_pass = kacs_max(pass_bytes(rows), kacs_rows_needs(rows, 1).least_scratch);
    return (kacs_engine_forecast){
        pace * (plan.pays ? plan.seconds
                          : kacs_rows_forecast(rows, tile, KACS_INDEX_WORDS, run_seconds)),
        kacs_max(plan.memory - resources->groups * resources->for_group,
                 resources->groups * kacs_min(for_pass, resources->scratch))};
}

typedef struct row_search {
    kacs_indexed_row *row;
    kacs_query *queries;
} row_search;

static void keep_sums(void *data, size_t count)
{
    const row_search *s = data;
    for (size_t n = s->row->filled; n < count; n++)
        kacs_lambda_keep(kacs_row_cell(s->row, n), s->queries[n].x, &s->queries[n].result);
    kacs_row_complete(s->row, count);
}

static void search_row(kacs_indexed_row *row)
{
    kacs_rows *rows = row->rows;
    if (!atomic_exchange(&rows->begun, true))
        kacs_search_warn_if_slow(&rows->settings, run_seconds(row), rows->context);
    row_search s = {row, queries_of(row)};
    kacs_settings settings = row->settings;
    settings.on_done = keep_sums;
    settings.data = &s;
    if (s.queries)
        kacs_search(&row->index, &settings, s.queries, row->count, &row->space, rows->context,
                    &rows->tally);
    free(s.queries);
}

/* The rows take whatever the cohorts have left. */
static void gather(kacs_rows *rows, const kacs_tile *tile)
{
    const kacs_cohort_plan plan = kacs_cohort_plan_of(rows, tile);
    if (plan.pays) {
        if (!atomic_exchange(&rows->begun, true))
            kacs_search_warn_if_slow(&rows->settings, plan.seconds, rows->context);
        kacs_cohorts_gather(rows, tile, &plan);
    }
    kacs_rows_gather(rows, tile, KACS_INDEX_WORDS, search_row);
}

const kacs_engine kacs_lambda_engine = {.id = 0,
                                        .name = "acs",
                                        .uses_errors = true,
                                        .revision = GREEDY_REVISION,
                                        .key = key,
                                        .needs = needs,
                                        .forecast = forecast,
                                        .gather = gather};
