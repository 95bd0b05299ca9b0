/* The average common substring distance of Ulitsky et al., with k errors. */
#include "compare/acs_caveats.h"

#include <math.h>

/* The terms of d(x, y) = log|y| / ACS(x, y) - log|x| / ACS(x, x) that no replicate changes. */
typedef struct one_way {
    const kacs_direction *xy;
    double log_y;
    double correction;
} one_way;

static double value_of(const one_way *way, int replicate)
{
    const double acs = kacs_lambda_mean(way->xy, replicate);
    return way->log_y / (acs > 1 ? acs : 1) - way->correction;
}

static double distance(const kacs_comparison *pair, int replicate)
{
    const double log_x = log10((double)pair->xy.genome->text.length);
    const double log_y = log10((double)pair->yx.genome->text.length);
    const one_way xy = {&pair->xy, log_y, log_x / kacs_genome_self_acs(pair->xy.genome)};
    const one_way yx = {&pair->yx, log_x, log_y / kacs_genome_self_acs(pair->yx.genome)};
    double mean = (value_of(&xy, KACS_NO_REPLICATE) + value_of(&yx, KACS_NO_REPLICATE)) / 2;
    /* Copies of a genome stay at 0 in every replicate. */
    if (mean > 0 && replicate != KACS_NO_REPLICATE)
        mean = (value_of(&xy, replicate) + value_of(&yx, replicate)) / 2;
    return mean > 0 ? mean : 0;
}

static void fill_details(const kacs_comparison *pair, kacs_matrix *matrix, size_t number)
{
    matrix->acs_xy[number] = fmax(kacs_lambda_mean(&pair->xy, KACS_NO_REPLICATE), 1);
    matrix->acs_yx[number] = fmax(kacs_lambda_mean(&pair->yx, KACS_NO_REPLICATE), 1);
}

static const kacs_measure measure = {&kacs_lambda_engine, distance, .details = KACS_DETAILS_ACS,
                                     .fill_details = fill_details, .caveats = kacs_acs_caveats};

const kacs_distance_method kacs_acs_method = {"acs", KACS_UNIT_ACS, kacs_measure_fill,
                                              .measure = &measure};
