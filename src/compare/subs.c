/* Substitutions per site: Jukes and Cantor's distance for the differences among homologous sites.
 */
#include "compare/subs.h"

#include "compare/sites.h"
#include "sketch/verdict.h"

#include <math.h>

/* Bacteria share over two thirds of their DNA at 10% of differences, a half at 20%, and 2% to 15%
 * at 30%. Unrelated ones share about 1%, in their slowest genes. */
static const double DISTANT = 0.2; /* for kacs_sites_suffice */
static const double COVERED_BY_STRAINS = 0.5;

bool kacs_compares_bases(const kacs_compare_params *params, const kacs_genomes *genomes)
{
    return params->method == kacs_method_of(KACS_DISTANCE_SUBS) && !params->translate &&
           !params->nested && genomes->alphabet == KACS_ALPHABET_DNA;
}

double kacs_subs_share(double distance)
{
    return -0.75 * expm1(-distance / 0.75);
}

kacs_closeness kacs_subs_closeness(const kacs_compare_params *params, double share)
{
    return (kacs_closeness){share, kacs_sites_least_covered(params, share, DISTANT)};
}

static bool is_measured(const kacs_comparison *pair)
{
    return kacs_sites_suffice(pair, DISTANT, kacs_subs_share(KACS_SUBS_CEILING));
}

static double distance(const kacs_comparison *pair, int replicate)
{
    if (!is_measured(pair))
        return NAN;
    const double share = kacs_sites_share(pair, replicate);
    return share > 0 ? fmin(-0.75 * log1p(-fmin(share, 0.7) / 0.75), KACS_SUBS_CEILING) : 0;
}

/* The percentage covered by a pair that is close in it, and yet is not measured. */
static double close_part(const kacs_comparison *pair)
{
    const kacs_site_count count = kacs_sites_of(pair);
    const double covered = kacs_sites_covered(pair);
    return !is_measured(pair) && covered >= KACS_COVERED_IF_DISTANT &&
                   kacs_site_share(count) < DISTANT
               ? 100 * covered
               : 0;
}

/* The percentage covered by a close pair that is measured, but lacks more than strains do. */
static double minor_part(const kacs_comparison *pair)
{
    const kacs_site_count count = kacs_sites_of(pair);
    const double covered = kacs_sites_covered(pair);
    return covered < COVERED_BY_STRAINS && kacs_site_share(count) < DISTANT / 4 &&
                   pair->params->min_covered < 0 && is_measured(pair)
               ? 100 * covered
               : 0;
}

static double lacks_homology(const kacs_comparison *pair)
{
    return !is_measured(pair) && close_part(pair) == 0;
}

static double is_stranger(const kacs_comparison *pair)
{
    return pair->params->expects_strangers || pair->is_screened ? 0 : lacks_homology(pair);
}

static double is_expected_stranger(const kacs_comparison *pair)
{
    return pair->params->expects_strangers && !pair->is_screened ? lacks_homology(pair) : 0;
}

/* For a run that does not check its samples. Only a near relative tells: with a distant one, the
 * further copies are mostly paralogues. */
static double further_copies(const kacs_comparison *pair)
{
    const double percent = kacs_qc_metric(&pair->xy, KACS_QC_COPIES);
    const kacs_site_count count = kacs_site_count_of(*pair->xy.cell.record);
    if (percent == 0 || pair->params->verdicts || kacs_site_share(count) >= DISTANT / 2 ||
        2 * count.sites < (double)pair->xy.genome->text.length * (1 - percent / 100))
        return 0;
    const kacs_qc_metrics metrics = {pair->yx.genome,
                                     .duplicated = percent / fmax(100 - percent, 1),
                                     .conflicting = count.differences};
    const kacs_notice reason = kacs_judge_genome(pair->xy.genome, &metrics).reason;
    return reason.code == KACS_NOTICE_MIXED ? reason.value : 0;
}

static double recent_part(const kacs_comparison *pair)
{
    return is_measured(pair) ? kacs_sites_recent(pair) : 0;
}

static const kacs_caveat caveats[] = {
    {close_part, KACS_NOTICE_CLOSE_IN_SMALL_PART, KACS_OF_PAIRS},
    {minor_part, KACS_NOTICE_CLOSE_IN_MINOR_PART, KACS_OF_PAIRS},
    {is_stranger, KACS_NOTICE_NO_HOMOLOGY, KACS_OF_PAIRS},
    {is_expected_stranger, KACS_NOTICE_NO_ANI, KACS_OF_PAIRS},
    {recent_part, KACS_NOTICE_RECENT_TRANSFER, KACS_OF_PAIRS},
    {further_copies, KACS_NOTICE_MIXED, KACS_OF_GENOMES},
    {0},
};

static const kacs_column columns[] = {KACS_SITE_COLUMNS, KACS_COLUMN_ANI, KACS_COLUMN_MEASURED,
                                      KACS_COLUMN_END};

static const kacs_measure measure = {&kacs_site_engine,       distance, columns, KACS_DETAILS_SITES,
                                     kacs_sites_fill_details, caveats};

const kacs_distance_method kacs_subs_method = {"subs", KACS_UNIT_SUBSTITUTIONS, kacs_measure_fill,
                                               &measure, &kacs_protein_subs_method};
