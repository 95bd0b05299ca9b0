/* A partial genome lacks the sites at which it would differ from the others. A mixture of two
 * strains lacks just those at which the two differ, since it has both letters there. Either seems
 * close to everyone, and could take from the core the sites that matter most.
 *
 * A genome is judged beside the median one, which allows for the accessory genes and the repeats of
 * its species.
 *
 * Cost: linear in the genomes' lists, and two sorts of one number for each genome. */
#include "compare/snps/standing.h"

#include "core/bits.h"

#include <math.h>

/* Shares of the reference. A genome is suspect if it lacks, or covers twice, so much more than
 * double what the median genome does; or more than the last. */
static const double USUAL_LOSS = 0.1;
static const double USUAL_DOUBLING = 0.2;
static const double MOST_SHARE = 0.5;

static double share_in(const kacs_bit_set *sites, const kacs_ranges *ranges)
{
    return (double)kacs_ranges_sites(ranges, sites) / (double)kacs_max(sites->count, 1);
}

static double lost_share(const kacs_snps *snps, size_t genome)
{
    return share_in(&snps->core, &snps->projections[genome].gaps);
}

static double doubled_share(const kacs_snps *snps, size_t genome)
{
    return share_in(&snps->core, &snps->projections[genome].duplicates);
}

/* Of two middle values this takes the greater, since the least may be the reference's own. */
static double median_share(const kacs_snps *snps, double (*share)(const kacs_snps *, size_t),
                           double *scratch)
{
    const size_t count = snps->genomes->count;
    for (size_t g = 0; g < count; g++)
        scratch[g] = share(snps, g);
    qsort(scratch, count, sizeof *scratch, kacs_compare_double);
    return scratch[count / 2];
}

bool kacs_standings_judge(kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    double *scratch = kacs_allocate(snps->genomes->count, sizeof *scratch);
    if (!scratch)
        return false;
    run->usual_loss = median_share(snps, lost_share, scratch);
    const double most_lost = fmin(USUAL_LOSS + 2 * run->usual_loss, MOST_SHARE);
    const double most_doubled =
        fmin(USUAL_DOUBLING + 2 * median_share(snps, doubled_share, scratch), MOST_SHARE);
    free(scratch);
    for (size_t g = 0; g < snps->genomes->count; g++) {
        const double lost = lost_share(snps, g);
        const double doubled = doubled_share(snps, g);
        if (doubled > most_doubled && snps->projections[g].conflicting > 0)
            snps->verdicts[g] = (kacs_verdict){KACS_MIXED, doubled};
        else
            snps->verdicts[g] =
                (kacs_verdict){lost > most_lost ? KACS_PARTIAL : KACS_SOUND, 1 - lost};
    }
    return true;
}
