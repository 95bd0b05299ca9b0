#include "compare/measure.h"

#include "compare/engine/scheduler.h"
#include "core/notices.h"

enum {
    EFFORT = 32 /* for kacs_progress_step: one function of one pair */
};

typedef struct filler {
    const kacs_measure *measure;
    const kacs_compare_params *params;
    kacs_evidence evidence;
    kacs_matrix *matrix;
    kacs_progress progress;
} filler;

static kacs_comparison comparison_of(const filler *f, size_t x, size_t y)
{
    const kacs_genome *genomes = f->evidence.genomes->items;
    return (kacs_comparison){
        {&genomes[x], kacs_evidence_cell(&f->evidence, (int64_t)x, (int64_t)y)},
        {&genomes[y], kacs_evidence_cell(&f->evidence, (int64_t)y, (int64_t)x)},
        f->params};
}

/* The partners of x that a caveat asks about. */
static kacs_partners partners_for(const filler *f, kacs_caveat_scope scope, size_t x)
{
    const kacs_selection *selection = f->evidence.selection;
    if (scope == KACS_OF_PAIRS)
        return kacs_selection_later(selection, x);
    kacs_partners row = kacs_selection_row(selection, x);
    if (scope == KACS_OF_GENOMES)
        return row;
    kacs_partners nearest = {row.list, 0, 0};
    double least = INFINITY;
    for (size_t n = row.first; x < selection->queries && n < row.end; n++) {
        const kacs_comparison pair = comparison_of(f, x, kacs_partner(row, n));
        const double distance = f->measure->distance(&pair, KACS_NO_REPLICATE);
        if (distance < least) {
            nearest = (kacs_partners){row.list, n, n + 1};
            least = distance;
        }
    }
    return nearest;
}

/* Its own warning says more, and blames no other. */
static bool has_bad_sample(const filler *f, size_t x, size_t y)
{
    const kacs_verdict *verdicts = f->params->verdicts;
    return verdicts &&
           (verdicts[x].status != KACS_SAMPLE_OK || verdicts[y].status != KACS_SAMPLE_OK);
}

static void notify_of(filler *f, const kacs_caveat *caveat)
{
    kacs_notices notices = {f->progress.context, .code = caveat->code};
    for (size_t x = 0; x < f->matrix->count; x++) {
        const kacs_partners row = partners_for(f, caveat->scope, x);
        kacs_notice worst = {.value = 0};
        for (size_t n = row.first; n < row.end; n++) {
            const size_t y = kacs_partner(row, n);
            if (y == x || has_bad_sample(f, x, y))
                continue;
            const kacs_comparison pair = comparison_of(f, x, y);
            const kacs_notice notice = {caveat->code, pair.xy.genome->name, pair.yx.genome->name,
                                        .value = caveat->value(&pair)};
            if (notice.value > 0 && caveat->scope == KACS_OF_PAIRS)
                kacs_notices_add(&notices, notice);
            else if (notice.value > worst.value)
                worst = notice;
        }
        if (worst.value > 0)
            kacs_notices_add(&notices, worst);
        if (!kacs_progress_step(&f->progress, EFFORT * (int64_t)(row.end - row.first)))
            return;
    }
    kacs_notices_report(&notices);
}

/* From the last row on, since no earlier row needs its evidence. */
static void fill_rows(filler *f, kacs_details details)
{
    kacs_matrix *matrix = f->matrix;
    for (size_t x = matrix->count; x-- > 0;) {
        const kacs_partners row = kacs_selection_earlier(&matrix->selection, x);
        size_t number = kacs_selection_pairs(&matrix->selection, x);
        for (size_t n = row.first; n < row.end; n++, number++) {
            const kacs_comparison pair = comparison_of(f, x, kacs_partner(row, n));
            for (int r = KACS_NO_REPLICATE; r < matrix->replicates; r++)
                matrix->distances[kacs_matrix_offset(matrix, r) + number] =
                    f->measure->distance(&pair, r);
            if (details != KACS_DETAILS_NONE)
                f->measure->fill_details(&pair, matrix, number);
            if (!kacs_progress_step(&f->progress, EFFORT * (1 + matrix->replicates)))
                return;
        }
        kacs_evidence_drop_rows(&f->evidence, x);
    }
}

bool kacs_measure_fill(kacs_matrix *matrix, const kacs_compare_params *params,
                       kacs_forecast *forecast, kacs_context *context)
{
    static const kacs_column common[] = {KACS_COMMON_COLUMNS, KACS_COLUMN_END};
    const kacs_measure *measure = params->method->measure;
    const kacs_details details = params->distances_only ? KACS_DETAILS_NONE : measure->details;
    matrix->columns = measure->columns && !params->distances_only ? measure->columns : common;
    matrix->dropped_sites = measure->details == KACS_DETAILS_SITES && params->distances_only;
    const bool is_shard = params->run.shards > 0;
    filler f = {
        measure, params, {matrix->genomes, .selection = &matrix->selection}, matrix, {context, 0}};
    if (kacs_engine_run(measure->engine, &params->run, &f.evidence,
                        is_shard ? 0 : kacs_matrix_value_bytes(matrix, details), forecast,
                        context) &&
        !forecast && !is_shard) {
        for (const kacs_caveat *caveat = measure->caveats; caveat && caveat->value; caveat++)
            notify_of(&f, caveat);
        if (kacs_context_running(context) &&
            kacs_context_require(context, kacs_matrix_allocate(matrix, details)))
            fill_rows(&f, details);
    }
    kacs_evidence_free(&f.evidence);
    return kacs_context_running(context);
}
