#include "pairs/unit.h"

const char *kacs_unit_name(kacs_unit unit)
{
    static const char *const names[] = {
        [KACS_UNIT_UNKNOWN] = "the distances of a matrix file",
        [KACS_UNIT_ACS] = "average common substring (ACS) distances",
        [KACS_UNIT_SUBSTITUTIONS] = "substitutions per site",
        [KACS_UNIT_PROTEIN_SUBSTITUTIONS] = "amino-acid substitutions per site",
        [KACS_UNIT_SNPS] = "SNPs"};
    return (size_t)unit < sizeof names / sizeof *names ? names[unit] : NULL;
}

double kacs_unit_ceiling(kacs_unit unit, double greatest)
{
    greatest = kacs_as_written(greatest, KACS_DISTANCE_DECIMALS);
    if (unit == KACS_UNIT_SNPS || greatest >= KACS_PROTEIN_CEILING)
        return greatest < KACS_SNPS_CEILING ? KACS_SNPS_CEILING : 2 * greatest;
    return unit == KACS_UNIT_PROTEIN_SUBSTITUTIONS || greatest >= KACS_SUBS_CEILING
               ? KACS_PROTEIN_CEILING
               : KACS_SUBS_CEILING;
}

bool kacs_threshold_refuse_fraction(double threshold, kacs_context *context)
{
    const char *term = kacs_term_text(context, KACS_TERM_DISTANCE);
    return kacs_context_fail(
        context, KACS_ERROR_ARGUMENT,
        "the threshold is a whole number of SNPs, so it cannot be %g; for a rate, choose another "
        "distance with %s subs (substitutions per site) or %s acs",
        threshold, term, term);
}

bool kacs_threshold_check(double threshold, bool counts, double ceiling, kacs_context *context)
{
    if (counts && threshold > 0 && threshold < 1)
        return kacs_threshold_refuse_fraction(threshold, context);
    return counts || threshold < ceiling ||
           kacs_context_fail(
               context, KACS_ERROR_ARGUMENT,
               "these distances are not numbers of SNPs, and a threshold of %g would link "
               "even the most distant relatives; give one below %g, or count SNPs with "
               "%s snps",
               threshold, ceiling, kacs_term_text(context, KACS_TERM_DISTANCE));
}
