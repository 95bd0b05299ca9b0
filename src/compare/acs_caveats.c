/* The ACS is a mean of lengths, and the distance about its inverse. So a match weighs with the
 * square of its length, and whatever ends a match counts as a difference. Most of these warnings
 * advise `subs`, and so are for DNA. */
#include "compare/acs_caveats.h"

#include "match/model/seed_rules.h"
#include "sketch/verdict.h"

#include <math.h>

enum {
    SATURATION = 2, /* an ACS under this many times that of chance is largely chance */

    /* Two strains do not both lack so much of the other, unless they are incomplete. */
    UNMATCHED_PERCENT = 45,
    DRAFT_SEGMENTS = 10
};

/* The factor by which long matches must shrink a distance. Recombination between finished strains
 * of E. coli gives up to 2.7. Genomes that otherwise match as by chance have no such excuse. */
static const double SHRINKAGE = 3.3;
static const double SHRINKAGE_IF_UNRELATED = 2;

/* Of a distance, that the ends of one genome's segments may explain. */
static const double MOST_FROM_ENDS = 0.25;

/* A genome with this share of the ACS that it would have with itself in one piece is as good as
 * whole, like a chromosome with its plasmids. */
static const double WHOLE_SHARE = 0.8;

/* Unequal lengths matter if the two ACS differ by this factor. */
static const double UNEQUAL_MEANS = 1.3;

/* The ACS of unrelated genomes, over that of independent letters with their composition. Bacteria
 * of different phyla reach 1.02, and mitochondria of a fish and a mouse have 1.06 even at k = 0. */
static const double UNRELATED_EXCESS = 1.04;

static bool is_dna(const kacs_comparison *pair)
{
    return pair->xy.genome->alphabet == KACS_ALPHABET_DNA;
}

static double mean_of(const kacs_direction *direction)
{
    return fmax(kacs_lambda_mean(direction, KACS_NO_REPLICATE), 1);
}

static kacs_comparison shorter_first(const kacs_comparison *pair)
{
    return pair->xy.genome->text.length <= pair->yx.genome->text.length
               ? *pair
               : kacs_comparison_swapped(pair);
}

/* For even letters of DNA, on one strand of y. */
static kacs_chance chance_in(const kacs_genome *y, const kacs_search_params *search)
{
    return (kacs_chance){&kacs_seed_calibration,           (double)y->text.length,
                         1.0 / KACS_DNA_LETTERS,           search->errors,
                         search->model == KACS_MODEL_EDIT, false};
}

/* Whether matches of this mean length in y are only a little longer than chance gives. */
static bool is_near_chance(double mean, const kacs_genome *y, const kacs_search_params *search)
{
    const kacs_chance chance = chance_in(y, search);
    const int64_t length = (int64_t)(mean / SATURATION);
    return length <= search->errors || kacs_chance_occurrences(&chance, length) > 1;
}

/* The chance that a letter of x equals one of y. Amino acids are about as uneven in all proteomes.
 */
static double collision_of(const kacs_genome *x, const kacs_genome *y)
{
    const double protein_collision = 0.062;
    if (x->alphabet != KACS_ALPHABET_DNA)
        return protein_collision;
    const double x_share = (double)x->strong / (double)x->text.length;
    const double y_share = (double)y->strong / (double)y->text.length;
    return fmin(fmax((x_share * y_share + (1 - x_share) * (1 - y_share)) / 2, 0.25), 0.45);
}

/* The mean of the longest match is the sum, over all lengths, of the chance that one occurs. */
static double chance_mean(const kacs_comparison *pair)
{
    const bool both_strands =
        is_dna(pair) && pair->params->run.search.strand != KACS_STRAND_FORWARD;
    kacs_chance chance = chance_in(pair->yx.genome, &pair->params->run.search);
    chance.words *= both_strands ? 2 : 1;
    chance.collision = collision_of(pair->xy.genome, pair->yx.genome);
    double mean = 0;
    double occurs = 1;
    for (int64_t length = 1; occurs > 1e-3; length++) {
        occurs = -expm1(-kacs_chance_occurrences(&chance, length));
        mean += occurs;
    }
    return mean;
}

/* No match outgrows its segment, so those of a short query count as long if they nearly fill it. */
static double is_by_chance(const kacs_comparison *pair)
{
    const kacs_comparison ordered = shorter_first(pair);
    const double chance = chance_mean(&ordered);
    const double room = kacs_genome_self_acs(ordered.xy.genome);
    const double noise = 1 / sqrt((double)ordered.xy.genome->text.length);
    return mean_of(&ordered.xy) <= fmin((UNRELATED_EXCESS + noise) * chance, 0.9 * room);
}

static double capped_mean(const kacs_direction *direction)
{
    return mean_of(direction) * (1 - kacs_qc_metric(direction, KACS_QC_EXCESS) / 100.0);
}

/* The factor by which the distance would grow without the longest matches. */
static double shrinkage(const kacs_comparison *pair)
{
    const double capped = capped_mean(&pair->xy);
    const double factor = (1 / capped + 1 / capped_mean(&pair->yx)) /
                          (1 / mean_of(&pair->xy) + 1 / mean_of(&pair->yx));
    if (!is_dna(pair) || factor < SHRINKAGE_IF_UNRELATED)
        return 0;
    return factor >= SHRINKAGE ||
                   is_near_chance(capped, pair->yx.genome, &pair->params->run.search) ||
                   is_near_chance(capped_mean(&pair->yx), pair->xy.genome,
                                  &pair->params->run.search)
               ? factor
               : 0;
}

/* The inverse of a mean length is the rate at which matches end. This is what the genome's own
 * breaks add to that, beside the two ends that it would have in one piece. */
static double rate_of_breaks(const kacs_genome *genome)
{
    return 1 / kacs_genome_self_acs(genome) - 2 / (double)(genome->text.length + 1);
}

static double rate_of_differences(const kacs_direction *direction)
{
    return 1 / mean_of(direction) - 1 / kacs_genome_self_acs(direction->genome);
}

/* Breaks that the other genome lacks count as differences. Those that it shares hide some, since
 * each segment has k errors to spend. Either way they matter once they are as frequent. */
static double breaks_of_x(const kacs_comparison *pair)
{
    const kacs_genome *x = pair->xy.genome;
    if (!is_dna(pair) || kacs_genome_self_acs(x) > WHOLE_SHARE * (double)x->text.length / 2 ||
        kacs_digests_agree(&x->digest, &pair->yx.genome->digest))
        return 0;
    const double differences = rate_of_differences(&pair->xy) + rate_of_differences(&pair->yx);
    return rate_of_breaks(x) > MOST_FROM_ENDS * differences ? (double)x->text.segments : 0;
}

/* What the shorter genome lacks lowers the other's ACS as differences would. */
static double unequal_lengths(const kacs_comparison *pair)
{
    const kacs_comparison ordered = shorter_first(pair);
    const int64_t shorter = ordered.xy.genome->text.length;
    const int64_t longer = ordered.yx.genome->text.length;
    return is_dna(pair) && !kacs_lengths_agree(shorter, longer) &&
                   mean_of(&ordered.xy) >= UNEQUAL_MEANS * mean_of(&ordered.yx)
               ? (double)longer / (double)shorter
               : 0;
}

/* The lesser percentage of two drafts that has no match in the other, if the rest has long ones. */
static double unmatched_part(const kacs_comparison *pair)
{
    const int64_t percent = kacs_min(kacs_qc_metric(&pair->xy, KACS_QC_UNMATCHED),
                                     kacs_qc_metric(&pair->yx, KACS_QC_UNMATCHED));
    return percent >= UNMATCHED_PERCENT && is_dna(pair) && shrinkage(pair) == 0 &&
                   pair->xy.genome->text.segments >= DRAFT_SEGMENTS &&
                   pair->yx.genome->text.segments >= DRAFT_SEGMENTS
               ? (double)percent
               : 0;
}

/* Chance matches keep the distance from growing, so long branches attract each other in every
 * replicate alike. */
static double saturation(const kacs_comparison *pair)
{
    const kacs_search_params *search = &pair->params->run.search;
    return pair->params->run.bootstrap > 0 && is_dna(pair) &&
           (is_near_chance(mean_of(&pair->xy), pair->yx.genome, search) ||
            is_near_chance(mean_of(&pair->yx), pair->xy.genome, search));
}

static double is_raised(const kacs_comparison *pair)
{
    return kacs_lambda_mean(&pair->xy, KACS_NO_REPLICATE) < 1 ||
           kacs_lambda_mean(&pair->yx, KACS_NO_REPLICATE) < 1;
}

const kacs_caveat kacs_acs_caveats[] = {
    {shrinkage, KACS_NOTICE_LONG_MATCHES, KACS_OF_PAIRS},
    {breaks_of_x, KACS_NOTICE_MANY_BREAKS, KACS_OF_GENOMES},
    {unequal_lengths, KACS_NOTICE_UNEQUAL_LENGTHS, KACS_OF_PAIRS},
    {unmatched_part, KACS_NOTICE_UNMATCHED_PARTS, KACS_OF_PAIRS},
    {saturation, KACS_NOTICE_SATURATED, KACS_OF_PAIRS},
    {is_raised, KACS_NOTICE_ACS_RAISED, KACS_OF_PAIRS},
    {is_by_chance, KACS_NOTICE_QUERY_BY_CHANCE, KACS_OF_QUERIES},
    {0},
};
