#include "cluster/caveats.h"

#include "core/options.h"

#include <math.h>

/* Strains of one species seldom differ in length by this factor. */
static const double OVERSIZE = 1.25;

/* Pairs that a table of distances would lead users to expect in one cluster. The matrix has warned
 * of those that are not measured. */
static void warn_of_barred_pairs(const kacs_clusters *clusters, const kacs_criterion *criterion,
                                 kacs_context *context)
{
    const kacs_matrix *matrix = clusters->matrix;
    kacs_progress progress = {context, 0};
    kacs_roll pairs = {.most = KACS_NAMED_PAIRS};
    for (size_t y = 0; y < matrix->count; y++) {
        for (size_t x = 0; x < y; x++) {
            if (clusters->numbers[x] == clusters->numbers[y] || kacs_matrix_lacks(matrix, x, y) ||
                kacs_criterion_written_gap(criterion, x, y) > criterion->limit ||
                !kacs_criterion_bars(criterion, x, y))
                continue;
            const double shared = kacs_criterion_shared(criterion, x, y);
            kacs_roll_add(&pairs, shared, "'%.100s' and '%.100s' (%d%%)", matrix->names[x],
                          matrix->names[y], (int)shared);
        }
        if (!kacs_progress_step(&progress, KACS_GAP_EFFORT * (int64_t)y))
            return;
    }
    if (pairs.count > 0)
        kacs_say(&context->options, KACS_LEVEL_WARNING,
                 "%zu %s close, but only in a part of the shorter genome: %s; a link needs %d%%",
                 pairs.count, kacs_roll_word(&pairs, "pair is", "pairs are"),
                 kacs_roll_list(&pairs), KACS_LEAST_SHARED_PERCENT);
}

/* A lone plasmid, or an assembly of two species, can chain unrelated genomes together. */
static void warn_of_strangers(const kacs_clusters *clusters, const kacs_criterion *criterion,
                              const kacs_options *options)
{
    kacs_roll genomes = {.most = KACS_NAMED_PAIRS};
    for (size_t x = 0; x < clusters->matrix->count; x++) {
        const kacs_taxon *chosen = clusters->items[clusters->numbers[x] - 1].representative;
        if (x != chosen->number && kacs_criterion_bars(criterion, x, chosen->number))
            kacs_roll_add(&genomes, 0, "'%.100s' with '%.100s'", clusters->matrix->names[x],
                          chosen->name);
    }
    if (genomes.count > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%zu %s too little with the representative, and %s linked to it only through "
                 "others: %s; %s",
                 genomes.count, kacs_roll_word(&genomes, "genome shares", "genomes share"),
                 kacs_roll_word(&genomes, "is", "are"), kacs_roll_list(&genomes),
                 options->linkage == KACS_LINKAGE_SINGLE ? "complete linkage would part them"
                                                         : "check those for contamination");
}

/* 0 if the representative is alone. */
static int64_t longest_other(const kacs_cluster *cluster, const kacs_genome *genomes)
{
    int64_t longest = 0;
    for (size_t n = 0; n < cluster->group.count; n++)
        if (&cluster->group.members[n] != cluster->representative)
            longest = kacs_max(longest, genomes[cluster->group.members[n].number].text.length);
    return longest;
}

/* Lengths alone cannot tell a fragment beside a whole genome from a whole genome beside a
 * contaminated one. So users are told where the choice rested on that. */
static void warn_of_lengths(const kacs_clusters *clusters, const kacs_options *options)
{
    const kacs_genome *genomes = clusters->matrix->genomes->items;
    kacs_roll longer = {.most = KACS_NAMED_PAIRS};
    kacs_roll shorter = {.most = KACS_NAMED_PAIRS};
    for (size_t n = 0; n < clusters->count && clusters->items[n].group.count > 1; n++) {
        const kacs_taxon *chosen = clusters->items[n].representative;
        const double ratio = (double)genomes[chosen->number].text.length /
                             (double)longest_other(&clusters->items[n], genomes);
        const double factor = fmax(ratio, 1 / ratio);
        if (factor > OVERSIZE)
            kacs_roll_add(ratio > 1 ? &longer : &shorter, factor,
                          "'%.100s' (cluster %zu, %.1f times)", chosen->name, n + 1, factor);
    }
    if (longer.count > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%zu %s much longer than any other member: %s; either those are incomplete or it "
                 "is contaminated",
                 longer.count, kacs_roll_word(&longer, "representative is", "representatives are"),
                 kacs_roll_list(&longer));
    if (shorter.count > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%zu %s much shorter than another member, which was taken for contaminated: %s; "
                 "check which is complete",
                 shorter.count,
                 kacs_roll_word(&shorter, "representative is", "representatives are"),
                 kacs_roll_list(&shorter));
}

void kacs_clusters_warn(const kacs_clusters *clusters, const kacs_criterion *criterion,
                        kacs_context *context)
{
    const kacs_options *options = &context->options;
    warn_of_strangers(clusters, criterion, options);
    if (clusters->matrix->genomes)
        warn_of_lengths(clusters, options);
    if (criterion->ani_column != KACS_NO_COLUMN)
        warn_of_barred_pairs(clusters, criterion, context);
}
