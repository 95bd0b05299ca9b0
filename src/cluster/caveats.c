#include "cluster/caveats.h"

#include "core/notices.h"
#include "sketch/verdict.h"

#include <math.h>

/* Pairs that a table of distances would lead users to expect in one cluster. The matrix has warned
 * of those that are not measured. */
static void warn_of_unlinked_pairs(const kacs_clusters *clusters, const kacs_criterion *criterion,
                                   kacs_context *context)
{
    const kacs_matrix *matrix = clusters->matrix;
    kacs_progress progress = {context, 0};
    kacs_notices pairs = {context, .code = KACS_NOTICE_UNLINKED_PAIR};
    for (size_t y = 0; y < matrix->count; y++) {
        for (size_t x = 0; x < y; x++) {
            if (clusters->numbers[x] == clusters->numbers[y] || kacs_matrix_lacks(matrix, x, y) ||
                kacs_criterion_written(criterion, x, y) > criterion->limit ||
                !kacs_criterion_unlinks(criterion, x, y))
                continue;
            kacs_notices_add(&pairs,
                             (kacs_notice){.genome = matrix->names[x],
                                           .other = matrix->names[y],
                                           .value = floor(kacs_criterion_shared(criterion, x, y))});
        }
        if (!kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)y))
            return;
    }
    kacs_notices_report(&pairs);
}

/* A lone plasmid, or an assembly of two species, can chain unrelated genomes together. */
static void warn_of_strangers(const kacs_clusters *clusters, const kacs_criterion *criterion,
                              const kacs_context *context)
{
    kacs_notices genomes = {context, .code = KACS_NOTICE_LINKED_THROUGH_OTHERS};
    for (size_t x = 0; x < clusters->matrix->count; x++) {
        const kacs_taxon *chosen = clusters->items[clusters->numbers[x] - 1].representative;
        if (x != chosen->number && kacs_criterion_unlinks(criterion, x, chosen->number))
            kacs_notices_add(&genomes, (kacs_notice){.genome = clusters->matrix->names[x],
                                                     .other = chosen->name});
    }
    kacs_notices_report(&genomes);
}

/* For a cluster of two or more. */
static const kacs_genome *longest_other(const kacs_cluster *cluster, const kacs_genome *genomes)
{
    const kacs_taxon *members = cluster->group.members;
    const kacs_genome *longest = &genomes[members[members == cluster->representative].number];
    for (const kacs_taxon *m = members; m < members + cluster->group.count; m++)
        if (m != cluster->representative && genomes[m->number].text.length > longest->text.length)
            longest = &genomes[m->number];
    return longest;
}

/* Lengths alone cannot tell a fragment beside a whole genome from a whole genome beside a
 * contaminated one. So users are told where the choice rested on that. */
static void warn_of_lengths(const kacs_clusters *clusters, const kacs_context *context)
{
    const kacs_genome *genomes = clusters->matrix->genomes->items;
    kacs_notices longer = {context, .code = KACS_NOTICE_LONG_REPRESENTATIVE};
    kacs_notices shorter = {context, .code = KACS_NOTICE_SHORT_REPRESENTATIVE};
    for (size_t n = 0; n < clusters->count && clusters->items[n].group.count > 1; n++) {
        const kacs_genome *chosen = &genomes[clusters->items[n].representative->number];
        const kacs_genome *other = longest_other(&clusters->items[n], genomes);
        const int64_t most = kacs_max(chosen->text.length, other->text.length);
        const int64_t least = kacs_min(chosen->text.length, other->text.length);
        if (kacs_is_too_long(most, least))
            kacs_notices_add(chosen->text.length == most ? &longer : &shorter,
                             (kacs_notice){.genome = chosen->name,
                                           .other = other->name,
                                           .value = (double)most / (double)least});
    }
    kacs_notices_report(&longer);
    kacs_notices_report(&shorter);
}

void kacs_clusters_warn(const kacs_clusters *clusters, const kacs_criterion *criterion,
                        kacs_context *context)
{
    warn_of_strangers(clusters, criterion, context);
    if (clusters->matrix->genomes)
        warn_of_lengths(clusters, context);
    if (criterion->has_ani)
        warn_of_unlinked_pairs(clusters, criterion, context);
}
