/* The ACS is a mean of lengths, and the distance about its inverse. So a match weighs with the
 * square of its length, and whatever ends a match counts as a difference. Most of these warnings
 * advise `subs`, and so are for DNA. */
#include "compare/acs_caveats.h"

#include "compare/engine/lambda_engine.h"
#include "core/options.h"
#include "match/model/seed_rules.h"

#include <math.h>
#include <string.h>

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

/* Strains of one species seldom differ in length by the first factor. It matters if their two ACS
 * differ by the second. */
static const double UNEQUAL_LENGTHS = 1.5;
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
static kacs_chance chance_in(const kacs_genome *y, const kacs_options *options)
{
    return (kacs_chance){&kacs_seed_calibration,
                         (double)y->text.length,
                         1.0 / KACS_DNA_LETTERS,
                         options->errors,
                         options->model == KACS_MODEL_EDIT,
                         false};
}

/* Whether matches of this mean length in y are only a little longer than chance gives. */
static bool is_near_chance(double mean, const kacs_genome *y, const kacs_options *options)
{
    const kacs_chance chance = chance_in(y, options);
    const int64_t length = (int64_t)(mean / SATURATION);
    return length <= options->errors || kacs_chance_occurrences(&chance, length) > 1;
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
    const bool both_strands = is_dna(pair) && pair->options->strand != KACS_STRAND_FORWARD;
    kacs_chance chance = chance_in(pair->yx.genome, pair->options);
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
bool kacs_acs_is_related(const kacs_comparison *pair)
{
    const kacs_comparison ordered = shorter_first(pair);
    const double chance = chance_mean(&ordered);
    const double room = kacs_lambda_self_mean(ordered.xy.genome);
    const double noise = 1 / sqrt((double)ordered.xy.genome->text.length);
    return mean_of(&ordered.xy) > fmin((UNRELATED_EXCESS + noise) * chance, 0.9 * room);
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
    return factor >= SHRINKAGE || is_near_chance(capped, pair->yx.genome, pair->options) ||
                   is_near_chance(capped_mean(&pair->yx), pair->xy.genome, pair->options)
               ? factor
               : 0;
}

static void warn_of_long_matches(kacs_roll *pairs, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "a few long matches, as of a shared plasmid, phage or contaminant, carry the distance "
             "of %zu %s and make it too small: %s; use %s subs",
             pairs->count, kacs_roll_word(pairs, "pair", "pairs"), kacs_roll_list(pairs),
             kacs_term_text(options, KACS_TERM_DISTANCE));
}

/* The inverse of a mean length is the rate at which matches end. This is what the genome's own
 * breaks add to that, beside the two ends that it would have in one piece. */
static double rate_of_breaks(const kacs_genome *genome)
{
    return 1 / kacs_lambda_self_mean(genome) - 2 / (double)(genome->text.length + 1);
}

static double rate_of_differences(const kacs_direction *direction)
{
    return 1 / mean_of(direction) - 1 / kacs_lambda_self_mean(direction->genome);
}

/* Breaks that the other genome lacks count as differences. Those that it shares hide some, since
 * each segment has k errors to spend. Either way they matter once they are as frequent. */
static double breaks_of_x(const kacs_comparison *pair)
{
    const kacs_genome *x = pair->xy.genome;
    if (!is_dna(pair) || kacs_lambda_self_mean(x) > WHOLE_SHARE * (double)x->text.length / 2 ||
        memcmp(&x->digest, &pair->yx.genome->digest, sizeof x->digest) == 0)
        return 0;
    const double differences = rate_of_differences(&pair->xy) + rate_of_differences(&pair->yx);
    return rate_of_breaks(x) > MOST_FROM_ENDS * differences ? (double)x->text.segments : 0;
}

static void warn_of_breaks(kacs_roll *genomes, const kacs_options *options)
{
    const char *term = kacs_term_text(options, KACS_TERM_DISTANCE);
    kacs_say(options, KACS_LEVEL_WARNING,
             "the ends of segments (contigs and runs of N), more than any differences, carry the "
             "distances of %zu %s to close relatives: %s; use %s subs, or %s snps for an outbreak",
             genomes->count, kacs_roll_word(genomes, "genome", "genomes"), kacs_roll_list(genomes),
             term, term);
}

/* What the shorter genome lacks lowers the other's ACS as differences would. */
static double unequal_lengths(const kacs_comparison *pair)
{
    const kacs_comparison ordered = shorter_first(pair);
    const double ratio =
        (double)ordered.yx.genome->text.length / (double)ordered.xy.genome->text.length;
    return is_dna(pair) && ratio >= UNEQUAL_LENGTHS &&
                   mean_of(&ordered.xy) >= UNEQUAL_MEANS * mean_of(&ordered.yx)
               ? ratio
               : 0;
}

static void warn_of_lengths(kacs_roll *pairs, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "the genomes of %zu %s have very unequal lengths, as when one is partial, a plasmid "
             "or contaminated, and what the shorter lacks counts as distance: %s; use %s subs",
             pairs->count, kacs_roll_word(pairs, "pair", "pairs"), kacs_roll_list(pairs),
             kacs_term_text(options, KACS_TERM_DISTANCE));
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

static void warn_of_partial_genomes(kacs_roll *pairs, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "the genomes of %zu %s are close, but each lacks much of the other, as partial bins "
             "do, and that counts as distance: %s; use %s subs",
             pairs->count, kacs_roll_word(pairs, "pair", "pairs"), kacs_roll_list(pairs),
             kacs_term_text(options, KACS_TERM_DISTANCE));
}

/* Chance matches keep the distance from growing, so long branches attract each other in every
 * replicate alike. */
static double saturation(const kacs_comparison *pair)
{
    const kacs_options *options = pair->options;
    return options->bootstrap > 0 && is_dna(pair) &&
           (is_near_chance(mean_of(&pair->xy), pair->yx.genome, options) ||
            is_near_chance(mean_of(&pair->yx), pair->xy.genome, options));
}

static void warn_of_saturation(kacs_roll *pairs, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "%zu %s little more than chance would, so a wrong branch may get high support: %s; %s "
             "subs is safer",
             pairs->count, kacs_roll_word(pairs, "pair matches", "pairs match"),
             kacs_roll_list(pairs), kacs_term_text(options, KACS_TERM_DISTANCE));
}

static double is_raised(const kacs_comparison *pair)
{
    return kacs_lambda_mean(&pair->xy, KACS_NO_REPLICATE) < 1 ||
           kacs_lambda_mean(&pair->yx, KACS_NO_REPLICATE) < 1;
}

static void warn_of_raising(kacs_roll *pairs, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "an ACS of %zu %s is below 1, and is raised to 1: %s; a k of 1 or more avoids that",
             pairs->count, kacs_roll_word(pairs, "pair", "pairs"), kacs_roll_list(pairs));
}

const kacs_caveat kacs_acs_caveats[] = {
    {shrinkage, warn_of_long_matches, .unit = "-fold"},
    {breaks_of_x, warn_of_breaks, .unit = " segments", .of_genomes = true},
    {unequal_lengths, warn_of_lengths, .unit = "-fold"},
    {unmatched_part, warn_of_partial_genomes, .unit = "%"},
    {saturation, warn_of_saturation, .unit = NULL},
    {is_raised, warn_of_raising, .unit = NULL},
    {0},
};
