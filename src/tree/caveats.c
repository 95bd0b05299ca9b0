#include "tree/caveats.h"

#include "core/notices.h"

#include <math.h>

/* Proteins reach so far that a small bacterium's nearest relative may be a large one. From this
 * distance on, it is not taken for a part of that. */
static const double REMOTE_PROTEOMES = 0.25;

static void tell_of_missing_pairs(const kacs_tree *tree, const kacs_context *context)
{
    const size_t missing = tree->measured.missing;
    if (tree->groups > 1)
        kacs_notify(context,
                    (kacs_notice){KACS_NOTICE_UNCONNECTED_GROUPS, .value = (double)tree->groups});
    else if (missing > 0)
        kacs_say(context, KACS_LEVEL_NOTE,
                 "the tree takes %zu %s for missing data, and estimates %s from the other pairs",
                 missing, missing > 1 ? "pairs" : "pair", missing > 1 ? "them" : "it");
}

static void warn_of_chimeras(const kacs_tree *tree, const kacs_context *context)
{
    kacs_notices links = {context, .code = KACS_NOTICE_CHIMERA};
    for (size_t x = 0; x < tree->measured.taxa; x++)
        if (tree->measured.trust[x] != KACS_TRUSTED)
            kacs_notices_add(&links, (kacs_notice){.genome = tree->matrix->names[x],
                                                   .value = tree->measured.trust[x]});
    kacs_notices_report(&links);
}

/* A distance over shared sites alone is right for a plasmid and its host. But it is then on other
 * sites than those between the hosts, and one tree cannot fit both. */
static void warn_of_fragments(const kacs_matrix *matrix, kacs_context *context)
{
    const kacs_genome *genomes = matrix->genomes->items;
    int64_t longest = 0;
    for (size_t x = 0; x < matrix->count; x++)
        longest = kacs_max(longest, genomes[x].text.length);
    kacs_notices fragments = {context, .code = KACS_NOTICE_FRAGMENT};
    kacs_progress progress = {context, 0};
    for (size_t x = 0; x < matrix->count; x++) {
        const int64_t length = genomes[x].text.length;
        if (!kacs_is_fragment(length, longest))
            continue;
        if (!kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)matrix->count))
            return;
        const size_t nearest = kacs_matrix_nearest(matrix, x);
        const kacs_genome *host = &genomes[nearest];
        const double share = (double)length / (double)host->text.length;
        const bool remote = host->alphabet == KACS_ALPHABET_PROTEIN &&
                            kacs_matrix_distance(matrix, x, nearest) > REMOTE_PROTEOMES;
        if (kacs_is_fragment(length, host->text.length) && !remote)
            kacs_notices_add(&fragments, (kacs_notice){.genome = genomes[x].name,
                                                       .other = host->name,
                                                       .value = 100 * share});
    }
    kacs_notices_report(&fragments);
}

void kacs_tree_warn(const kacs_tree *tree, kacs_context *context)
{
    const kacs_matrix *matrix = tree->matrix;
    tell_of_missing_pairs(tree, context);
    warn_of_chimeras(tree, context);
    /* ACS and SNPs have warned of partial genomes themselves. */
    if (matrix->genomes && matrix->unit != KACS_UNIT_SNPS && matrix->unit != KACS_UNIT_ACS &&
        matrix->count > 2)
        warn_of_fragments(matrix, context);
}
