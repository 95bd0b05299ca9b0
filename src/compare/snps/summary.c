/* What a SNP calling tells its user: the reference, the sites, and reasons for distrust. */
#include "compare/snps/steps.h"

#include "core/context.h"
#include "core/notices.h"

#include <math.h>

enum {
    OUTBREAK_SPACING = 1000, /* the variable sites of one outbreak lie further apart */
    LEAST_CORE_PERCENT = 50, /* of the unmasked reference; a diverse species keeps two thirds */

    MOST_LOST_PERCENT = 10 /* of a genome, which may lie outside the core */
};

static double percent_of_reference(const kacs_snps *snps, int64_t sites)
{
    return 100 * (double)sites / (double)snps->core.bound;
}

static void note_sites(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const kacs_snp_losses *losses = &run->losses;
    const size_t genomes = snps->genomes->count;
    double trimmed = 0;
    double conflicting = 0;
    for (size_t g = 0; g < genomes; g++) {
        trimmed += (double)snps->projections[g].trimmed;
        conflicting += (double)snps->projections[g].conflicting;
    }
    kacs_say(run->context, KACS_LEVEL_NOTE,
             "the reference is '%.200s'; %lld of its %lld sites are kept (%.1f%%), and %lld of "
             "those vary",
             snps->reference->name, (long long)snps->core.count, (long long)snps->core.bound,
             percent_of_reference(snps, snps->core.count), (long long)snps->variable.count);
    kacs_say(
        run->context, KACS_LEVEL_NOTE,
        "sites left out: %lld masked, %lld in repeats, %lld in too few genomes, %lld dense SNPs, "
        "%lld SNPs of long branches that some genome lacks; and of the average genome, %lld "
        "beside contig ends or indels and %lld covered twice with different letters",
        (long long)losses->masked, (long long)losses->repeats, (long long)losses->accessory,
        (long long)losses->dense, (long long)losses->outlying,
        (long long)(trimmed / (double)genomes), (long long)(conflicting / (double)genomes));
    if (losses->dense_limit != KACS_ANY_BRANCH)
        kacs_say(run->context, KACS_LEVEL_NOTE,
                 "these genomes recombine too much to drop every dense SNP, so counts above about "
                 "%lu include imported ones",
                 (unsigned long)losses->dense_limit);
}

/* If every genome seems partial, the fault is the reference's. */
static void warn_of_samples(const kacs_snp_run *run)
{
    const kacs_verdict *verdicts = run->snps->verdicts;
    const size_t count = run->snps->genomes->count;
    size_t partial = 0;
    while (partial < count && verdicts[partial].status == KACS_SAMPLE_PARTIAL)
        partial++;
    if (partial < count) {
        kacs_verdicts_notify(verdicts, count, run->context);
        return;
    }
    kacs_notices notices = {run->context, .code = KACS_NOTICE_DISTANT_REFERENCE};
    for (size_t g = 0; g < count; g++)
        kacs_notices_add(&notices, verdicts[g].reason);
    kacs_notices_report(&notices);
}

static void warn_of_short_reference(const kacs_snp_run *run)
{
    const kacs_genomes *genomes = run->snps->genomes;
    const int64_t length = run->snps->core.bound;
    size_t longer = 0;
    for (size_t g = 0; g < genomes->count; g++)
        longer += kacs_is_too_long(genomes->items[g].text.length, length);
    if (2 * longer > genomes->count)
        kacs_notify(run->context,
                    (kacs_notice){KACS_NOTICE_SHORT_REFERENCE, run->snps->reference->name,
                                  .value = (double)length});
}

/* A limit on the count links more pairs when other lineages have taken their sites away. Repeats,
 * the mask and contig ends would be lost in any company. */
static void warn_of_lowered_counts(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const size_t count = snps->genomes->count;
    size_t lowered = 0;
    for (size_t g = 0; g < count; g++) {
        const int64_t length = snps->genomes->items[g].text.length;
        const int64_t lost = length - snps->site_counts[g] - snps->projections[g].trimmed -
                             run->losses.repeats - run->losses.masked;
        lowered += 100 * lost > MOST_LOST_PERCENT * length;
    }
    const bool has_lineages = snps->variable.count * OUTBREAK_SPACING > snps->core.count;
    if (count > 2 && has_lineages && 2 * lowered > count)
        kacs_notify(run->context,
                    (kacs_notice){run->params->for_limit ? KACS_NOTICE_LOW_COUNTS_AT_LIMIT
                                                         : KACS_NOTICE_LOW_COUNTS,
                                  .value = MOST_LOST_PERCENT});
}

static void warn_of_small_core(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    if (100 * snps->core.count < LEAST_CORE_PERCENT * (snps->core.bound - run->losses.masked))
        kacs_notify(run->context,
                    (kacs_notice){KACS_NOTICE_SMALL_CORE,
                                  .value = percent_of_reference(snps, snps->core.count)});
}

bool kacs_snp_summarise(const kacs_snp_run *run)
{
    note_sites(run);
    warn_of_short_reference(run);
    warn_of_samples(run);
    if (run->snps->core.count > 0) {
        warn_of_lowered_counts(run);
        warn_of_small_core(run);
        return true;
    }
    return kacs_context_fail(
        run->context, KACS_ERROR_INPUT,
        "no site of the reference '%.200s' is left to compare: %lld are masked, %lld in "
        "repeats and %lld in too few genomes; lower %s, or use %s subs",
        run->snps->reference->name, (long long)run->losses.masked, (long long)run->losses.repeats,
        (long long)run->losses.accessory, kacs_term_text(run->context, KACS_TERM_CORE),
        kacs_term_text(run->context, KACS_TERM_DISTANCE));
}
