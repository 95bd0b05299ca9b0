/* The core: the sites of the reference that enough of the genomes have, less those of imports. A
 * tree and an alignment need one set of sites, so each is dropped for all genomes or for none.
 *
 * A share that the caller gives holds as it stands. The default is lenient, so that bad
 * sequencing does not pass for accessory DNA: only sound genomes have a say, a genome is not held
 * to lack a site where it has N or a trimmed contig end, one lineage needs a lower quorum, and one
 * genome never decides against two.
 *
 * Cost: linear in the reference and in the genomes' lists. */
#include "compare/snps/steps.h"

#include <math.h>

/* By default: of the genomes, those that must not lack a site, and those that must have a letter
 * for it. Where many contigs end, as at a repeat, the few that go on are not to be trusted. */
static const double PRESENT_SHARE = 0.95;
static const double READ_SHARE = 0.75;

/* If the median genome lacks less than this share of the reference, the genomes are one lineage.
 * What a few of them lack is then a hole in their drafts, and only READ_SHARE holds. */
static const double LINEAGE_LOSS = 0.05;

typedef const kacs_ranges *list_fn(const kacs_projection *projection);

static const kacs_ranges *gaps_of(const kacs_projection *projection)
{
    return &projection->gaps;
}

static const kacs_ranges *absences_of(const kacs_projection *projection)
{
    return &projection->absences;
}

static const kacs_ranges *duplicates_of(const kacs_projection *projection)
{
    return &projection->duplicates;
}

typedef enum panel {
    ALL_GENOMES,
    SOUND_GENOMES
} panel;

/* Counts for each position the genomes that list it. Returns the number that were asked. */
static int64_t take_census(const kacs_snp_run *run, list_fn *list_of, panel who, int32_t *counts)
{
    const kacs_snps *snps = run->snps;
    int64_t asked = 0;
    for (int64_t position = 0; position <= snps->core.bound; position++)
        counts[position] = 0;
    for (size_t g = 0; g < snps->genomes->count; g++) {
        if (who == SOUND_GENOMES && !kacs_snps_is_sound(snps, g))
            continue;
        const kacs_ranges *ranges = list_of(&snps->projections[g]);
        for (size_t r = 0; r < ranges->count; r++) {
            counts[ranges->items[r].start]++;
            counts[ranges->items[r].end]--;
        }
        asked++;
    }
    for (int64_t position = 1; position <= snps->core.bound; position++)
        counts[position] += counts[position - 1];
    return asked;
}

/* `kept` becomes the core sites that at most so many genomes list. It may be the core. */
static void keep_sites(const kacs_bit_set *core, const int32_t *counts, int64_t most,
                       kacs_bit_set *kept)
{
    for (int64_t start = 0; start < core->bound; start += 64) {
        uint64_t word = 0;
        for (int64_t bit = kacs_min(core->bound - start, 64) - 1; bit >= 0; bit--)
            word = word << 1 | (counts[start + bit] <= most);
        kept->words[start / 64] = core->words[start / 64] & word;
    }
    kacs_bit_set_count(kept);
}

/* A draft as the reference has one copy of a repeat, which then looks unique. Other drafts have
 * other copies, whose differences would pass for SNPs. Those that have two give it away. One genome
 * alone does not: it may be a mixture, or have a duplication of its own. */
static void drop_duplicated(kacs_snp_run *run, int32_t *counts)
{
    kacs_bit_set *core = &run->snps->core;
    const int64_t asked = take_census(run, duplicates_of, SOUND_GENOMES, counts);
    const int64_t before = core->count;
    keep_sites(core, counts, kacs_max((int64_t)((double)asked * (1 - PRESENT_SHARE)), 1), core);
    run->losses.repeats += before - core->count;
}

/* How many of those that were asked may be without a site. */
static int64_t most_without(int64_t asked, double share)
{
    return asked - (int64_t)ceil(share * (double)asked - 1e-9); /* no double is quite 0.95 */
}

/* Whether they are bacteria or drafts, rather than whole viruses or organelles. */
static bool has_drafts(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    bool found = !run->has_compact_reference;
    for (size_t g = 0; g < snps->genomes->count; g++)
        found |= kacs_snps_is_sound(snps, g) && !kacs_is_compact(&snps->genomes->items[g]);
    return found;
}

static bool is_one_lineage(const kacs_snps *snps)
{
    size_t lacking = 0;
    size_t sound = 0;
    for (size_t g = 0; g < snps->genomes->count; g++) {
        sound += kacs_snps_is_sound(snps, g);
        lacking += kacs_snps_is_sound(snps, g) && snps->fits[g].missing >= LINEAGE_LOSS;
    }
    return 2 * lacking < sound;
}

/* Where a virus has N, the others have no errors for that. */
static void apply_default_quorum(kacs_snp_run *run, int32_t *counts)
{
    kacs_bit_set *core = &run->snps->core;
    if (!is_one_lineage(run->snps)) {
        const int64_t asked = take_census(run, absences_of, SOUND_GENOMES, counts);
        keep_sites(core, counts, most_without(asked, PRESENT_SHARE), core);
    }
    const int64_t asked = take_census(run, gaps_of, SOUND_GENOMES, counts);
    if (has_drafts(run))
        keep_sites(core, counts, kacs_max(most_without(asked, READ_SHARE), asked > 2), core);
    keep_sites(core, counts, 0, &run->universal);
}

static void apply_quorum(kacs_snp_run *run, int32_t *counts)
{
    kacs_bit_set *core = &run->snps->core;
    const double given = run->params.core;
    const int64_t before = core->count;
    if (given >= 0)
        keep_sites(core, counts,
                   most_without(take_census(run, gaps_of, ALL_GENOMES, counts), given), core);
    else
        apply_default_quorum(run, counts);
    run->losses.accessory = before - core->count;
}

static void restrict_projections(const kacs_snps *snps)
{
    for (size_t g = 0; g < snps->genomes->count; g++) {
        kacs_projection_keep(&snps->projections[g], &snps->core);
        snps->site_counts[g] = kacs_projection_sites(&snps->projections[g], &snps->core);
    }
}

/* An overlap of a circle is duplicated too, but hides no repeat. */
static bool narrow(kacs_snp_run *run)
{
    kacs_snps *snps = run->snps;
    int32_t *counts = kacs_allocate((size_t)snps->core.bound + 1, sizeof *counts);
    if (kacs_context_require(run->context,
                             kacs_bit_set_create(&run->universal, snps->core.bound) && counts)) {
        if (!run->has_compact_reference)
            drop_duplicated(run, counts);
        apply_quorum(run, counts);
        restrict_projections(snps);
        for (size_t w = 0; w < snps->core.word_count; w++)
            snps->variable.words[w] &= snps->core.words[w];
        kacs_bit_set_count(&snps->variable);
    }
    free(counts);
    return kacs_context_running(run->context);
}

typedef bool filter_fn(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *sites);

static bool drop_sites(kacs_snp_run *run, const kacs_guide_tree *tree, filter_fn *find,
                       int64_t *dropped)
{
    kacs_snps *snps = run->snps;
    kacs_bit_set sites;
    const bool ok =
        kacs_context_require(run->context, kacs_bit_set_create(&sites, snps->core.bound)) &&
        find(run, tree, &sites);
    if (ok && (*dropped = kacs_bit_set_subtract(&snps->core, &sites)) > 0) {
        kacs_bit_set_subtract(&snps->variable, &sites);
        restrict_projections(snps);
    }
    kacs_bit_set_free(&sites);
    return ok;
}

static bool filter_sites(kacs_snp_run *run)
{
    kacs_guide_tree tree = {0};
    const bool ok =
        kacs_guide_tree_build(&tree, run) &&
        (!has_drafts(run) || drop_sites(run, &tree, kacs_dense_find, &run->losses.dense)) &&
        (run->params.core >= 0 ||
         drop_sites(run, &tree, kacs_outlying_find, &run->losses.outlying));
    kacs_guide_tree_free(&tree);
    return ok;
}

bool kacs_core_find(kacs_snp_run *run)
{
    return narrow(run) && (run->params.no_filter || filter_sites(run));
}
