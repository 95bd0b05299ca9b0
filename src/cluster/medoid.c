/* A member of a cluster is central by the sum of its distances to the others. Bad samples have no
 * say in that, unless the cluster has no others. Where only some pairs were aligned, it is central
 * by how many of the others' k-mers it has.
 *
 * Cost: one look at each pair within the cluster, or at each member's sketch. */
#include "cluster/group.h"

#include "cluster/links.h"
#include "core/memory.h"
#include "sketch/hash_counts.h"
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

/* What a pair adds to a member's sum of distances. Under representative linkage a pair beyond the
 * limit counts as unlinked, so the member with the most others within the limit wins.
 *
 * Otherwise a count of SNPs is capped at kacs_links_reach (three times the threshold) plus one. A
 * run that keeps only the close pairs has no counts beyond that reach, and the cap makes it choose
 * the same representative as a run with the full matrix. */
static double distance_of(const kacs_criterion *criterion, size_t x, size_t y)
{
    const kacs_matrix *matrix = criterion->matrix;
    const double distance = kacs_criterion_distance(criterion, x, y);
    if (criterion->linkage == KACS_LINKAGE_REPRESENTATIVE)
        return distance <= criterion->limit ? distance : INFINITY;
    const double reach = kacs_links_reach(criterion->limit);
    return matrix->snps && matrix->genomes && kacs_criterion_written(criterion, x, y) > reach
               ? reach + 1
               : distance;
}

static bool sum_distances(const kacs_criterion *criterion, kacs_group group,
                          kacs_remoteness *remoteness, kacs_progress *progress)
{
    exact_sum *sums = kacs_allocate_zeroed(group.count, sizeof *sums);
    bool ok = kacs_context_require(progress->context, sums != NULL);
    for (size_t n = 0; ok && n < group.count; n++) {
        const size_t x = group.places[n];
        for (const size_t *y = group.places; y < group.places + n; y++) {
            const size_t first = group.members[x].number;
            const size_t second = group.members[*y].number;
            if (kacs_criterion_trusts(criterion, first) != kacs_criterion_trusts(criterion, second))
                continue;
            const double distance = distance_of(criterion, first, second);
            if (isinf(distance)) {
                remoteness[x].unlinked++;
                remoteness[*y].unlinked++;
            } else {
                const exact_sum units = units_of(distance);
                sums[x] += units;
                sums[*y] += units;
            }
        }
        ok = kacs_progress_step(progress, KACS_PAIR_EFFORT * (int64_t)n);
    }
    for (size_t n = 0; ok && n < group.count; n++)
        remoteness[n].distance = (double)sums[n];
    free(sums);
    return ok;
}

static bool has_all_pairs(const kacs_matrix *matrix, kacs_group group)
{
    for (size_t x = 0; x < group.count; x++)
        for (size_t y = 0; y < x; y++)
            if (kacs_matrix_find(matrix, group.members[x].number, group.members[y].number) ==
                KACS_NOT_SELECTED)
                return false;
    return true;
}

static bool sum_hashes(const kacs_criterion *criterion, kacs_group group,
                       kacs_remoteness *remoteness, kacs_progress *progress)
{
    const kacs_taxon *end = group.members + group.count;
    int scale = 0;
    bool has_sound = false;
    for (const kacs_taxon *m = group.members; m < end; m++) {
        scale = (int)kacs_max(scale, criterion->sketches[m->number].scale);
        has_sound |= kacs_criterion_trusts(criterion, m->number);
    }
    kacs_hash_counts counts = {0};
    bool ok = true;
    for (const kacs_taxon *m = group.members; ok && m < end; m++) {
        const kacs_sketch own = kacs_sketch_at(&criterion->sketches[m->number], scale);
        ok = kacs_criterion_trusts(criterion, m->number) != has_sound ||
             kacs_context_require(progress->context, kacs_hash_counts_add(&counts, &own) >= 0);
    }
    for (size_t n = 0; ok && n < group.count; n++) {
        const kacs_sketch own =
            kacs_sketch_at(&criterion->sketches[group.members[n].number], scale);
        remoteness[n].distance = (double)((int64_t)own.count - kacs_hash_counts_sum(&counts, &own));
        ok = kacs_progress_step(progress, KACS_PAIR_EFFORT * (int64_t)own.count);
    }
    kacs_hash_counts_free(&counts);
    return ok;
}

/* Ranks the members that are sound, or else the others, and returns how many they are. */
static size_t rank_kind(const kacs_criterion *criterion, kacs_group group, bool sound,
                        const kacs_remoteness *remoteness, uint32_t *ranked, kacs_context *context)
{
    kacs_remoteness *own = kacs_allocate(group.count, sizeof *own);
    size_t count = 0;
    for (size_t n = 0; own && n < group.count; n++) {
        if (kacs_criterion_trusts(criterion, group.members[n].number) == sound) {
            own[count] = remoteness[n];
            ranked[count++] = (uint32_t)group.members[n].number;
        }
    }
    if (kacs_context_require(context, own != NULL))
        kacs_representatives_sort(criterion->matrix->genomes, ranked, own, count, context);
    free(own);
    return count;
}

bool kacs_group_rank(const kacs_criterion *criterion, kacs_group group, uint32_t *ranked,
                     kacs_progress *progress)
{
    kacs_context *context = progress->context;
    kacs_remoteness *remoteness = kacs_allocate_zeroed(group.count, sizeof *remoteness);
    if (kacs_context_require(context, remoteness != NULL) &&
        (criterion->sketches && !has_all_pairs(criterion->matrix, group)
             ? sum_hashes
             : sum_distances)(criterion, group, remoteness, progress)) {
        ranked += rank_kind(criterion, group, true, remoteness, ranked, context);
        rank_kind(criterion, group, false, remoteness, ranked, context);
    }
    free(remoteness);
    return kacs_context_running(context);
}
