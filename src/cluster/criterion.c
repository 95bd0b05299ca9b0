#include "cluster/criterion.h"

#include "core/decimal.h"
#include "core/defaults.h"
#include "core/options.h"

#include <math.h>

kacs_criterion kacs_criterion_within(const kacs_matrix *matrix, double threshold)
{
    return (kacs_criterion){.matrix = matrix,
                            .limit = threshold,
                            .ani_column = kacs_matrix_column(matrix, "ani"),
                            .sites_column = kacs_matrix_column(matrix, "sites")};
}

/* Distances of DNA stay below 1, and ACS on protein can pass it. A file does not name its unit, so
 * its values must tell. */
static double ceiling_of(const kacs_matrix *matrix)
{
    if (matrix->genomes)
        return matrix->genomes->alphabet == KACS_ALPHABET_DNA ? KACS_SUBS_CEILING : INFINITY;
    double greatest = 0;
    for (size_t y = 0; y < matrix->count && greatest < 1; y++)
        for (size_t x = 0; x < y; x++)
            if (!kacs_matrix_lacks(matrix, x, y))
                greatest = fmax(greatest, kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y));
    return greatest > 0 && greatest < 1 ? KACS_SUBS_CEILING : INFINITY;
}

kacs_status kacs_criterion_of(const kacs_matrix *matrix, const kacs_options *options,
                              kacs_criterion *criterion, kacs_error *error)
{
    const bool by_ani = options->ani >= 0;
    *criterion = kacs_criterion_within(matrix, by_ani ? 100 - options->ani : options->threshold);
    criterion->by_ani = by_ani;
    if (by_ani == (options->threshold >= 0))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "clusters need one of the options 'threshold' and 'ani'");
    if (by_ani && options->ani < KACS_LEAST_ANI)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "option 'ani' is a percentage from %d to 100, not %g", KACS_LEAST_ANI,
                         options->ani);
    if (by_ani && criterion->ani_column == KACS_NO_COLUMN)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "only a matrix computed with %s %s has ANI",
                         kacs_term_text(options, KACS_TERM_DISTANCE),
                         kacs_distance_name(KACS_DISTANCE_SUBS));
    if (!matrix->whole)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the matrix lacks some pairs, so it has no clusters");
    return kacs_threshold_check(options, matrix->counts, ceiling_of(matrix), error);
}

double kacs_criterion_written_gap(const kacs_criterion *criterion, size_t x, size_t y)
{
    const kacs_matrix *matrix = criterion->matrix;
    if (criterion->by_ani)
        return 100 - kacs_as_written(matrix->entry(matrix, criterion->ani_column, x, y),
                                     kacs_matrix_heading(matrix, criterion->ani_column).decimals);
    const double distance = kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y);
    return matrix->rounded ? distance : kacs_as_written(distance, KACS_DISTANCE_DECIMALS);
}

double kacs_criterion_shared(const kacs_criterion *criterion, size_t x, size_t y)
{
    const kacs_matrix *matrix = criterion->matrix;
    const kacs_genome *genomes = matrix->genomes->items;
    return 100 * matrix->entry(matrix, criterion->sites_column, x, y) /
           (double)kacs_min(genomes[x].text.length, genomes[y].text.length);
}

bool kacs_criterion_bars(const kacs_criterion *criterion, size_t x, size_t y)
{
    const kacs_matrix *matrix = criterion->matrix;
    if (!kacs_matrix_has_coverage(matrix, x, y))
        return true;
    return criterion->ani_column != KACS_NO_COLUMN &&
           kacs_criterion_shared(criterion, x, y) < KACS_LEAST_SHARED_PERCENT;
}

double kacs_criterion_gap(const kacs_criterion *criterion, size_t x, size_t y)
{
    return kacs_criterion_bars(criterion, x, y) ? INFINITY
                                                : kacs_criterion_written_gap(criterion, x, y);
}
