/* A genome is well assembled if it has the length of a complete one, and is not much more broken
 * than the best that has that length.
 *
 * Invariant: some member is, since the complete length is that of a member. */
#include "sketch/representative.h"

#include "core/memory.h"
#include "sketch/verdict.h"

#include <math.h>

/* Of the best contiguity, that a representative has. Among the drafts of one study of pneumococci,
 * from like reads, the median has about a third of the best. */
static const double LEAST_CONTIGUITY = 1.0 / 3;

/* 0 for a genome that is too long or too short. */
static double contiguity_of(const kacs_genomes *genomes, uint32_t member, int64_t complete)
{
    if (!genomes)
        return 1;
    const kacs_genome *genome = &genomes->items[member];
    return kacs_is_complete(kacs_genome_span(genome), complete) ? kacs_genome_self_acs(genome) : 0;
}

typedef struct merit {
    bool is_well_assembled;
    kacs_remoteness remoteness;
    double contiguity;
    size_t place;
    uint32_t member;
} merit;

static int best_first(const void *first, const void *second)
{
    const merit *a = first;
    const merit *b = second;
    if (a->is_well_assembled != b->is_well_assembled)
        return a->is_well_assembled ? -1 : 1;
    if (a->remoteness.unlinked != b->remoteness.unlinked)
        return a->remoteness.unlinked < b->remoteness.unlinked ? -1 : 1;
    if (a->remoteness.distance != b->remoteness.distance)
        return a->remoteness.distance < b->remoteness.distance ? -1 : 1;
    if (a->contiguity != b->contiguity)
        return a->contiguity > b->contiguity ? -1 : 1;
    return a->place < b->place ? -1 : 1;
}

/* The members' merits, the best first. The caller frees them; NULL for fewer than two members, or
 * if it has stopped the context. */
static merit *rank_members(const kacs_genomes *genomes, const uint32_t *members,
                           const kacs_remoteness *remoteness, size_t count, kacs_context *context)
{
    if (count < 2)
        return NULL;
    const int64_t complete = genomes ? kacs_complete_length(genomes, members, count) : 1;
    merit *merits = complete > 0 ? kacs_allocate(count, sizeof *merits) : NULL;
    if (!kacs_context_require(context, merits != NULL))
        return NULL;
    double most = 0;
    for (size_t n = 0; n < count; n++)
        most = fmax(most, contiguity_of(genomes, members[n], complete));
    for (size_t n = 0; n < count; n++) {
        const double contiguity = contiguity_of(genomes, members[n], complete);
        merits[n] = (merit){contiguity >= LEAST_CONTIGUITY * most,
                            remoteness ? remoteness[n] : (kacs_remoteness){0, 0}, contiguity, n,
                            members[n]};
    }
    qsort(merits, count, sizeof *merits, best_first);
    return merits;
}

size_t kacs_representative(const kacs_genomes *genomes, const uint32_t *members,
                           const kacs_remoteness *remoteness, size_t count, kacs_context *context)
{
    merit *merits = rank_members(genomes, members, remoteness, count, context);
    const size_t best = merits ? merits->place : 0;
    free(merits);
    return best;
}

void kacs_representatives_sort(const kacs_genomes *genomes, uint32_t *members,
                               const kacs_remoteness *remoteness, size_t count,
                               kacs_context *context)
{
    merit *merits = rank_members(genomes, members, remoteness, count, context);
    for (size_t n = 0; merits && n < count; n++)
        members[n] = merits[n].member;
    free(merits);
}
