#include "compare/measured_matrix.h"

#include "core/memory.h"
#include "input/files/on_demand.h"

#include <math.h>

enum {
    CAVEAT_EFFORT = 32 /* for kacs_progress_step */
};

typedef struct measured_matrix {
    kacs_matrix matrix;
    kacs_basis basis;
    const char *names[];
} measured_matrix;

static double value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    const kacs_basis *basis = matrix->basis;
    const kacs_comparison pair = kacs_basis_pair(basis, x, y);
    return kacs_comparison_is_whole(&pair) ? basis->measure->distance(&pair, replicate) : NAN;
}

static bool is_measured(const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_comparison pair = kacs_basis_pair(matrix->basis, x, y);
    return kacs_comparison_is_whole(&pair) && matrix->basis->measure->is_measured(&pair);
}

static bool is_related(const kacs_matrix *matrix, size_t x, size_t y)
{
    const kacs_comparison pair = kacs_basis_pair(matrix->basis, x, y);
    return kacs_comparison_is_whole(&pair) && matrix->basis->measure->is_related(&pair);
}

static kacs_heading heading(const kacs_matrix *matrix, size_t number)
{
    const kacs_column *column = kacs_measure_column(matrix->basis->measure, number);
    return column ? (kacs_heading){column->name, column->decimals} : (kacs_heading){NULL, 0};
}

static double entry(const kacs_matrix *matrix, size_t column, size_t x, size_t y)
{
    const kacs_basis *basis = matrix->basis;
    const kacs_comparison pair = kacs_basis_pair(basis, x, y);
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
                                         kacs_cells cells, const kacs_options *options,
                                         kacs_evidence **evidence)
{
    measured_matrix *m = kacs_allocate(1, sizeof *m + genomes->count * sizeof *m->names);
    if (!m)
        return NULL;
    for (size_t x = 0; x < genomes->count; x++)
        m->names[x] = genomes->items[x].name;
    const int replicates = options->bootstrap;
    m->basis = (kacs_basis){
        measure, {measure->engine, genomes, cells, .replicates = replicates}, *options};
    m->matrix = (kacs_matrix){.count = genomes->count,
                              .names = m->names,
                              .replicates = replicates,
                              .queries = (size_t)cells.queries,
                              .whole = kacs_cells_count(&cells) == cells.genomes * cells.genomes,
                              .bytes = kacs_evidence_bytes(&m->basis.evidence) +
                                       kacs_genomes_bytes(genomes),
                              .title = measure->title,
                              .genomes = genomes,
                              .value = value,
                              .is_measured = measure->is_measured ? is_measured : NULL,
                              .is_related = measure->is_related ? is_related : NULL,
                              .heading = heading,
                              .entry = entry,
                              .destroy = destroy,
                              .basis = &m->basis};
    *evidence = &m->basis.evidence;
    return &m->matrix;
}

/* `other` is NULL for a genome. */
static void add_case(kacs_roll *cases, const kacs_caveat *caveat, double severity, const char *name,
                     const char *other)
{
    const char *unit = caveat->unit;
    const int decimals = severity < 10 && severity != floor(severity);
    if (other && unit)
        kacs_roll_add(cases, severity, "'%.100s' and '%.100s' (%.*f%s)", name, other, decimals,
                      severity, unit);
    else if (other)
        kacs_roll_add(cases, severity, "'%.100s' and '%.100s'", name, other);
    else
        kacs_roll_add(cases, severity, "'%.100s' (%.*f%s)", name, decimals, severity, unit);
}

static void add_cases_of(kacs_roll *cases, const kacs_caveat *caveat, const kacs_matrix *matrix,
                         size_t x, kacs_span others)
{
    double worst = 0;
    for (size_t y = (size_t)others.start; y < (size_t)others.end; y++) {
        if (y == x || (y < x && !caveat->of_genomes))
            continue;
        const kacs_comparison pair = kacs_basis_pair(matrix->basis, x, y);
        const double severity = kacs_comparison_is_whole(&pair) ? caveat->severity(&pair) : 0;
        if (severity > 0 && !caveat->of_genomes)
            add_case(cases, caveat, severity, matrix->names[x], matrix->names[y]);
        worst = fmax(worst, severity);
    }
    if (worst > 0 && caveat->of_genomes)
        add_case(cases, caveat, worst, matrix->names[x], NULL);
}

static void warn_of(const kacs_caveat *caveat, const kacs_matrix *matrix, kacs_context *context)
{
    kacs_progress progress = {context, 0};
    kacs_roll cases = {.most = caveat->of_genomes ? KACS_NAMED_GENOMES : KACS_NAMED_PAIRS};
    for (size_t x = 0; x < matrix->count; x++) {
        const kacs_span others = kacs_cells_row(&matrix->basis->evidence.cells, (int64_t)x);
        add_cases_of(&cases, caveat, matrix, x, others);
        if (!kacs_progress_step(&progress, CAVEAT_EFFORT * (others.end - others.start)))
            return;
    }
    if (cases.count > 0)
        caveat->warn(&cases, &context->options);
}

void kacs_measured_matrix_warn(const kacs_matrix *matrix, kacs_context *context)
{
    for (const kacs_caveat *caveat = matrix->basis->measure->caveats;
         caveat && caveat->severity && kacs_context_running(context); caveat++)
        warn_of(caveat, matrix, context);
}
