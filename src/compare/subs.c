/* Substitutions per site: Jukes and Cantor's distance for the differences among homologous sites.
 */
#include "compare/sites.h"
#include "core/options.h"

#include <math.h>

/* Bacteria share over two thirds of their DNA at 10% of differences, a half at 20%, and 2% to 15%
 * at 30%. Unrelated ones share about 1%, in their slowest genes. */
static const double DISTANT = 0.2; /* for kacs_sites_suffice */
static const double COVERED_BY_STRAINS = 0.5;

enum {
    /* Percent of a genome's aligned letters that are further copies. The insertion sequences of a
     * Shigella make half of that. */
    MIXED_PERCENT = 10
};

static bool is_measured(const kacs_comparison *pair)
{
    const double share_at_ceiling = -0.75 * expm1(-KACS_SUBS_CEILING / 0.75);
    return kacs_sites_suffice(pair, DISTANT, share_at_ceiling);
}

static double distance(const kacs_comparison *pair, int replicate)
{
    if (!is_measured(pair))
        return KACS_SUBS_CEILING;
    const double share = kacs_sites_share(pair, replicate);
    return share > 0 ? fmin(-0.75 * log1p(-fmin(share, 0.7) / 0.75), KACS_SUBS_CEILING) : 0;
}

static double ani(const kacs_comparison *pair)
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
    {"ani", 6, ani}, /* enough decimals to show one difference in 100 million sites */
    {"measured", 0, measured},
    {0},
};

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

static void warn_of_close_parts(kacs_roll *pairs, const kacs_options *options)
{
    kacs_say(
        options, KACS_LEVEL_WARNING,
        "%zu %s not measured, being close in too small a part of the shorter genome, as with a "
        "shared plasmid, contamination or partial genomes: %s; the matrix has %g there, and "
        "a lower %s would measure that part",
        pairs->count, kacs_roll_word(pairs, "pair is", "pairs are"), kacs_roll_list(pairs),
        KACS_SUBS_CEILING, kacs_term_text(options, KACS_TERM_MIN_COVERED));
}

/* The percentage covered by a close pair that is measured, but lacks more than strains do. */
static double minor_part(const kacs_comparison *pair)
{
    const kacs_site_count count = kacs_sites_of(pair);
    const double covered = kacs_sites_covered(pair);
    return covered < COVERED_BY_STRAINS && kacs_site_share(count) < DISTANT / 4 &&
                   pair->options->min_covered < 0 && is_measured(pair)
               ? 100 * covered
               : 0;
}

static void warn_of_minor_parts(kacs_roll *pairs, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "%zu %s close in a minor part of the shorter genome, and measured on that alone: %s; "
             "that is right for partial genomes, but not for a shared plasmid or contamination, "
             "which %s 0.5 leaves unmeasured",
             pairs->count, kacs_roll_word(pairs, "pair is", "pairs are"), kacs_roll_list(pairs),
             kacs_term_text(options, KACS_TERM_MIN_COVERED));
}

static double lacks_homology(const kacs_comparison *pair)
{
    return !is_measured(pair) && close_part(pair) == 0;
}

/* Clusters by ANI and nearest neighbours have no matrix that could mislead, and expect other
 * species. */
static void warn_of_no_homology(kacs_roll *pairs, const kacs_options *options)
{
    if (options->ani >= 0 || options->nearest > 0) {
        kacs_say(options, KACS_LEVEL_NOTE, "%zu %s too little homology to have an ANI: %s",
                 pairs->count, kacs_roll_word(pairs, "pair has", "pairs have"),
                 kacs_roll_list(pairs));
        return;
    }
    kacs_say(options, KACS_LEVEL_WARNING,
             "%zu %s too little homology, and %s not measured: %s; the matrix has %g there, %s tsv "
             "shows what each pair covers, and %s acs with a large k sees further, as does %s",
             pairs->count, kacs_roll_word(pairs, "pair has", "pairs have"),
             kacs_roll_word(pairs, "is", "are"), kacs_roll_list(pairs), KACS_SUBS_CEILING,
             kacs_term_text(options, KACS_TERM_FORMAT), kacs_term_text(options, KACS_TERM_DISTANCE),
             kacs_term_text(options, KACS_TERM_TRANSLATE));
}

/* Only a near relative tells: with a distant one, the further copies are mostly paralogues. */
static double further_copies(const kacs_comparison *pair)
{
    const double percent = kacs_qc_metric(&pair->xy, KACS_QC_COPIES);
    const kacs_site_count count = kacs_site_count_of(&pair->xy);
    return percent >= MIXED_PERCENT && kacs_site_share(count) < DISTANT / 2 &&
                   2 * count.sites >= (double)pair->xy.genome->text.length * (1 - percent / 100)
               ? percent
               : 0;
}

static void warn_of_mixtures(kacs_roll *genomes, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "%zu %s much of a relative twice, as a mixture of strains, a contaminated bin or a "
             "large duplication does: %s; only the closer copy counts, so a mixture seems near to "
             "each of its strains and is best left out",
             genomes->count, kacs_roll_word(genomes, "genome covers", "genomes cover"),
             kacs_roll_list(genomes));
}

static double recent_part(const kacs_comparison *pair)
{
    return is_measured(pair) ? kacs_sites_recent(pair) : 0;
}

static const kacs_caveat caveats[] = {
    {close_part, warn_of_close_parts, .unit = "%"},
    {minor_part, warn_of_minor_parts, .unit = "%"},
    {lacks_homology, warn_of_no_homology, .unit = NULL},
    {recent_part, kacs_sites_warn_of_recent, .unit = "% of the sites"},
    {further_copies, warn_of_mixtures, .unit = "%", .of_genomes = true},
    {0},
};

const kacs_measure kacs_subs_measure = {.name = "subs",
                                        .title = "substitutions per site",
                                        .engine = &kacs_site_engine,
                                        .distance = distance,
                                        .is_measured = is_measured,
                                        .columns = columns,
                                        .caveats = caveats,
                                        .for_protein = &kacs_protein_subs_measure};
