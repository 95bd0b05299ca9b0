#include "tree/caveats.h"

#include "core/options.h"

#include <math.h>

enum {
    FRAGMENT_PARTS = 4 /* a fragment has under one in so many of its nearest relative's letters */
};

/* Proteins reach so far that a small bacterium's nearest relative may be a large one. From this
 * distance on, it is not taken for a part of that. */
static const double REMOTE_PROTEOMES = 0.25;

static void tell_of_missing_pairs(const kacs_tree *tree, const kacs_options *options)
{
    const size_t missing = tree->measured.missing;
    if (tree->groups > 1)
        kacs_say(
            options, KACS_LEVEL_WARNING,
            "no measured pair connects %zu groups of genomes, so the long branches between "
            "them are arbitrary, and have no support; make a tree of each group, or use %s acs",
            tree->groups, kacs_term_text(options, KACS_TERM_DISTANCE));
    else if (missing > 0)
        kacs_say(options, KACS_LEVEL_NOTE,
                 "the tree takes %zu %s for missing data, and estimates %s from the other pairs",
                 missing, missing > 1 ? "pairs" : "pair", missing > 1 ? "them" : "it");
}

static void warn_of_chimeras(const kacs_tree *tree, const kacs_options *options)
{
    kacs_roll links = {.most = KACS_NAMED_GENOMES};
    for (size_t x = 0; x < tree->measured.taxa; x++)
        if (tree->measured.trust[x] != KACS_TRUSTED)
            kacs_roll_add(&links, tree->measured.trust[x], "'%.100s'", tree->matrix->names[x]);
    if (links.count > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%zu %s close to others that share too little with each other to be measured: %s; "
                 "a mixture of species is so, and bends the tree, so leave it out unless those "
                 "others are parts of it",
                 links.count, kacs_roll_word(&links, "genome is", "genomes are"),
                 kacs_roll_list(&links));
}

/* x itself if it is measured with no other. */
static size_t nearest_to(const kacs_matrix *matrix, size_t x)
{
    size_t nearest = x;
    double least = INFINITY;
    for (size_t y = 0; y < matrix->count; y++) {
        const double distance = y == x ? INFINITY : kacs_matrix_distance(matrix, x, y);
        if (distance < least && !kacs_matrix_lacks(matrix, x, y)) {
            nearest = y;
            least = distance;
        }
    }
    return nearest;
}

/* A distance over shared sites alone is right for a plasmid and its host. But it is then on other
 * sites than those between the hosts, and one tree cannot fit both. */
static void warn_of_fragments(const kacs_matrix *matrix, kacs_context *context)
{
    const kacs_genome *genomes = matrix->genomes->items;
    int64_t longest = 0;
    for (size_t x = 0; x < matrix->count; x++)
        longest = kacs_max(longest, genomes[x].text.length);
    kacs_roll fragments = {.most = KACS_NAMED_GENOMES};
    kacs_progress progress = {context, 0};
    for (size_t x = 0; x < matrix->count; x++) {
        const int64_t length = genomes[x].text.length;
        if (FRAGMENT_PARTS * length >= longest)
            continue;
        if (!kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)matrix->count))
            return;
        const size_t nearest = nearest_to(matrix, x);
        const kacs_genome *host = &genomes[nearest];
        const double share = (double)length / (double)host->text.length;
        const bool remote = host->alphabet == KACS_ALPHABET_PROTEIN &&
                            kacs_matrix_distance(matrix, x, nearest) > REMOTE_PROTEOMES;
        if (FRAGMENT_PARTS * share < 1 && !remote)
            kacs_roll_add(&fragments, -share, "'%.100s' (%.2g%% of '%.100s')", genomes[x].name,
                          100 * share, host->name);
    }
    if (fragments.count > 0)
        kacs_say(&context->options, KACS_LEVEL_WARNING,
                 "%zu %s only a small part of another, as a plasmid or a gene is: %s; such a part "
                 "has a history of its own and can bend the tree, so leave it out",
                 fragments.count, kacs_roll_word(&fragments, "genome is", "genomes are"),
                 kacs_roll_list(&fragments));
}

void kacs_tree_warn(const kacs_tree *tree, kacs_context *context)
{
    const kacs_matrix *matrix = tree->matrix;
    tell_of_missing_pairs(tree, &context->options);
    warn_of_chimeras(tree, &context->options);
    /* ACS and SNPs have warned of partial genomes themselves. */
    if (matrix->genomes && !matrix->counts && matrix->is_measured && matrix->count > 2)
        warn_of_fragments(matrix, context);
}
