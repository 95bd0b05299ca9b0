#include "tree/cluster/caveats.h"

#include <math.h>

enum {
    MOST_WARNINGS = 10 /* of each kind */
};

/* Strains of one species seldom differ in length by this factor. */
static const double OVERSIZE = 1.25;

static void warn_of_rest(const kacs_options *options, size_t count, const char *things)
{
    if (count > MOST_WARNINGS)
        kacs_say(options, KACS_LEVEL_WARNING, "the same holds for %zu more %s",
                 count - MOST_WARNINGS, things);
}

/* ACS on protein can pass 1. A file does not name its unit, so its values must tell. */
static bool holds_rates(const kacs_matrix *matrix)
{
    if (matrix->genomes)
        return !matrix->counts && matrix->genomes->alphabet == KACS_ALPHABET_DNA;
    double greatest = 0;
    for (size_t y = 0; y < matrix->count && greatest < 1; y++)
        for (size_t x = 0; x < y; x++)
            greatest = fmax(greatest, kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y));
    return greatest > 0 && greatest < 1;
}

/* A number of SNPs held against a rate, or the reverse. */
static void warn_of_unit(const kacs_matrix *matrix, const kacs_options *options)
{
    const double threshold = options->threshold;
    if (matrix->counts && threshold > 0 && threshold < 1)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "these distances are whole numbers, so a threshold of %g links only at 0",
                 threshold);
    if (threshold >= 1 && holds_rates(matrix))
        kacs_say(options, KACS_LEVEL_WARNING,
                 "these distances are not numbers of SNPs; a threshold of %g links even the most "
                 "distant relatives",
                 threshold);
}

/* Pairs that a table of distances would lead users to expect in one cluster. The matrix has warned
 * of those at the ceiling. */
static void warn_of_barred_pairs(const kacs_clusters *clusters, const kacs_criterion *criterion,
                                 kacs_monitor *monitor)
{
    const kacs_matrix *matrix = clusters->matrix;
    kacs_pacer pacer = {monitor, 0};
    size_t count = 0;
    for (size_t y = 0; y < matrix->count; y++) {
        for (size_t x = 0; x < y; x++)
            if (clusters->numbers[x] != clusters->numbers[y] &&
                kacs_criterion_written_gap(criterion, x, y) <= criterion->limit &&
                kacs_criterion_bars(criterion, x, y) &&
                kacs_matrix_distance(matrix, x, y) < KACS_SUBS_CEILING && ++count <= MOST_WARNINGS)
                kacs_say(&monitor->options, KACS_LEVEL_WARNING,
                         "'%.200s' and '%.200s' are close, but only in %d%% of the shorter genome; "
                         "a link needs %d%%",
                         matrix->names[x], matrix->names[y],
                         (int)kacs_criterion_shared(criterion, x, y), KACS_LEAST_SHARED_PERCENT);
        if (!kacs_pacer_step(&pacer, KACS_GAP_EFFORT * (int64_t)y))
            return;
    }
    warn_of_rest(&monitor->options, count, "pairs");
}

/* A lone plasmid, or an assembly of two species, can chain unrelated genomes together. */
static void warn_of_strangers(const kacs_clusters *clusters, const kacs_criterion *criterion,
                              const kacs_options *options)
{
    size_t count = 0;
    for (size_t x = 0; x < clusters->matrix->count; x++) {
        const kacs_taxon *chosen = clusters->items[clusters->numbers[x] - 1].representative;
        if (x != chosen->number && kacs_criterion_bars(criterion, x, chosen->number) &&
            ++count <= MOST_WARNINGS)
            kacs_say(options, KACS_LEVEL_WARNING,
                     "'%.200s' shares too little with its representative '%.200s', and is linked "
                     "to it only through others; complete linkage would part them",
                     clusters->matrix->names[x], chosen->name);
    }
    warn_of_rest(options, count, "genomes");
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
    size_t count = 0;
    for (size_t n = 0; n < clusters->count && clusters->items[n].group.count > 1; n++) {
        const kacs_taxon *chosen = clusters->items[n].representative;
        const double ratio = (double)genomes[chosen->number].text.length /
                             (double)longest_other(&clusters->items[n], genomes);
        if (ratio > OVERSIZE && ++count <= MOST_WARNINGS)
            kacs_say(options, KACS_LEVEL_WARNING,
                     "'%.200s' represents cluster %zu, and is %.1f times as long as any other "
                     "member; either they are incomplete or it is contaminated",
                     chosen->name, n + 1, ratio);
        else if (ratio * OVERSIZE < 1 && ++count <= MOST_WARNINGS)
            kacs_say(options, KACS_LEVEL_WARNING,
                     "'%.200s' represents cluster %zu, where another member is %.1f times as long "
                     "and was taken for contaminated",
                     chosen->name, n + 1, 1 / ratio);
    }
    warn_of_rest(options, count, "clusters");
}

void kacs_clusters_warn(const kacs_clusters *clusters, const kacs_criterion *criterion,
                        kacs_monitor *monitor)
{
    const kacs_options *options = &monitor->options;
    warn_of_unit(clusters->matrix, options);
    warn_of_strangers(clusters, criterion, options);
    if (clusters->matrix->genomes)
        warn_of_lengths(clusters, options);
    if (criterion->ani_column != KACS_NO_COLUMN)
        warn_of_barred_pairs(clusters, criterion, monitor);
}
