/* What the projections tell of each sample.
 *
 * Cost: linear in the genomes' lists, and two sorts of one number for each genome. */
#include "compare/snps/steps.h"

#include "compare/snps/joins.h"
#include "core/bits.h"

static double missing_share(const kacs_snps *snps, size_t genome)
{
    return snps->fits[genome].missing;
}

static double duplicated_share(const kacs_snps *snps, size_t genome)
{
    return (double)kacs_ranges_sites(&snps->projections[genome].duplicates, &snps->core) /
           (double)kacs_max(snps->core.count, 1);
}

/* The lesser of two middle values, so that one bad sample of two is not the usual one. Nor is a
 * redundant one, however many there are. */
static double median_share(const kacs_snps *snps, double (*share)(const kacs_snps *, size_t),
                           double *scratch)
{
    size_t count = 0;
    for (size_t g = 0; g < snps->genomes->count; g++)
        if (!snps->verdicts[g].is_redundant)
            scratch[count++] = share(snps, g);
    qsort(scratch, count, sizeof *scratch, kacs_compare_double);
    return count > 0 ? scratch[(count - 1) / 2] : 0;
}

static void count_ambiguous(const kacs_snps *snps, size_t genome, kacs_qc_metrics *metrics)
{
    const kacs_ranges *unread = &snps->projections[genome].unread;
    metrics->ambiguous = metrics->ambiguous_variable = 0;
    for (const kacs_range *r = unread->items; r < unread->items + unread->count; r++) {
        if (r->end - r->start <= KACS_LONE_AMBIGUITY) {
            metrics->ambiguous += r->end - r->start;
            metrics->ambiguous_variable += kacs_bit_set_within(&snps->variable, r->start, r->end);
        }
    }
}

static bool measure_all(const kacs_snp_run *run, const kacs_qc_metrics *signs,
                        kacs_qc_metrics *metrics)
{
    const kacs_snps *snps = run->snps;
    double *scratch = kacs_allocate(snps->genomes->count, sizeof *scratch);
    if (!kacs_context_require(run->context, scratch != NULL))
        return false;
    const double usual_missing = median_share(snps, missing_share, scratch);
    const double usual_duplicated = median_share(snps, duplicated_share, scratch);
    free(scratch);
    for (size_t g = 0; g < snps->genomes->count; g++) {
        const kacs_projection *projection = &snps->projections[g];
        kacs_qc_metrics *m = &metrics[g];
        *m = signs[run->members[g]];
        m->relative = &snps->reference;
        m->usual_missing = usual_missing;
        m->usual_duplicated = usual_duplicated;
        m->variable = (double)snps->variable.count / (double)kacs_max(snps->core.count, 1);
        m->missing = snps->fits[g].missing;
        m->foreign = snps->fits[g].foreign;
        m->duplicated = duplicated_share(snps, g);
        m->divergence =
            (double)projection->variants.count / (double)kacs_max(snps->site_counts[g], 1);
        m->conflicting = projection->conflicting;
        count_ambiguous(snps, g, m);
    }
    return kacs_joins_measure(run, metrics);
}

bool kacs_snp_judge(const kacs_snp_run *run, kacs_qc_metrics *signs)
{
    const kacs_genomes *genomes = run->snps->genomes;
    kacs_qc_metrics *metrics = kacs_allocate(genomes->count, sizeof *metrics);
    const bool ok =
        kacs_context_require(run->context, metrics != NULL) && measure_all(run, signs, metrics);
    if (ok)
        kacs_judge_relative(genomes, metrics);
    for (size_t g = 0; ok && g < genomes->count; g++) {
        signs[run->members[g]].shortfall = metrics[g].shortfall;
        run->snps->verdicts[g] = kacs_judge_genome(&genomes->items[g], &metrics[g]);
    }
    free(metrics);
    return ok;
}
