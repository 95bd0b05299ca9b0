#include "compare/measure.h"

#include "compare/engine/scheduler.h"
#include "core/notices.h"

enum {
    EFFORT = 32 /* for kacs_progress_step: one function of one pair */
};

typedef struct filler {
    const kacs_measure *measure;
    const kacs_compare_params *params;
    kacs_evidence *evidence;
    kacs_matrix *matrix;
    kacs_progress progress;
} filler;

static kacs_comparison comparison_of(const filler *f, size_t x, size_t y)
{
    const kacs_genome *genomes = f->evidence->genomes->items;
    return (kacs_comparison){{&genomes[x], kacs_evidence_cell(f->evidence, (int64_t)x, (int64_t)y)},
                             {&genomes[y], kacs_evidence_cell(f->evidence, (int64_t)y, (int64_t)x)},
                             f->params,
                             f->matrix->reach.is_screened};
}

/* The partners of x that a caveat asks about. */
static kacs_partners partners_for(const filler *f, kacs_caveat_scope scope, size_t x)
{
    const kacs_selection *selection = f->evidence->selection;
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

static kacs_details details_of(const kacs_compare_params *params)
{
    return params->distances_only ? KACS_DETAILS_NONE : params->method->measure->details;
}

/* From the last row on, since no earlier row needs its evidence, which can so be let go of. */
static void fill_rows(filler *f, bool keeps_evidence)
{
    kacs_matrix *matrix = f->matrix;
    const kacs_details details = details_of(f->params);
    if (!kacs_context_require(f->progress.context, kacs_matrix_allocate(matrix, details)))
        return;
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
        if (!keeps_evidence)
            kacs_evidence_drop_rows(f->evidence, x);
    }
}

static filler filler_of(kacs_matrix *matrix, const kacs_compare_params *params,
                        kacs_evidence *evidence, kacs_context *context)
{
    return (filler){params->method->measure, params, evidence, matrix, {context, 0}};
}

static bool gather(const filler *f, kacs_forecast *forecast)
{
    static const kacs_column common[] = {KACS_COMMON_COLUMNS, KACS_COLUMN_END};
    const kacs_compare_params *params = f->params;
    kacs_matrix *matrix = f->matrix;
    matrix->columns = f->measure->columns && !params->distances_only ? f->measure->columns : common;
    matrix->dropped_sites = f->measure->details == KACS_DETAILS_SITES && params->distances_only;
    return kacs_engine_run(f->measure->engine, &params->run, f->evidence,
                           params->run.shards ? 0
                                              : kacs_matrix_value_bytes(matrix, details_of(params)),
                           forecast, f->progress.context);
}

bool kacs_measure_warn(kacs_matrix *matrix, const kacs_compare_params *params,
                       kacs_evidence *evidence, kacs_context *context)
{
    filler f = filler_of(matrix, params, evidence, context);
    for (const kacs_caveat *caveat = f.measure->caveats; caveat && caveat->value; caveat++)
        notify_of(&f, caveat);
    return kacs_context_running(context);
}

bool kacs_measure_fill(kacs_matrix *matrix, const kacs_compare_params *params,
                       kacs_forecast *forecast, kacs_context *context)
{
    kacs_evidence evidence = {matrix->genomes, .selection = &matrix->selection};
    filler f = filler_of(matrix, params, &evidence, context);
    if (gather(&f, forecast) && !forecast && !params->run.shards &&
        kacs_measure_warn(matrix, params, &evidence, context))
        fill_rows(&f, false);
    kacs_evidence_free(&evidence);
    return kacs_context_running(context);
}

static bool add_selected(kacs_pair_list *pairs, const kacs_selection *selection)
{
    for (size_t x = 0; selection->partners && x < selection->genomes; x++) {
        const kacs_partners row = kacs_selection_earlier(selection, x);
        for (size_t n = row.first; n < row.end; n++)
            if (!kacs_pair_list_add(pairs, x, kacs_partner(row, n)))
                return false;
    }
    return true;
}

bool kacs_measure_extend(kacs_matrix *matrix, const kacs_compare_params *params,
                         kacs_evidence *evidence, kacs_pair_list *pairs, kacs_context *context)
{
    kacs_selection selected = matrix->selection;
    kacs_evidence earlier = *evidence;
    earlier.selection = &selected;
    kacs_matrix_drop_values(matrix, details_of(params));
    matrix->unit = params->method->unit;
    matrix->selection = (kacs_selection){.genomes = matrix->count};
    *evidence = (kacs_evidence){matrix->genomes, &matrix->selection,
                                .earlier = earlier.records ? &earlier : NULL};
    filler f = filler_of(matrix, params, evidence, context);
    if (kacs_context_require(context, add_selected(pairs, &selected) &&
                                          kacs_selection_list(&matrix->selection, pairs->items,
                                                              pairs->count, NULL) == KACS_OK) &&
        gather(&f, NULL))
        fill_rows(&f, true);
    pairs->count = 0;
    evidence->earlier = NULL;
    kacs_evidence_free(&earlier);
    kacs_selection_free(&selected);
    return kacs_context_running(context);
}
