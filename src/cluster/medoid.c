/* The representative of a cluster is central by the sum of its distances to the other members.
 * Bad samples have no say in that, unless the cluster has no others.
 *
 * Cost: one look at each pair within the cluster. */
#include "cluster/group.h"

#include "core/memory.h"
#include "sketch/representative.h"

#include <stdlib.h>

static const int64_t UNITS = 10000000000; /* in 1, for the ten decimals of a distance */

/* Distances in units of their last decimal. Whole numbers add up alike in any order. */
__extension__ typedef __int128 exact_sum;

static exact_sum units_of(double distance)
{
    /* A file may hold any number, so the cast needs a bound. */
    const double bounded = distance < 0x1p62 ? distance : 0x1p62;
    const int64_t whole = (int64_t)bounded;
    return (exact_sum)whole * UNITS + (int64_t)rint((bounded - (double)whole) * (double)UNITS);
}

static bool sum_distances(const kacs_criterion *criterion, kacs_group group, exact_sum *sums,
                          kacs_remoteness *remoteness, kacs_progress *progress)
{
    for (size_t n = 0; n < group.count; n++) {
        const size_t x = group.places[n];
        for (const size_t *y = group.places; y < group.places + n; y++) {
            const size_t first = group.members[x].number;
            const size_t second = group.members[*y].number;
            if (kacs_criterion_trusts(criterion, first) != kacs_criterion_trusts(criterion, second))
                continue;
            const double distance = kacs_criterion_distance(criterion, first, second);
            if (isinf(distance)) {
                remoteness[x].unlinked++;
                remoteness[*y].unlinked++;
            } else {
                const exact_sum units = units_of(distance);
                sums[x] += units;
                sums[*y] += units;
            }
        }
        if (!kacs_progress_step(progress, KACS_PAIR_EFFORT * (int64_t)n))
            return false;
    }
    return true;
}

const kacs_taxon *kacs_cluster_representative(const kacs_criterion *criterion, kacs_group group,
                                              kacs_progress *progress)
{
    uint32_t *members = kacs_allocate(group.count, sizeof *members);
    exact_sum *sums = kacs_allocate_zeroed(group.count, sizeof *sums);
    kacs_remoteness *remoteness = kacs_allocate_zeroed(group.count, sizeof *remoteness);
    size_t best = 0;
    if (kacs_context_require(progress->context, members && sums && remoteness) &&
        sum_distances(criterion, group, sums, remoteness, progress)) {
        bool has_sound = false;
        for (size_t n = 0; n < group.count; n++)
            has_sound |= kacs_criterion_trusts(criterion, group.members[n].number);
        size_t count = 0;
        for (size_t n = 0; n < group.count; n++) {
            members[count] = (uint32_t)group.members[n].number;
            remoteness[count] = (kacs_remoteness){remoteness[n].unlinked, (double)sums[n]};
            count += kacs_criterion_trusts(criterion, members[count]) == has_sound;
        }
        const uint32_t chosen = members[kacs_representative(criterion->matrix->genomes, members,
                                                            remoteness, count, progress->context)];
        while (group.members[best].number != chosen)
            best++;
    }
    free(members);
    free(sums);
    free(remoteness);
    return kacs_context_running(progress->context) ? &group.members[best] : NULL;
}
