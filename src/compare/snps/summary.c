#include "compare/snps/summary.h"

#include "core/options.h"
#include "core/roll.h"

#include <math.h>

enum {
    OUTBREAK_SPACING = 1000,   /* the variable sites of one outbreak lie further apart */
    LEAST_CORE_PERCENT = 50,   /* of the unmasked reference; a diverse species keeps two thirds */
    LEAST_LENGTH_PERCENT = 75, /* the reference's, of that of most genomes */
    MOST_LOST_PERCENT = 10     /* of a genome, which may lie outside the core */
};

static double percent_of_reference(const kacs_snps *snps, int64_t sites)
{
    return 100 * (double)sites / (double)snps->core.bound;
}

static void note_sites(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const kacs_options *options = &run->context->options;
    const kacs_snp_losses *losses = &run->losses;
    const size_t genomes = snps->genomes->count;
    double trimmed = 0;
    double conflicting = 0;
    for (size_t g = 0; g < genomes; g++) {
        trimmed += (double)snps->projections[g].trimmed;
        conflicting += (double)snps->projections[g].conflicting;
    }
    kacs_say(options, KACS_LEVEL_NOTE,
             "the reference is '%.200s'; %lld of its %lld sites are kept (%.1f%%), and %lld of "
             "those vary",
             snps->reference->name, (long long)snps->core.count, (long long)snps->core.bound,
             percent_of_reference(snps, snps->core.count), (long long)snps->variable.count);
    kacs_say(
        options, KACS_LEVEL_NOTE,
        "sites left out: %lld masked, %lld in repeats, %lld in too few genomes, %lld dense SNPs, "
        "%lld SNPs of long branches that some genome lacks; and of the average genome, %lld "
        "beside contig ends or indels and %lld covered twice with different letters",
        (long long)losses->masked, (long long)losses->repeats, (long long)losses->accessory,
        (long long)losses->dense, (long long)losses->outlying,
        (long long)(trimmed / (double)genomes), (long long)(conflicting / (double)genomes));
    if (losses->dense_limit != KACS_ANY_BRANCH)
        kacs_say(options, KACS_LEVEL_NOTE,
                 "these genomes recombine too much to drop every dense SNP, so counts above about "
                 "%lu include imported ones",
                 (unsigned long)losses->dense_limit);
}

/* The genomes of a standing, with their shares. */
static kacs_roll call_roll(const kacs_snps *snps, kacs_standing standing)
{
    kacs_roll roll = {.most = KACS_NAMED_GENOMES};
    for (size_t g = 0; g < snps->genomes->count; g++) {
        const kacs_verdict *v = &snps->verdicts[g];
        if (v->standing == standing)
            kacs_roll_add(&roll, standing == KACS_PARTIAL ? -v->share : v->share, "'%.100s' (%d%%)",
                          snps->genomes->items[g].name, (int)floor(100 * v->share));
    }
    return roll;
}

static void warn_of_partial_genomes(const kacs_snp_run *run)
{
    const kacs_options *options = &run->context->options;
    const char *reference = run->snps->reference->name;
    kacs_roll partial = call_roll(run->snps, KACS_PARTIAL);
    if (partial.count == run->snps->genomes->count)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "no genome covers half of the reference '%.200s': %s; the counts are too low, so "
                 "give a closer %s",
                 reference, kacs_roll_list(&partial), kacs_term_text(options, KACS_TERM_REFERENCE));
    else if (partial.count > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%zu genome%s little of the reference '%.200s': %s; %s, and even 0 does not mean "
                 "close; leave such genomes out, or use %s subs",
                 partial.count, partial.count > 1 ? "s cover" : " covers", reference,
                 kacs_roll_list(&partial),
                 options->core < 0
                     ? "the others' core is not shrunk for that, but their own counts are too low"
                     : "that may shrink everyone's core, their own counts are too low",
                 kacs_term_text(options, KACS_TERM_DISTANCE));
}

static void warn_of_mixtures(const kacs_snp_run *run)
{
    kacs_roll mixed = call_roll(run->snps, KACS_MIXED);
    if (mixed.count > 0)
        kacs_say(&run->context->options, KACS_LEVEL_WARNING,
                 "%zu genome%s much of the reference twice, as a mixture of strains does: %s; a "
                 "mixture seems close to each of its strains, so leave such genomes out",
                 mixed.count, mixed.count > 1 ? "s cover" : " covers", kacs_roll_list(&mixed));
}

static void warn_of_short_reference(const kacs_snp_run *run)
{
    const kacs_genomes *genomes = run->snps->genomes;
    const kacs_options *options = &run->context->options;
    const int64_t length = run->snps->core.bound;
    size_t longer = 0;
    for (size_t g = 0; g < genomes->count; g++)
        longer += 100 * length < LEAST_LENGTH_PERCENT * genomes->items[g].text.length;
    if (2 * longer > genomes->count)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "the reference '%.200s' has only %lld letters, under %d%% of what most genomes "
                 "have, and SNPs outside it are not counted; see %s",
                 run->snps->reference->name, (long long)length, LEAST_LENGTH_PERCENT,
                 kacs_term_text(options, KACS_TERM_REFERENCE));
}

/* A limit on the count links more pairs when other lineages have taken their sites away. Repeats,
 * the mask and contig ends would be lost in any company. */
static void warn_of_lowered_counts(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const kacs_options *options = &run->context->options;
    const size_t count = snps->genomes->count;
    size_t lowered = 0;
    for (size_t g = 0; g < count; g++) {
        const int64_t length = snps->genomes->items[g].text.length;
        const int64_t lost = length - snps->site_counts[g] - snps->projections[g].trimmed -
                             run->losses.repeats - run->losses.masked;
        lowered += 100 * lost > MOST_LOST_PERCENT * length;
    }
    const bool has_lineages = snps->variable.count * OUTBREAK_SPACING > snps->core.count;
    const bool has_limit = options->threshold > 0 || options->max_distance > 0;
    if (count > 2 && has_lineages && 2 * lowered > count)
        kacs_say(options, has_limit ? KACS_LEVEL_WARNING : KACS_LEVEL_NOTE,
                 "most genomes have over %d%% of their bases outside the core, as where lineages "
                 "differ, so close pairs seem closer than they would alone; before calling a "
                 "cluster an outbreak, run its genomes by themselves",
                 MOST_LOST_PERCENT);
}

static void warn_of_small_core(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const kacs_options *options = &run->context->options;
    if (100 * snps->core.count < LEAST_CORE_PERCENT * (snps->core.bound - run->losses.masked))
        kacs_say(options, KACS_LEVEL_WARNING,
                 "the counts rest on only %.1f%% of the reference; compare closer relatives, lower "
                 "%s, or use %s subs",
                 percent_of_reference(snps, snps->core.count),
                 kacs_term_text(options, KACS_TERM_CORE),
                 kacs_term_text(options, KACS_TERM_DISTANCE));
}

bool kacs_snp_summarise(const kacs_snp_run *run)
{
    const kacs_options *options = &run->context->options;
    note_sites(run);
    warn_of_short_reference(run);
    warn_of_partial_genomes(run);
    warn_of_mixtures(run);
    if (run->snps->core.count > 0) {
        warn_of_lowered_counts(run);
        warn_of_small_core(run);
        return true;
    }
    kacs_error error;
    kacs_describe(&error, KACS_ERROR_INPUT,
                  "no site of the reference '%.200s' is left to compare: %lld are masked, %lld in "
                  "repeats and %lld in too few genomes; lower %s, or use %s subs",
                  run->snps->reference->name, (long long)run->losses.masked,
                  (long long)run->losses.repeats, (long long)run->losses.accessory,
                  kacs_term_text(options, KACS_TERM_CORE),
                  kacs_term_text(options, KACS_TERM_DISTANCE));
    return kacs_context_check(run->context, KACS_ERROR_INPUT, &error);
}
