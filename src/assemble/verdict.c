#include "assemble/verdict.h"

#include "assemble/kmer.h"
#include "core/context.h"
#include "core/options.h"

#include <inttypes.h>
#include <math.h>

enum {
    LONG_READ = 1000, /* letters */
    MIXED_SITES = 5   /* fewer may be errors that the instrument repeats */
};

/* The mean count of a word below which SNPs go missing, and false ones come in. */
static const double THIN = 8;

/* Wrong letters. With more, under half of the words are right. */
static const double NOISY = 0.022;

/* Adapters and the bad tails of reads stay below this share. */
static const double STRAY = 0.33;

static double word_depth(const kacs_read_figures *f)
{
    return (double)f->word_depth * KACS_MILLIONTH;
}

static uint64_t read_length(const kacs_read_figures *f)
{
    return f->reads ? f->letters / f->reads : 0;
}

static double error_rate(const kacs_read_figures *f)
{
    return (double)f->error_rate * KACS_MILLIONTH;
}

static double clean_share(const kacs_read_figures *f)
{
    return pow(1 - error_rate(f), KACS_KMER_LETTERS);
}

/* The share of the reads that neither the genome nor its errors explain. */
static double stray_share(const kacs_read_figures *f)
{
    return 1 - (double)f->true_words / (double)f->words / clean_share(f);
}

static double letter_depth(const kacs_read_figures *f)
{
    return word_depth(f) * (double)f->letters / (double)f->words / clean_share(f);
}

/* With very many errors, too few words recur to measure them. Long reads are then far more often
 * noisy, and short ones thin. */
static bool is_noisy(const kacs_read_figures *f)
{
    return error_rate(f) > NOISY || (!f->valley && read_length(f) >= LONG_READ);
}

static void note_sample(const kacs_read_figures *f, const char *name, const char *origin,
                        const kacs_options *options)
{
    char estimate[128] = "depth and genome size unknown";
    if (f->genome_size && (f->valley || !is_noisy(f)))
        (void)snprintf(estimate, sizeof estimate, "depth %s%.1fx, genome size %s%" PRIu64,
                       f->valley ? "" : "roughly ", letter_depth(f), f->valley ? "" : "roughly ",
                       f->genome_size);
    kacs_say(options, KACS_LEVEL_NOTE,
             "'%.200s': %" PRIu64 " reads %s; %s, least trusted count %" PRIu64, name, f->reads,
             origin, estimate, f->trusted);
}

void kacs_reads_judge(kacs_read_troubles *troubles, const kacs_read_figures *figures,
                      const char *name, const char *origin, const kacs_options *options)
{
    const kacs_read_figures *f = figures;
    kacs_read_troubles *t = troubles;
    t->thin.most = t->uneven.most = t->noisy.most = t->mixed.most = t->unfiltered.most =
        t->overfiltered.most = KACS_NAMED_GENOMES;
    const double depth = word_depth(f);
    const double trusted = (double)f->trusted;
    note_sample(f, name, origin, options);
    if (is_noisy(f) && f->valley)
        kacs_roll_add(&t->noisy, error_rate(f), "'%.100s' (%.1f%% errors)", name,
                      100 * error_rate(f));
    else if (is_noisy(f))
        kacs_roll_add(&t->noisy, 1, "'%.100s' (reads that share few words)", name);
    else if (!f->valley || depth < THIN)
        kacs_roll_add(&t->thin, -depth,
                      "'%.100s' (reads of %" PRIu64 " letters, and each word in %.1f of them)",
                      name, read_length(f), depth);
    else if (stray_share(f) > STRAY && trusted <= (double)f->valley)
        kacs_roll_add(&t->uneven, stray_share(f), "'%.100s' (%.0f%% of the reads)", name,
                      100 * stray_share(f));
    else if (options->min_count && trusted > depth - 2 * sqrt(depth))
        kacs_roll_add(&t->overfiltered, -depth, "'%.100s' (%.1f)", name, depth);
    if (f->mixed_sites >= MIXED_SITES)
        kacs_roll_add(&t->mixed, (double)f->mixed_sites, "'%.100s' (about %" PRIu64 " sites)", name,
                      f->mixed_sites);
    if (f->trusted == 1 && f->true_words < f->words)
        kacs_roll_add(&t->unfiltered, 0, "'%.100s'", name);
}

static void warn(kacs_roll *samples, const char *trouble, const char *effect,
                 const kacs_options *options)
{
    if (samples->count > 0)
        kacs_say(options, KACS_LEVEL_WARNING, "%zu %s %s: %s; %s", samples->count,
                 kacs_roll_word(samples, "read set has", "read sets have"), trouble,
                 kacs_roll_list(samples), effect);
}

void kacs_read_troubles_warn(kacs_read_troubles *troubles, const kacs_options *options)
{
    char advice[256];
    (void)snprintf(advice, sizeof advice, "leave out %s, and the data decides",
                   kacs_term_text(options, KACS_TERM_MIN_COUNT));
    warn(&troubles->thin, "too thin a depth",
         "a part of the genome is missing, so SNPs are missed and ACS is too high; sequence to "
         "20x or more, with reads of 100 letters or more",
         options);
    warn(&troubles->uneven, "too thin a depth for much of the sequence",
         "only the deep part is compared, which may be just repeats or plasmids, unless the rest "
         "is contamination or noise; check the genome size in the note",
         options);
    warn(&troubles->noisy, "reads too noisy for counting words",
         "the distances cannot be trusted; assemble and polish the reads first", options);
    warn(&troubles->mixed, "two alleles at many sites, like a mixture of strains",
         "the draft has the major allele or none, so distances to each strain are wrong; check "
         "for contamination, and that the files are of one sample",
         options);
    warn(&troubles->unfiltered, "every error trusted", advice, options);
    warn(&troubles->overfiltered, "a depth of words too near the least count, which loses genome",
         advice, options);
}

kacs_status kacs_reads_refuse(const kacs_read_figures *figures, const char *label,
                              const kacs_options *options, kacs_error *error)
{
    if (figures->words == 0)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: no read has %d letters of DNA in a row; the reads are too short",
                         label, KACS_KMER_LETTERS);
    const char *cause = is_noisy(figures) ? "the reads are too noisy for counting words; assemble "
                                            "and polish them first"
                                          : "the depth is too thin, or the reads are too noisy";
    const bool by_count = options->min_count > 0 && figures->valley > 0;
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: the %" PRIu64 " reads give no contig of words that are seen %" PRIu64
                     " times or more: %s%s",
                     label, figures->reads, figures->trusted,
                     by_count ? "the depth is too thin for this " : cause,
                     by_count ? kacs_term_text(options, KACS_TERM_MIN_COUNT) : "");
}
