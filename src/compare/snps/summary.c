/* What a SNP calling tells its user: the reference, the sites, and reasons for distrust. */
#include "compare/snps/steps.h"

#include "core/context.h"
#include "core/notices.h"

#include <math.h>

enum {
    LEAST_CORE_PERCENT = 50 /* of the unmasked reference; a diverse species keeps two thirds */
};

static double percent_of_reference(const kacs_snps *snps, int64_t sites)
{
    return 100 * (double)sites / (double)snps->core.bound;
}

void kacs_snp_note_recombination(const kacs_snp_run *run)
{
    if (run->losses.dense_limit != KACS_ANY_BRANCH)
        kacs_say(
            run->context, KACS_LEVEL_NOTE,
            "'%.200s' and its relatives recombine too much for all of it to be filtered out of "
            "their tree and core. Branches with %lu ordinary SNPs or more keep their "
            "recombination, and can be far longer than the SNP counts of pairs suggest",
            run->snps->reference.name, (unsigned long)run->losses.dense_limit);
}

static void note_sites(const kacs_snp_run *run, kacs_level level)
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
    kacs_say(run->context, level,
             "the reference is '%.200s'; %lld of its %lld sites (%.1f%%) are in the core, and %lld "
             "of those have a SNP",
             snps->reference.name, (long long)snps->core.count, (long long)snps->core.bound,
             percent_of_reference(snps, snps->core.count), (long long)snps->variable.count);
    kacs_say(
        run->context, KACS_LEVEL_DETAIL,
        "reference sites left out: %lld masked, %lld in repeats or at contig ends, %lld present in "
        "too few genomes, %lld dense SNPs (probably recombination), %lld SNPs on long branches at "
        "sites that some genome lacks. Also left out of each genome, on average: %lld beside "
        "contig ends or indels, and %lld covered twice with different bases",
        (long long)losses->masked, (long long)losses->repeats, (long long)losses->accessory,
        (long long)losses->dense, (long long)losses->outlying,
        (long long)(trimmed / (double)genomes), (long long)(conflicting / (double)genomes));
    kacs_snp_note_recombination(run);
}

static void warn_of_strangers(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    kacs_notices strangers = {run->context, .code = KACS_NOTICE_DISTANT_REFERENCE};
    for (size_t g = 0; g < snps->genomes->count; g++)
        if (kacs_snps_is_stranger(snps, g))
            kacs_notices_add(&strangers,
                             (kacs_notice){.genome = snps->genomes->items[g].name,
                                           .other = snps->reference.name,
                                           .value = floor(100 * (1 - snps->fits[g].missing))});
    kacs_notices_report(&strangers);
}

static void warn_of_short_reference(const kacs_snp_run *run)
{
    const kacs_genomes *genomes = run->snps->genomes;
    const int64_t length = run->params.reference->items->text.length;
    size_t longer = 0;
    for (size_t g = 0; g < genomes->count; g++)
        longer += kacs_is_too_long(genomes->items[g].text.length, length);
    if (2 * longer > genomes->count)
        kacs_notify(run->context,
                    (kacs_notice){KACS_NOTICE_SHORT_REFERENCE, run->snps->reference.name,
                                  .value = (double)length});
}

static void warn_of_reference(const kacs_snp_run *run)
{
    if (run->params.reference) {
        warn_of_short_reference(run);
        warn_of_strangers(run);
    } else if (run->params.mask) {
        kacs_notify(run->context, (kacs_notice){KACS_NOTICE_MASK_ON_CHOSEN_REFERENCE,
                                                .genome = run->snps->reference.name});
    }
}

void kacs_snp_summarise_reference(const kacs_snp_run *run, kacs_level level)
{
    const kacs_snps *snps = run->snps;
    kacs_say(
        run->context, level,
        "the reference is '%.200s' for %zu genomes; %lld of its %lld sites are compared (%.1f%%)",
        snps->reference.name, snps->genomes->count, (long long)snps->core.count,
        (long long)snps->core.bound, percent_of_reference(snps, snps->core.count));
    warn_of_reference(run);
}

static void warn_of_small_core(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    if (100 * snps->core.count < LEAST_CORE_PERCENT * (snps->core.bound - run->losses.masked))
        kacs_notify(run->context,
                    (kacs_notice){KACS_NOTICE_SMALL_CORE,
                                  .value = percent_of_reference(snps, snps->core.count)});
}

bool kacs_snp_summarise_core(const kacs_snp_run *run, kacs_level level)
{
    note_sites(run, level);
    warn_of_reference(run);
    if (run->snps->core.count > 0) {
        warn_of_small_core(run);
        return true;
    }
    return kacs_context_fail(
        run->context, KACS_ERROR_INPUT,
        "no site of the reference '%.200s' is left to compare: %lld are masked, %lld are in "
        "repeats and %lld are present in too few genomes; lower %s, or use %s subs",
        run->snps->reference.name, (long long)run->losses.masked, (long long)run->losses.repeats,
        (long long)run->losses.accessory, kacs_term_text(run->context, KACS_TERM_CORE),
        kacs_term_text(run->context, KACS_TERM_DISTANCE));
}
