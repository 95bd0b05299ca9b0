#include "batch/measured_matrix.h"

#include "core/memory.h"
#include "core/options.h"

#include <math.h>

enum {
    MOST_WARNINGS = 100, /* for each caveat */
    CAVEAT_EFFORT = 16   /* for the pacer */
};

typedef struct measured_matrix {
    kacs_matrix matrix;
    kacs_basis basis;
    const char *names[];
} measured_matrix;

static double value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    const kacs_basis *basis = matrix->basis;
    const kacs_comparison pair = kacs_comparison_of(&basis->evidence, x, y);
    return kacs_comparison_is_whole(&pair) ? basis->measure->distance(&pair, replicate) : NAN;
}

static kacs_heading heading(const kacs_matrix *matrix, size_t number)
{
    const kacs_column *column = kacs_measure_column(matrix->basis->measure, number);
    return column ? (kacs_heading){column->name, column->decimals} : (kacs_heading){NULL, 0};
}

static double entry(const kacs_matrix *matrix, size_t column, size_t x, size_t y)
{
    const kacs_basis *basis = matrix->basis;
    const kacs_comparison pair = kacs_comparison_of(&basis->evidence, x, y);
    return kacs_comparison_is_whole(&pair)
               ? kacs_measure_column(basis->measure, column)->value(&pair)
               : NAN;
}

static void destroy(kacs_matrix *matrix)
{
    measured_matrix *m = (measured_matrix *)matrix;
    kacs_evidence_free(&m->basis.evidence);
    free(m);
}

kacs_matrix *kacs_measured_matrix_create(const kacs_measure *measure, const kacs_genomes *genomes,
                                         kacs_cells cells, int replicates, kacs_evidence **evidence)
{
    measured_matrix *m = kacs_allocate(1, sizeof *m + genomes->count * sizeof *m->names);
    if (!m)
        return NULL;
    for (size_t x = 0; x < genomes->count; x++)
        m->names[x] = genomes->items[x].name;
    m->basis = (kacs_basis){measure, {measure->engine, genomes, cells, .replicates = replicates}};
    m->matrix = (kacs_matrix){.count = genomes->count,
                              .names = m->names,
                              .replicates = replicates,
                              .queries = (size_t)cells.queries,
                              .whole = kacs_cells_count(&cells) == cells.genomes * cells.genomes,
                              .title = measure->title,
                              .genomes = genomes,
                              .value = value,
                              .heading = heading,
                              .entry = entry,
                              .destroy = destroy,
                              .basis = &m->basis};
    *evidence = &m->basis.evidence;
    return &m->matrix;
}

static void warn_of(const kacs_caveat *caveat, const kacs_evidence *evidence, kacs_monitor *monitor)
{
    const kacs_options *options = &monitor->options;
    kacs_pacer pacer = {monitor, 0};
    size_t count = 0;
    for (int64_t x = 0; x < evidence->cells.genomes; x++) {
        const kacs_span others = kacs_cells_row(&evidence->cells, x);
        for (int64_t y = others.start; y < others.end; y++) {
            const kacs_comparison pair = kacs_comparison_of(evidence, (size_t)x, (size_t)y);
            if (kacs_comparison_is_whole(&pair) && caveat->applies(&pair, options) &&
                ++count <= MOST_WARNINGS)
                caveat->warn(&pair, options);
            if ((count > 0 && caveat->once) || !kacs_pacer_step(&pacer, CAVEAT_EFFORT))
                return;
        }
    }
    if (count > MOST_WARNINGS)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "the same holds for %zu more pairs; %s tsv shows them", count - MOST_WARNINGS,
                 kacs_term_text(options, KACS_TERM_FORMAT));
}

void kacs_measured_matrix_warn(const kacs_matrix *matrix, kacs_monitor *monitor)
{
    const kacs_basis *basis = matrix->basis;
    for (const kacs_caveat *caveat = basis->measure->caveats;
         caveat && caveat->applies && kacs_monitor_running(monitor); caveat++)
        warn_of(caveat, &basis->evidence, monitor);
}
