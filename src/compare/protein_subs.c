/* Amino-acid substitutions per site: Kimura's (1983) correction of the differences among the sites
 * of orthologs. */
#include "compare/sites.h"

#include <math.h>

/* For kacs_sites_suffice. Bacteria and archaea still share over a tenth of their proteins. */
static const double DISTANT = 0.4;

static const double GREATEST_SHARE = 0.84; /* the correction has its pole soon after */

static bool is_measured(const kacs_comparison *pair)
{
    return kacs_sites_suffice(pair, DISTANT, GREATEST_SHARE);
}

static double distance(const kacs_comparison *pair, int replicate)
{
    if (!is_measured(pair))
        return NAN;
    const double share = fmin(kacs_sites_share(pair, replicate), GREATEST_SHARE);
    return share > 0 ? -log1p(-share - share * share / 5) : 0;
}

static double lacks_orthologs(const kacs_comparison *pair)
{
    return !is_measured(pair);
}

/* Between near relatives, many proteins are identical by their nature. */
static double recent_part(const kacs_comparison *pair)
{
    return is_measured(pair) && kacs_site_share(kacs_sites_of(pair)) >= DISTANT / 2
               ? kacs_sites_recent(pair)
               : 0;
}

static const kacs_caveat caveats[] = {
    {lacks_orthologs, KACS_NOTICE_NO_ORTHOLOGS, KACS_OF_PAIRS},
    {recent_part, KACS_NOTICE_RECENT_TRANSFER, KACS_OF_PAIRS},
    {0},
};

static const kacs_column columns[] = {KACS_SITE_COLUMNS, KACS_COLUMN_AAI, KACS_COLUMN_MEASURED,
                                      KACS_COLUMN_END};

static const kacs_measure measure = {&kacs_ortholog_engine,   distance, columns, KACS_DETAILS_SITES,
                                     kacs_sites_fill_details, caveats};

const kacs_distance_method kacs_protein_subs_method = {"subs", KACS_UNIT_PROTEIN_SUBSTITUTIONS,
                                                       kacs_measure_fill, .measure = &measure};
