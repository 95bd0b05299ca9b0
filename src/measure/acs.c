/* The average common substring distance of Ulitsky et al., with k errors. */
#include "core/options.h"
#include "measure/lambda_engine.h"
#include "search/model/seed_rules.h"

#include <math.h>

enum {
    SATURATION = 2 /* an ACS under this many times that of chance is largely chance */
};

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
    const one_way xy = {&pair->xy, log_y, log_x / kacs_lambda_self_mean(pair->xy.genome)};
    const one_way yx = {&pair->yx, log_x, log_y / kacs_lambda_self_mean(pair->yx.genome)};
    double mean = (value_of(&xy, KACS_NO_REPLICATE) + value_of(&yx, KACS_NO_REPLICATE)) / 2;
    /* Copies of a genome stay at 0 in every replicate. */
    if (mean > 0 && replicate != KACS_NO_REPLICATE)
        mean = (value_of(&xy, replicate) + value_of(&yx, replicate)) / 2;
    return mean > 0 ? mean : 0;
}

/* Chance matches keep the distance from growing, so long branches attract each other in every
 * replicate alike. This asks whether y's matches in x are only a little longer than chance gives.
 */
static bool is_saturated(const kacs_comparison *pair, const kacs_options *options)
{
    const kacs_genome *x = pair->xy.genome;
    if (options->bootstrap == 0 || x->alphabet != KACS_ALPHABET_DNA)
        return false;
    const kacs_chance chance = {&kacs_seed_calibration,
                                (double)x->text.length,
                                1.0 / KACS_DNA_LETTERS,
                                options->errors,
                                options->model == KACS_MODEL_EDIT,
                                false};
    const int64_t length = (int64_t)(kacs_lambda_mean(&pair->yx, KACS_NO_REPLICATE) / SATURATION);
    return length <= options->errors || kacs_chance_occurrences(&chance, length) > 1;
}

static void warn_of_saturation(const kacs_comparison *pair, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "'%.200s' and '%.200s' match little more than chance would, so a wrong branch may get "
             "high support; %s subs is safer",
             pair->yx.genome->name, pair->xy.genome->name,
             kacs_term_text(options, KACS_TERM_DISTANCE));
}

static bool is_raised(const kacs_comparison *pair, const kacs_options *options)
{
    (void)options;
    return kacs_lambda_mean(&pair->xy, KACS_NO_REPLICATE) < 1;
}

static void warn_of_raising(const kacs_comparison *pair, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "the ACS of '%.200s' against '%.200s' is below 1, and is raised to 1",
             pair->xy.genome->name, pair->yx.genome->name);
}

static const kacs_caveat caveats[] = {
    {is_saturated, warn_of_saturation, .once = true},
    {is_raised, warn_of_raising, .once = false},
    {0},
};

const kacs_measure kacs_acs_measure = {.name = "acs",
                                       .title = "average common substring (ACS) distances",
                                       .engine = &kacs_lambda_engine,
                                       .distance = distance,
                                       .caveats = caveats};
