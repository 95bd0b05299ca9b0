#include "snps/summary.h"

#include "core/options.h"

#include <math.h>

enum {
    MOST_NAMES = 10, /* in a warning */
    NAME_ROOM = 128, /* bytes for each */
    LEAST_CORE_PERCENT =
        50 /* of the unmasked reference; a diverse species keeps about two thirds */
};

static double percent_of_reference(const kacs_snps *snps, int64_t sites)
{
    return 100 * (double)sites / (double)snps->core.bound;
}

static void note_sites(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const kacs_options *options = &run->monitor->options;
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
                 "these genomes recombine too much to drop every dense SNP; those between "
                 "relatives that differ by about %lu other SNPs or more are counted",
                 (unsigned long)losses->dense_limit);
}

/* The partial genome that covers least, among those that come after `last` in that order. The
 * number of genomes stands for none, in both. */
static size_t next_partial(const kacs_snp_run *run, size_t last)
{
    const double *coverage = run->coverage;
    const size_t none = run->snps->genomes->count;
    size_t next = none;
    for (size_t g = 0; g < none; g++) {
        const bool later = last == none || coverage[g] > coverage[last] ||
                           (coverage[g] == coverage[last] && g > last);
        if (later && kacs_snp_run_is_partial(run, g) &&
            (next == none || coverage[g] < coverage[next]))
            next = g;
    }
    return next;
}

static void warn_of_partial_genomes(const kacs_snp_run *run)
{
    const kacs_genomes *genomes = run->snps->genomes;
    const kacs_options *options = &run->monitor->options;
    size_t count = 0;
    for (size_t g = 0; g < genomes->count; g++)
        count += kacs_snp_run_is_partial(run, g);
    if (count == 0)
        return;
    char names[MOST_NAMES * NAME_ROOM];
    size_t used = 0;
    for (size_t n = 0, g = genomes->count; n < count && n < MOST_NAMES; n++) {
        g = next_partial(run, g);
        used += (size_t)snprintf(names + used, NAME_ROOM, "%s'%.100s' (%d%%)", n ? ", " : "",
                                 genomes->items[g].name, (int)floor(100 * run->coverage[g]));
    }
    kacs_say(options, KACS_LEVEL_WARNING,
             "%zu genome%s little of the reference '%.200s': %s%s; %s, so leave such genomes out, "
             "or use %s subs",
             count, count > 1 ? "s cover" : " covers", run->snps->reference->name, names,
             count > MOST_NAMES ? " and others" : "",
             options->core < 0
                 ? "the others' core is not shrunk for that, but their own counts are too low"
                 : "that makes counts too low, and may shrink everyone's core",
             kacs_term_text(options, KACS_TERM_DISTANCE));
}

static void warn_of_small_core(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const kacs_options *options = &run->monitor->options;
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
    const kacs_options *options = &run->monitor->options;
    note_sites(run);
    warn_of_partial_genomes(run);
    if (run->snps->core.count > 0) {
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
    return kacs_monitor_check(run->monitor, KACS_ERROR_INPUT, &error);
}
