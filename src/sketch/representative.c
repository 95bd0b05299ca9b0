/* A genome is well assembled if it has the length of a complete one, and is not much more broken
 * than the best that has that length.
 *
 * Invariant: some member is, since the complete length is that of a member. */
#include "sketch/representative.h"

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

static int compare(const kacs_remoteness *a, const kacs_remoteness *b)
{
    if (a->unlinked != b->unlinked)
        return a->unlinked < b->unlinked ? -1 : 1;
    return (a->distance > b->distance) - (a->distance < b->distance);
}

size_t kacs_representative(const kacs_genomes *genomes, const uint32_t *members,
                           const kacs_remoteness *remoteness, size_t count, kacs_context *context)
{
    const int64_t complete =
        genomes && count > 1 ? kacs_complete_length(genomes, members, count) : 1;
    if (!kacs_context_require(context, complete > 0) || count < 2)
        return 0;
    double most = 0;
    for (size_t n = 0; n < count; n++)
        most = fmax(most, contiguity_of(genomes, members[n], complete));
    size_t best = 0;
    double contiguity_of_best = 0;
    for (size_t n = 0; n < count; n++) {
        const double contiguity = contiguity_of(genomes, members[n], complete);
        const int order =
            remoteness && contiguity_of_best > 0 ? compare(&remoteness[n], &remoteness[best]) : 0;
        if (contiguity >= LEAST_CONTIGUITY * most &&
            (order < 0 || (order == 0 && contiguity > contiguity_of_best))) {
            best = n;
            contiguity_of_best = contiguity;
        }
    }
    return best;
}
