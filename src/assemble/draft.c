#include "assemble/draft.h"

#include "kernel/kmer.h"

#include <inttypes.h>
#include <math.h>

/* The share of wrong bases beyond which under half of the k-mers are right. Long reads have more as
 * a rule, and are good until little more than a quarter are. */
static const double NOISY = 0.022;
static const double NOISY_IF_LONG = 0.04;

static double kmer_depth(const kacs_read_figures *f)
{
    return (double)f->kmer_depth * KACS_MILLIONTH;
}

static double noise_limit(const kacs_read_figures *f)
{
    return kacs_reads_are_long(f) ? NOISY_IF_LONG : NOISY;
}

static double error_rate(const kacs_read_figures *f)
{
    return (double)f->error_rate * KACS_MILLIONTH;
}

static double clean_share(const kacs_read_figures *f)
{
    return pow(1 - error_rate(f), KACS_KMER_BASES);
}

/* The share of the reads that neither the genome nor its errors explain. */
static double stray_share(const kacs_read_figures *f)
{
    return 1 - (double)f->true_kmers / (double)f->kmers / clean_share(f);
}

static double base_depth(const kacs_read_figures *f)
{
    return kmer_depth(f) * (double)f->bases / (double)f->kmers / clean_share(f);
}

/* With very many errors, too few k-mers recur to measure them. Long reads are then far more often
 * noisy, and short ones thin. */
static bool is_noisy(const kacs_read_figures *f)
{
    return error_rate(f) > noise_limit(f) || (!f->valley && kacs_reads_are_long(f));
}

static bool has_depth(const kacs_read_figures *f)
{
    return f->genome_size && (f->valley || !is_noisy(f));
}

void kacs_reads_note(const kacs_read_figures *figures, const char *name, const char *origin,
                     const kacs_context *context)
{
    const kacs_read_figures *f = figures;
    char estimate[128] = "depth and genome size unknown";
    if (has_depth(f))
        (void)snprintf(estimate, sizeof estimate, "depth %s%.1fx, genome size %s%" PRIu64,
                       f->valley ? "" : "roughly ", base_depth(f), f->valley ? "" : "roughly ",
                       f->genome_size);
    kacs_say(context, KACS_LEVEL_DETAIL,
             "'%.200s': %" PRIu64 " reads %s; %s, minimum k-mer count %" PRIu64, name, f->reads,
             origin, estimate, f->trusted);
}

/* What a least count above the valley leaves out is genome, and so not stray. */
kacs_read_qc kacs_read_qc_of(const kacs_read_figures *figures, int min_count)
{
    const kacs_read_figures *f = figures;
    return (kacs_read_qc){.depth = (float)kmer_depth(f),
                          .base_depth = has_depth(f) ? (float)base_depth(f) : 0,
                          .error_rate = (float)(f->valley ? error_rate(f) : noise_limit(f)),
                          .stray_share = f->trusted <= f->valley ? (float)stray_share(f) : 0,
                          .mixed_sites = (uint32_t)f->mixed_sites,
                          .given_count = (uint32_t)min_count,
                          .has_valley = f->valley > 0,
                          .is_noisy = is_noisy(f),
                          .keeps_errors = f->trusted == 1 && f->true_kmers < f->kmers};
}

kacs_status kacs_reads_refuse(const kacs_read_figures *figures, int min_count, const char *label,
                              const kacs_context *context, kacs_error *error)
{
    if (figures->kmers == 0)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: no read has %d unambiguous bases in a row; the reads are too short",
                         label, KACS_KMER_BASES);
    const char *cause = is_noisy(figures)
                            ? "the reads have too many errors; assemble and polish them first"
                            : "the read depth is too low, or the reads have too many errors";
    const bool by_count = min_count > 0 && figures->valley > 0;
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: the %" PRIu64
                     " reads give no contig when assembled from the k-mers seen %" PRIu64
                     " times or more: %s%s",
                     label, figures->reads, figures->trusted,
                     by_count ? "the read depth is too low for this " : cause,
                     by_count ? kacs_term_text(context, KACS_TERM_MIN_COUNT) : "");
}
