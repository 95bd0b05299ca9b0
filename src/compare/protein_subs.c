/* Amino-acid substitutions per site: Kimura's (1983) correction of the differences among the sites
 * of orthologs. */
#include "compare/sites.h"
#include "core/options.h"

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
        return KACS_PROTEIN_CEILING;
    const double share = fmin(kacs_sites_share(pair, replicate), GREATEST_SHARE);
    return share > 0 ? -log1p(-share - share * share / 5) : 0;
}

static double aai(const kacs_comparison *pair)
{
    return is_measured(pair) ? 100 * (1 - kacs_site_share(kacs_sites_of(pair))) : NAN;
}

static double measured(const kacs_comparison *pair)
{
    return is_measured(pair);
}

static const kacs_column columns[] = {
    {"differences", 0, kacs_sites_differences},
    {"sites", 0, kacs_sites_number},
    {"covered_x", 6, kacs_sites_covered_x},
    {"covered_y", 6, kacs_sites_covered_y},
    {"aai", 6, aai},
    {"measured", 0, measured},
    {0},
};

static double lacks_orthologs(const kacs_comparison *pair)
{
    return !is_measured(pair);
}

static void warn_of_no_orthologs(kacs_roll *pairs, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "%zu %s too little, and %s not measured, as with unrelated proteins or only a plasmid "
             "in common: %s; the matrix has %g there, %s tsv shows what each pair covers, and a "
             "lower %s would measure that",
             pairs->count, kacs_roll_word(pairs, "pair shares", "pairs share"),
             kacs_roll_word(pairs, "is", "are"), kacs_roll_list(pairs), KACS_PROTEIN_CEILING,
             kacs_term_text(options, KACS_TERM_FORMAT),
             kacs_term_text(options, KACS_TERM_MIN_COVERED));
}

/* Between near relatives, many proteins are identical by their nature. */
static double recent_part(const kacs_comparison *pair)
{
    return is_measured(pair) && kacs_site_share(kacs_sites_of(pair)) >= DISTANT / 2
               ? kacs_sites_recent(pair)
               : 0;
}

static const kacs_caveat caveats[] = {
    {lacks_orthologs, warn_of_no_orthologs, .unit = NULL},
    {recent_part, kacs_sites_warn_of_recent, .unit = "% of the sites"},
    {0},
};

const kacs_measure kacs_protein_subs_measure = {.name = "subs",
                                                .title = "amino-acid substitutions per site",
                                                .engine = &kacs_ortholog_engine,
                                                .distance = distance,
                                                .is_measured = is_measured,
                                                .columns = columns,
                                                .caveats = caveats};
