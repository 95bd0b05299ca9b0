#include "compare/engine/cohort_rows.h"

#include "compare/engine/records.h"
#include "match/collection/walk.h"

typedef struct filler {
    const kacs_cohort_cells *cells;
    int threads; /* for each row */
    atomic_size_t next_lane;
} filler;

static void fill_row(const filler *f, const kacs_cohort_row *lane, kacs_indexed_row *row,
                     kacs_walk_query *queries)
{
    for (size_t n = 0; n < row->count; n++)
        queries[n] = (kacs_walk_query){&f->cells->collection->genomes[row->xs[n]].parse,
                                       .result = kacs_row_result(row, n)};
    if (!kacs_cohort_row_search(lane, queries, row->count))
        return;
    for (size_t n = 0; n < row->count; n++)
        kacs_lambda_keep(kacs_row_cell(row, n), queries[n].x->text, &queries[n].result);
    kacs_row_complete(row, row->count);
}

static void run_group(void *data, size_t group, int worker)
{
    (void)group;
    (void)worker;
    filler *f = data;
    const kacs_cohort_cells *cells = f->cells;
    kacs_context *context = cells->rows->context;
    kacs_indexed_row row;
    kacs_buffer places = {0};
    kacs_cohort_row lane = {
        cells->cohort,       0,          cells->reaches, f->threads, cells->weight,
        &cells->rows->tally, &row.index, &places};
    kacs_row_init(&row, cells->rows, cells->tile, f->threads);
    kacs_walk_query *queries = kacs_allocate(cells->cohort->x_count, sizeof *queries);
    kacs_context_require(context, queries != NULL);
    while (queries && kacs_context_running(context) &&
           (lane.lane = f->next_lane++) < cells->cohort->y_count)
        if (kacs_row_take(&row, cells->ys[lane.lane]))
            fill_row(f, &lane, &row, queries);
    free(queries);
    kacs_buffer_free(&places);
    kacs_row_free(&row);
}

/* A row that has several threads has a memo for each, which their own share covers. */
int64_t kacs_cohort_group_bytes(const kacs_rows *rows, int64_t words)
{
    const int64_t places = kacs_rows_words(rows);
    return kacs_rows_needs(rows, 1).for_group + kacs_column_bytes(words) + kacs_memo_bytes(places);
}

/* Rows side by side need no thread to wait for another, so there are as many as memory allows. Each
 * is open to twice its share of the threads, so that idle ones can help with the last. */
void kacs_cohort_cells_fill(const kacs_cohort_cells *cells)
{
    const kacs_resources *resources = &cells->tile->resources;
    const int64_t affordable =
        cells->memory /
        kacs_cohort_group_bytes(cells->rows, (int64_t)cells->cohort->dictionary->count);
    const int groups = (int)kacs_clamp(
        affordable, 1, kacs_min(resources->threads, (int64_t)cells->cohort->y_count));
    filler f = {cells,
                .threads = (int)kacs_min(2 * resources->threads / groups, resources->threads)};
    kacs_parallel_for(cells->rows->context, groups, (size_t)groups, run_group, &f);
}
