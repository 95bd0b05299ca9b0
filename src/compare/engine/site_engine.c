/* The engine of the counts of homologous sites in DNA. */
#include "align/site_counts.h"
#include "compare/engine/records.h"
#include "compare/engine/rows.h"
#include "core/machine.h"
#include "core/parallel.h"

#include <math.h>

enum {
    REVISION = 3,            /* rises when a change alters the counts, which are stored */
    SLICE_LETTERS = 1 << 26, /* for each thread, between reports of filled cells */
    SAMPLED_CELLS = 16       /* of one row, for a forecast */
};

static kacs_evidence_key key(const kacs_rows *rows)
{
    return (kacs_evidence_key){.both_strands = rows->settings.both_strands, .revision = REVISION};
}

/* A thread's runs, stripes and claimed letters take up to a byte for each indexed letter. */
static kacs_engine_needs needs(const kacs_rows *rows, int threads)
{
    const int64_t letters = kacs_rows_words(rows);
    const size_t for_cell = sizeof(int64_t) + (rows->params->bootstrap ? sizeof(kacs_classes) : 0);
    return (kacs_engine_needs){.groups = kacs_rows_groups(rows, threads),
                               .for_thread = letters,
                               .for_group = kacs_seed_index_bytes(letters) +
                                            (int64_t)(rows->genomes->count * for_cell)};
}

/* A letter costs from under a nanosecond in close viruses to a hundred in distant genera, so a few
 * of the row's cells are timed. */
static double run_seconds(const kacs_indexed_row *row)
{
    kacs_context *context = row->rows->context;
    kacs_site_counter counter = {0};
    kacs_context_require(
        context, kacs_site_counter_init(&counter, &row->seeds, row->settings.kernel, context));
    const size_t stride = row->count / SAMPLED_CELLS + 1;
    const double start = kacs_machine_clock();
    double letters = 0;
    for (size_t n = 0; n < row->count && letters < SLICE_LETTERS && kacs_context_poll(context);
         n += stride) {
        const kacs_text *x = kacs_row_member(row, n)->text;
        kacs_site_tally tally;
        kacs_context_require(context, kacs_sites_count(&counter, x, NULL, NULL, &tally));
        letters += (double)x->length;
    }
    const double seconds =
        (kacs_machine_clock() - start) * kacs_row_letters(row) / fmax(letters, 1);
    kacs_site_counter_free(&counter);
    return kacs_row_extrapolate(row, row->index_seconds + seconds);
}

static kacs_engine_forecast forecast(kacs_rows *rows, const kacs_tile *tile, double pace)
{
    (void)pace;
    return (kacs_engine_forecast){kacs_rows_forecast(rows, tile, KACS_INDEX_SEEDS, run_seconds),
                                  tile->resources.groups * tile->resources.scratch};
}

typedef struct row_count {
    const kacs_indexed_row *row;
    kacs_site_counter *counters; /* one for each thread */
} row_count;

/* `item` counts from the first cell that is not filled. */
static void count_cell(void *data, size_t item, int worker)
{
    const row_count *c = data;
    const kacs_indexed_row *row = c->row;
    const size_t n = row->filled + item;
    const kacs_member *x = kacs_row_member(row, n);
    kacs_classes *classes = row->classes ? &row->classes[n] : NULL;
    kacs_context *context = row->rows->context;
    kacs_site_tally tally;
    kacs_context_require(context,
                         kacs_sites_count(&c->counters[worker], x->text, x->bins, classes, &tally));
    const kacs_cell cell = kacs_row_cell(row, n);
    *cell.record = kacs_site_record(tally.count);
    *cell.qc = (kacs_cell_qc){
        {[KACS_QC_COPIES] = kacs_percent_of(tally.repeated, tally.repeated + tally.count.sites),
         [KACS_QC_RECENT] = kacs_percent_of(tally.recent, tally.count.sites)}};
    kacs_context_advance(context, (double)x->text->length);
}

static size_t slice_end(const kacs_indexed_row *row, int threads)
{
    size_t end = row->filled;
    for (int64_t letters = 0; end < row->count && letters < (int64_t)SLICE_LETTERS * threads; end++)
        letters += kacs_row_member(row, end)->text->length;
    return end;
}

static void count_row(kacs_indexed_row *row)
{
    kacs_context *context = row->rows->context;
    const int threads = (int)kacs_min(row->settings.threads, (int64_t)row->count);
    row_count c = {row, kacs_allocate_zeroed((size_t)threads, sizeof *c.counters)};
    if (!kacs_context_require(context, c.counters != NULL))
        return;
    for (int t = 0; t < threads; t++)
        kacs_context_require(context, kacs_site_counter_init(&c.counters[t], &row->seeds,
                                                             row->settings.kernel, context));
    while (row->filled < row->count && kacs_context_running(context)) {
        const size_t end = slice_end(row, threads);
        if (kacs_parallel_for(context, threads, end - row->filled, count_cell, &c))
            kacs_row_complete(row, end);
    }
    for (int t = 0; t < threads; t++)
        kacs_site_counter_free(&c.counters[t]);
    free(c.counters);
}

static void gather(kacs_rows *rows, const kacs_tile *tile)
{
    kacs_rows_gather(rows, tile, KACS_INDEX_SEEDS, count_row);
}

const kacs_engine kacs_site_engine = {.id = 1,
                                      .name = "subs",
                                      .revision = REVISION,
                                      .key = key,
                                      .needs = needs,
                                      .forecast = forecast,
                                      .gather = gather};
