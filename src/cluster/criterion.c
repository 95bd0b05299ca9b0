#include "cluster/criterion.h"

#include "core/context.h"
#include "core/decimal.h"
#include "pairs/unit.h"

#include <math.h>

kacs_criterion kacs_criterion_within(const kacs_matrix *matrix, double threshold)
{
    return (kacs_criterion){.matrix = matrix,
                            .verdicts = matrix->verdicts,
                            .limit = threshold,
                            .has_ani = kacs_matrix_has_column(matrix, KACS_COLUMN_ANI)};
}

/* Distances of DNA stay below 1, and ACS on protein can pass it. A file does not name its unit, so
 * its values must tell. */
double kacs_threshold_ceiling(const kacs_matrix *matrix)
{
    if (matrix->genomes)
        return matrix->genomes->alphabet == KACS_ALPHABET_DNA ? KACS_SUBS_CEILING : INFINITY;
    const double greatest = kacs_matrix_summarise(matrix).greatest;
    return greatest > 0 && greatest < 1 ? KACS_SUBS_CEILING : INFINITY;
}

bool kacs_limits_check(const kacs_options *options, kacs_context *context)
{
    const bool by_ani = options->ani >= 0;
    if (by_ani == (options->threshold >= 0))
        return kacs_context_fail(context, KACS_ERROR_ARGUMENT,
                                 "clusters need one of the options 'threshold' and 'ani'");
    return !by_ani || options->ani >= KACS_LEAST_ANI ||
           kacs_context_fail(context, KACS_ERROR_ARGUMENT,
                             "option 'ani' is a percentage from %d to 100, not %g", KACS_LEAST_ANI,
                             options->ani);
}

bool kacs_criterion_of(const kacs_matrix *matrix, const kacs_options *options,
                       kacs_criterion *criterion, kacs_context *context)
{
    const bool by_ani = options->ani >= 0;
    *criterion = kacs_criterion_within(matrix, by_ani ? 100 - options->ani : options->threshold);
    criterion->by_ani = by_ani;
    criterion->linkage = options->linkage;
    if (options->linkage == KACS_LINKAGE_DEFAULT)
        criterion->linkage = by_ani ? KACS_LINKAGE_REPRESENTATIVE : KACS_LINKAGE_SINGLE;
    if (!kacs_limits_check(options, context))
        return false;
    if (by_ani && !criterion->has_ani)
        return kacs_context_fail(context, KACS_ERROR_ARGUMENT,
                                 "only a matrix computed with %s subs has ANI",
                                 kacs_term_text(context, KACS_TERM_DISTANCE));
    if (matrix->dropped_sites)
        return kacs_context_fail(
            context, KACS_ERROR_ARGUMENT,
            "the matrix has its distances only, and clusters need what each pair covers");
    return kacs_threshold_check(options->threshold, kacs_matrix_has_counts(matrix),
                                kacs_threshold_ceiling(matrix), context);
}

double kacs_criterion_written(const kacs_criterion *criterion, size_t x, size_t y)
{
    const kacs_matrix *matrix = criterion->matrix;
    if (criterion->by_ani)
        return 100 - kacs_as_written(kacs_matrix_ani(matrix, x, y),
                                     kacs_column_heading(KACS_COLUMN_ANI).decimals);
    const double distance = kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y);
    return kacs_matrix_is_rounded(matrix) || isinf(distance)
               ? distance
               : kacs_as_written(distance, KACS_DISTANCE_DECIMALS);
}

double kacs_criterion_shared(const kacs_criterion *criterion, size_t x, size_t y)
{
    const kacs_matrix *matrix = criterion->matrix;
    const kacs_genome *genomes = matrix->genomes->items;
    return 100 * kacs_matrix_sites(matrix, x, y) /
           (double)kacs_min(genomes[x].text.length, genomes[y].text.length);
}

bool kacs_criterion_unlinks(const kacs_criterion *criterion, size_t x, size_t y)
{
    const kacs_matrix *matrix = criterion->matrix;
    if (!kacs_matrix_has_coverage(matrix, x, y))
        return true;
    return criterion->has_ani && kacs_criterion_shared(criterion, x, y) < KACS_LEAST_SHARED_PERCENT;
}

double kacs_criterion_distance(const kacs_criterion *criterion, size_t x, size_t y)
{
    return kacs_criterion_unlinks(criterion, x, y)
               ? INFINITY
               : kacs_matrix_cautious(criterion->matrix, x, y,
                                      kacs_criterion_written(criterion, x, y));
}
