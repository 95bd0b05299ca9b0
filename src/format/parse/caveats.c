#include "format/parse/caveats.h"

#include "core/bits.h"
#include "core/monitor.h"
#include "core/triangle.h"

#include <math.h>
#include <stdlib.h>

enum {
    SAMPLED_TAXA = 100 /* whose triples are looked at */
};

typedef struct value_range {
    double least;
    double greatest;
    size_t at_greatest;
    bool whole_numbers;
} value_range;

static value_range range_of(const kacs_given *given)
{
    value_range range = {INFINITY, 0, 0, true};
    for (size_t cell = 0; cell < kacs_triangle_size(given->count); cell++) {
        const double value = given->distances[cell];
        range.least = value < range.least ? value : range.least;
        range.at_greatest = value > range.greatest ? 0 : range.at_greatest;
        range.greatest = value > range.greatest ? value : range.greatest;
        range.at_greatest += value == range.greatest;
        range.whole_numbers = range.whole_numbers && value == floor(value);
    }
    return range;
}

/* Of three taxa, two are neighbours, and the third is about as far from both. So the two greatest
 * distances are near each other, and the two least similarities. */
static bool has_triples_of_similarities(const kacs_given *given)
{
    const size_t stride = given->count / SAMPLED_TAXA + 1;
    double low_gaps = 0;
    double high_gaps = 0;
    for (size_t x = 0; x < given->count; x += stride) {
        for (size_t y = 0; y < x; y += stride) {
            for (size_t z = 0; z < y; z += stride) {
                double sides[] = {given->distances[kacs_triangle_cell(x, y)],
                                  given->distances[kacs_triangle_cell(x, z)],
                                  given->distances[kacs_triangle_cell(y, z)]};
                qsort(sides, 3, sizeof *sides, kacs_compare_double);
                low_gaps += sides[1] - sides[0];
                high_gaps += sides[2] - sides[1];
            }
        }
    }
    return high_gaps > 2 * low_gaps;
}

/* Counts of SNPs may lie in the range of percentages, and saturated distances in that of shares. */
static bool looks_like_identities(const kacs_given *given, value_range range)
{
    if (range.least >= 70 && range.greatest <= 100 && !range.whole_numbers)
        return true;
    const bool percentages = range.least >= 25 && range.greatest <= 100;
    const bool shares = range.least >= 0.5 && range.greatest <= 1;
    return (percentages || shares) && has_triples_of_similarities(given);
}

/* Whole numbers are more likely counts of SNPs. */
static bool ends_at_ceiling(value_range range)
{
    if (range.greatest == KACS_PROTEIN_CEILING)
        return !range.whole_numbers;
    return range.greatest == KACS_SUBS_CEILING && (!range.whole_numbers || range.least > 0);
}

void kacs_given_warn(const kacs_given *given, const char *label, const kacs_options *options)
{
    const value_range range = range_of(given);
    if (!given->missing && looks_like_identities(given, range))
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%s: the values, from %g to %g, look like identities or other similarities, which "
                 "turn a tree inside out; if they are, subtract each from %d to get distances",
                 label, range.least, range.greatest, range.greatest > 1 ? 100 : 1);
    else if (!given->missing && ends_at_ceiling(range))
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%s: %zu %s at exactly %g, which kacs %s for a pair that is not "
                 "measured, but which counts as a distance here; start from the genomes or their "
                 "tsv to treat it as missing data",
                 label, range.at_greatest, range.at_greatest > 1 ? "pairs are" : "pair is",
                 range.greatest, range.greatest > KACS_SUBS_CEILING ? "writes" : "and Mash write");
}
