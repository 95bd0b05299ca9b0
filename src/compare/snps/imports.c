/* What counts as close together depends on the pair: ten SNPs in 1,000 bases are an import between
 * two isolates of an outbreak, and the rule between two lineages. So each pair is judged against
 * its own background rate, in the spirit of Gubbins (Croucher et al. 2015).
 *
 * The SNPs are taken as a Poisson process that switches between the background rate and a hot one,
 * at a fixed price. Viterbi's algorithm finds the likeliest hot stretches.
 *
 * Cost: linear in the SNPs. */
#include "compare/snps/imports.h"

#include <math.h>
#include <string.h>

/* An import from a near lineage, one from a far one, and a misalignment. Two mutations lie 1,000
 * bases apart too often to be taken for any of them, so a thinner stretch needs more SNPs. For the
 * thinnest a tight cluster counts as one, lest each error take the next real SNP with it. */
typedef struct hot_kind {
    double rate;      /* SNPs for each site */
    double most_rate; /* that a high background may raise it to; past that, it is not tried */
    size_t least_snps;
    int32_t least_spacing; /* between those */
} hot_kind;

static const hot_kind HOT[] = {
    {1.0 / 1024, 1.0 / 1024, 5, 128}, {1.0 / 128, 1.0 / 64, 3, 0}, {1.0 / 16, 1.0 / 16, 2, 0}};

/* A hot rate is at least so many times the background. The genes of one genome differ less than
 * that in how fast they change. */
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

    MEDIAN_PARTS = 32, /* the median spacing is found to one part in so many */

    /* Log odds are whole numbers of this many to 1, so that the last bit of a logarithm decides
     * nothing. No hot stretch bridges the longest spacing, which keeps a score within 32 bits. */
    UNITS = 1 << 16,
    LONGEST_SPACING = 1 << 16
};

/* From the spacing that the median site lies in. Unlike the mean, that hardly moves while imports
 * hold most of the SNPs but less than half of the sites. It is found bit by bit, since the compiler
 * vectorises a sum but not a sort. */
static double background_rate(const kacs_snp_series *s)
{
    int32_t bits = 0;
    for (size_t n = 0; n <= s->count; n++)
        bits |= s->spacings[n];
    int32_t median = 0;
    for (int32_t bit = (int32_t)(1U << kacs_bit_width((uint64_t)bits) >> 1);
         bit > median / MEDIAN_PARTS; bit /= 2) {
        int32_t above = 0;
        for (size_t n = 0; n <= s->count; n++)
            above += s->spacings[n] >= median + bit ? s->spacings[n] : 0;
        median += 2 * (int64_t)above > s->sites ? bit : 0;
    }
    return MEDIAN_SPACING / (double)kacs_max(median, 1);
}

static int32_t in_units(double value)
{
    return (int32_t)lround(UNITS * value);
}

/* Without a branch, which the processor could not foretell. */
static int32_t positive_part(int32_t value)
{
    return value & -(int32_t)(value > 0);
}

/* scores[n] is the log odds of the best hot stretch that ends with SNP n. Past the price, it may as
 * well end there and begin again, so no more is carried on. */
static void score(const kacs_snp_series *s, double hot, int32_t price)
{
    const int32_t gain = in_units(log(hot / s->rate));
    const int32_t slope = in_units(hot - s->rate);
    const size_t count = s->count;
    const int32_t *restrict spacings = s->spacings;
    int32_t *restrict scores = s->scores;
    for (size_t n = 0; n < count; n++)
        scores[n] = gain - slope * (spacings[n] < LONGEST_SPACING ? spacings[n] : LONGEST_SPACING);
    int32_t carried = scores[0] = 0;
    for (size_t n = 1; n < count; n++) {
        const int32_t own = scores[n] += carried;
        carried = positive_part(own) - positive_part(own - price);
    }
}

static bool is_one_mutation(const kacs_snp_series *s, size_t first, size_t last)
{
    const int64_t span =
        kacs_variant_position(s->snps[last]) - kacs_variant_position(s->snps[first]);
    return span < MUTATION_BASES && span == (int64_t)(last - first);
}

/* Returns the spacings that are hot. */
static size_t trace_back(const kacs_snp_series *s, int32_t price, const hot_kind *kind)
{
    const int32_t *scores = s->scores;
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

static size_t mark_imports(const kacs_snp_series *s, double odds)
{
    const int32_t price = in_units(log(odds));
    int64_t most = 0;
    for (const hot_kind *kind = HOT; kind < HOT + sizeof HOT / sizeof *HOT; kind++) {
        const double hot = fmax(kind->rate, LEAST_CONTRAST * s->rate);
        if (hot > kind->most_rate)
            continue;
        score(s, hot, price);
        most = kacs_max(most, (int64_t)trace_back(s, price, kind));
    }
    return (size_t)most;
}

void kacs_imports_find(kacs_snp_series *series, const kacs_genome *reference)
{
    memset(series->hot, false, (series->count + 1) * sizeof *series->hot);
    series->rate = background_rate(series);
    if (mark_imports(series, ODDS) >= IMPORT_SNPS && reference->text.segments > 1)
        mark_imports(series, ODDS_BESIDE_IMPORT);
}

bool kacs_snp_series_reserve(kacs_snp_series *series, size_t count)
{
    kacs_snp_series *s = series;
    s->spacings = kacs_buffer_fit(&s->buffers[0], count + 1, sizeof *s->spacings);
    s->hot = kacs_buffer_fit(&s->buffers[1], count + 1, sizeof *s->hot);
    s->scores = kacs_buffer_fit(&s->buffers[2], count + 1, sizeof *s->scores);
    return s->spacings && s->hot && s->scores;
}

void kacs_snp_series_free(kacs_snp_series *series)
{
    for (size_t b = 0; b < sizeof series->buffers / sizeof *series->buffers; b++)
        kacs_buffer_free(&series->buffers[b]);
}
