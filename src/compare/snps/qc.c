/* What the projections tell of each sample.
 *
 * Cost: linear in the genomes' lists, and two sorts of one number for each genome. */
#include "compare/snps/steps.h"

#include "core/bits.h"

#include <math.h>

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

bool kacs_snp_judge(kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    double *scratch = kacs_allocate(snps->genomes->count, sizeof *scratch);
    if (!scratch)
        return false;
    run->usual_loss = median_share(snps, lost_share, scratch);
    kacs_qc qc = {snps->reference, .usual_missing = run->usual_loss,
                  .usual_duplicated = median_share(snps, doubled_share, scratch)};
    free(scratch);
    for (size_t g = 0; g < snps->genomes->count; g++) {
        qc.missing = lost_share(snps, g);
        qc.duplicated = snps->projections[g].conflicting > 0 ? doubled_share(snps, g) : 0;
        snps->verdicts[g] = kacs_judge_genome(&snps->genomes->items[g], &qc);
    }
    return true;
}
