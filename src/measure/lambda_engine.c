#include "measure/lambda_engine.h"

#include "measure/rows.h"
#include "search/messages.h"

#include <math.h>

enum {
    GREEDY_REVISION = 1 /* rises when a change alters the greedy method's sums, which are stored */
};

static uint64_t encode(const void *record)
{
    return ((const kacs_lambda_record *)record)->sum;
}

static void decode(uint64_t word, void *record)
{
    *(kacs_lambda_record *)record = (kacs_lambda_record){word};
}

static kacs_evidence_key key(const void *state)
{
    const kacs_settings *settings = &((const kacs_rows *)state)->settings;
    return (kacs_evidence_key){.edit = settings->edit,
                               .both_strands = settings->both_strands,
                               .greedy = settings->greedy,
                               .errors = (uint16_t)settings->errors,
                               .revision = settings->greedy ? GREEDY_REVISION : 0};
}

static kacs_engine_needs needs(const void *state, int threads)
{
    return kacs_rows_needs(state, threads, true);
}

/* The caller frees them. NULL, and the monitor stopped, if memory ran out. */
static kacs_query *queries_of(const kacs_indexed_row *row)
{
    kacs_query *queries = kacs_allocate(row->count, sizeof *queries);
    if (!kacs_monitor_require(row->rows->monitor, queries != NULL))
        return NULL;
    for (size_t n = 0; n < row->count; n++) {
        const kacs_member *x = kacs_row_member(row, n);
        queries[n] = (kacs_query){
            x->text, {.classes = row->classes ? &row->classes[n] : NULL, .bins = x->bins}};
    }
    return queries;
}

/* A forecast is for a search with all the memory that it can use. */
static double row_seconds(const kacs_indexed_row *row)
{
    kacs_query *queries = queries_of(row);
    const double seconds = queries ? kacs_search_estimate(&row->index, &row->rows->settings,
                                                          queries, row->count, row->rows->monitor)
                                   : 0;
    free(queries);
    return seconds;
}

static double forecast(void *state, const kacs_tile *tile)
{
    return kacs_rows_forecast(state, tile, row_seconds);
}

typedef struct row_search {
    kacs_indexed_row *row;
    kacs_query *queries;
} row_search;

static void keep_sums(void *context, size_t count)
{
    const row_search *s = context;
    for (size_t n = s->row->filled; n < count; n++) {
        kacs_lambda_record *record = kacs_row_cell(s->row, n).record;
        record->sum = s->queries[n].result.sum;
    }
    kacs_row_complete(s->row, count);
}

static void search_row(kacs_indexed_row *row)
{
    kacs_rows *rows = row->rows;
    if (!atomic_exchange(&rows->begun, true))
        kacs_search_warn_if_slow(&rows->settings, kacs_row_extrapolate(row, row_seconds(row)),
                                 &rows->monitor->options);
    row_search s = {row, queries_of(row)};
    kacs_settings settings = row->settings;
    settings.on_done = keep_sums;
    settings.context = &s;
    if (s.queries)
        kacs_search(&row->index, &settings, s.queries, row->count, &row->space, rows->monitor,
                    &rows->tally);
    free(s.queries);
}

static void gather(void *state, const kacs_tile *tile)
{
    kacs_rows_gather(state, tile, search_row);
}

const kacs_engine kacs_lambda_engine = {.id = 0,
                                        .name = "acs",
                                        .uses_errors = true,
                                        .record_size = sizeof(kacs_lambda_record),
                                        .encode = encode,
                                        .decode = decode,
                                        .start = kacs_rows_start,
                                        .finish = kacs_rows_finish,
                                        .key = key,
                                        .needs = needs,
                                        .forecast = forecast,
                                        .gather = gather};

double kacs_lambda_acs(const kacs_comparison *pair)
{
    if (pair->engine != &kacs_lambda_engine)
        return NAN;
    if (pair->xy.genome == pair->yx.genome)
        return kacs_lambda_self_mean(pair->xy.genome);
    return pair->xy.cell.record ? fmax(kacs_lambda_mean(&pair->xy, KACS_NO_REPLICATE), 1) : NAN;
}
