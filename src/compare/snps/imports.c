/* What counts as close together depends on the pair: ten SNPs in 1,000 bases are an import between
 * two isolates of an outbreak, and the rule between two lineages. So each pair is judged against
 * its own background rate, in the spirit of Gubbins (Croucher et al. 2015).
 *
 * The SNPs are taken as a Poisson process that switches between the background rate and a hot one,
 * at a fixed price. Viterbi's algorithm finds the likeliest hot stretches.
 *
 * Invariant: spacings count only the sites that both genomes have, so gaps change no rate.
 * Cost: linear in the SNPs and the gaps. */
#include "compare/snps/imports.h"

#include <math.h>
#include <string.h>

/* An import from a near lineage, one from a far one, and a misalignment. Two mutations lie 1,000
 * bases apart too often to be taken for any of them, so a thinner stretch needs more SNPs. For the
 * thinnest a tight cluster counts as one, lest each error take the next real SNP with it. */
typedef struct hot_kind {
    double rate; /* SNPs for each site */
    size_t least_snps;
    uint32_t least_spacing; /* between those */
} hot_kind;

static const hot_kind HOT[] = {{1.0 / 1024, 5, 128}, {1.0 / 128, 3, 0}, {1.0 / 16, 2, 0}};

/* A hot rate is tried only if it is so many times the background. The genes of one genome differ
 * less than that in how fast they change. */
static const double LEAST_CONTRAST = 32;

/* How much likelier a stretch must be hot than not. Chance then takes under one SNP in a hundred.
 * A pair that has an import is held to less if the reference has several contigs, because the end
 * of one may have cut a few of its SNPs off from the rest. */
static const double ODDS = 200;
static const double ODDS_BESIDE_IMPORT = 20;

/* In a Poisson process, half of the sites lie in spacings above this many times the mean. */
static const double MEDIAN_SPACING = 1.678;

enum {
    IMPORT_SNPS = 10,

    /* So many adjacent changes are one mutation, as where a polymerase has switched templates. */
    MUTATION_BASES = 3,

    MEDIAN_PARTS = 32 /* the median spacing is found to one part in so many */
};

static void measure_spacings(kacs_snp_series *s, const kacs_bit_set *core, const kacs_ranges *gaps)
{
    int64_t lacked = 0;
    int64_t last = 0;
    for (size_t n = 0, g = 0; n <= s->count; n++) {
        const int64_t position = n < s->count ? kacs_variant_position(s->snps[n]) : core->bound;
        for (; g < gaps->count && gaps->items[g].end <= position; g++)
            lacked += kacs_bit_set_within(core, gaps->items[g].start, gaps->items[g].end);
        const int64_t site = kacs_bit_set_rank(core, position) - lacked;
        s->spacings[n] = (uint32_t)(site - last);
        last = site;
    }
    s->sites = last;
}

/* From the spacing that the median site lies in. Unlike the mean, that hardly moves while imports
 * hold most of the SNPs but less than half of the sites. It is found bit by bit, since the compiler
 * vectorises a sum but not a sort. */
static double background_rate(const kacs_snp_series *s)
{
    uint32_t median = 0;
    for (uint32_t bit = 1U << kacs_bit_width((uint64_t)s->sites) >> 1; bit > median / MEDIAN_PARTS;
         bit /= 2) {
        uint32_t above = 0;
        for (size_t n = 0; n <= s->count; n++)
            above += s->spacings[n] >= median + bit ? s->spacings[n] : 0;
        median += 2 * (int64_t)above > s->sites ? bit : 0;
    }
    return MEDIAN_SPACING / (double)kacs_max(median, 1);
}

/* Rounded, so that the last bit of a logarithm decides nothing. */
static double log_of(double value)
{
    return round(1024 * log(value)) / 1024;
}

/* scores[n] is the log odds of the best hot stretch that ends with SNP n. Past the price, it may as
 * well end there and begin again, so no more is carried on. */
static void score(const kacs_snp_series *s, double hot, double price, double *scores)
{
    const double gain = log_of(hot / s->rate);
    double carried = scores[0] = 0;
    for (size_t n = 1; n < s->count; n++) {
        scores[n] = carried + (gain - (hot - s->rate) * s->spacings[n]);
        carried = scores[n] > 0 ? scores[n] : 0;
        carried = carried < price ? carried : price;
    }
}

static bool is_one_mutation(const kacs_snp_series *s, size_t first, size_t last)
{
    const int64_t span = kacs_variant_position(s->snps[last]) - kacs_variant_position(s->snps[first]);
    return span < MUTATION_BASES && span == (int64_t)(last - first);
}

/* Returns the spacings that are hot. */
static size_t trace_back(const kacs_snp_series *s, const double *scores, double price, const hot_kind *kind)
{
    size_t marked = 0;
    for (size_t last = s->count; last-- > 0;) {
        if (scores[last] <= price)
            continue;
        size_t first = last;
        size_t snps = 1;
        for (; scores[first] > 0; first--)
            snps += s->spacings[first] >= kind->least_spacing;
        if (snps >= kind->least_snps && !is_one_mutation(s, first, last)) {
            memset(s->hot + first + 1, true, (last - first) * sizeof *s->hot);
            marked += last - first;
        }
        last = first;
    }
    return marked;
}

static size_t mark_imports(const kacs_snp_series *s, double odds, double *scores)
{
    int64_t most = 0;
    for (size_t h = 0; h < sizeof HOT / sizeof *HOT; h++) {
        if (HOT[h].rate < LEAST_CONTRAST * s->rate)
            continue;
        score(s, HOT[h].rate, log_of(odds), scores);
        most = kacs_max(most, (int64_t)trace_back(s, scores, log_of(odds), &HOT[h]));
    }
    return (size_t)most;
}


bool kacs_imports_find(kacs_snp_series *series, const kacs_snps *snps,
                       const kacs_variants *differences, const kacs_ranges *gaps)
{
    kacs_snp_series *s = series;
    s->snps = differences->items;
    s->count = differences->count;
    s->spacings = kacs_buffer_fit(&s->buffers[0], s->count + 1, sizeof *s->spacings);
    s->hot = kacs_buffer_fit(&s->buffers[1], s->count + 1, sizeof *s->hot);
    double *scores = kacs_buffer_fit(&s->buffers[2], s->count + 1, sizeof *scores);
    if (!s->spacings || !s->hot || !scores)
        return false;
    memset(s->hot, false, (s->count + 1) * sizeof *s->hot);
    measure_spacings(s, &snps->core, gaps);
    s->rate = background_rate(s);
    if (mark_imports(s, ODDS, scores) >= IMPORT_SNPS && snps->reference.text.segments > 1)
        mark_imports(s, ODDS_BESIDE_IMPORT, scores);
 
    return true;
}

void kacs_snp_series_free(kacs_snp_series *series)
{
    for (size_t b = 0; b < sizeof series->buffers / sizeof *series->buffers; b++)
        kacs_buffer_free(&series->buffers[b]);
}
