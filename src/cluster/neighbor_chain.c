/* Complete and average linkage, by the nearest-neighbour chain.
 *
 * The chain steps from a cluster to its nearest neighbour, until two are each other's nearest, and
 * merges those. Under both linkages a merged cluster is no nearer to a third than the nearer of its
 * parts was. So the rest of the chain stays valid, and the clusters are those of always merging the
 * closest pair. A cluster with no neighbour within the limit will never get one, and is closed.
 *
 * A cluster goes by the place of its first member. Of equally near neighbours the first counts,
 * which orders all pairs strictly, and by name.
 *
 * Invariant: each cluster on the chain is the nearest neighbour of the one before it.
 * Cost: a few scans of the open clusters for each member, and a triangle of doubles. */
#include "cluster/group.h"

#include "core/budget.h"
#include "core/memory.h"
#include "core/triangle.h"

#include <math.h>
#include <string.h>

/* A mean may pass the limit by this share of it, for the rounding of its sum. The mean of 0.1 and
 * 0.2 is then within 0.15. */
static const double MEAN_SLACK = 1e-12;

typedef struct agglomeration {
    bool average;
    double limit;
    double
        *distances; /* of two clusters: the sum over their pairs if `average`, else the greatest */
    size_t *sizes;  /* by place */
    size_t *merged; /* by place: the earlier cluster that took it in, or itself */
    size_t *open;   /* the clusters that may still merge, in order */
    size_t open_count;
    size_t *chain;
    size_t length;
} agglomeration;

/* `x` itself if no other is within the limit. */
static size_t nearest_to(const agglomeration *a, size_t x)
{
    size_t nearest = x;
    double least = INFINITY;
    for (size_t n = 0; n < a->open_count; n++) {
        const size_t y = a->open[n];
        if (y == x)
            continue;
        const double distance = a->distances[kacs_triangle_cell(x, y)] /
                                (a->average ? (double)(a->sizes[x] * a->sizes[y]) : 1);
        if (distance < least) {
            least = distance;
            nearest = y;
        }
    }
    return least <= a->limit ? nearest : x;
}

/* `count` if the list lacks it. */
static size_t position_in(const size_t *list, size_t count, size_t cluster)
{
    size_t n = 0;
    while (n < count && list[n] != cluster)
        n++;
    return n;
}

static void close_cluster(agglomeration *a, size_t x)
{
    const size_t n = position_in(a->open, a->open_count--, x);
    memmove(a->open + n, a->open + n + 1, (a->open_count - n) * sizeof *a->open);
}

static void merge(agglomeration *a, size_t first, size_t second)
{
    close_cluster(a, second);
    for (size_t n = 0; n < a->open_count; n++) {
        if (a->open[n] == first)
            continue;
        double *distance = &a->distances[kacs_triangle_cell(first, a->open[n])];
        const double other = a->distances[kacs_triangle_cell(second, a->open[n])];
        if (a->average)
            *distance += other;
        else if (other > *distance)
            *distance = other;
    }
    a->sizes[first] += a->sizes[second];
    a->merged[second] = first;
}

static void step(agglomeration *a)
{
    if (a->length == 0)
        a->chain[a->length++] = a->open[0];
    const size_t tip = a->chain[a->length - 1];
    const size_t next = nearest_to(a, tip);
    const size_t position = position_in(a->chain, a->length, next);
    if (next == tip) {
        close_cluster(a, tip);
        a->length--;
    } else if (position + 2 == a->length) {
        merge(a, tip < next ? tip : next, tip < next ? next : tip);
        a->length -= 2;
    } else {
        /* Only the rounding of a mean can lead back into the chain, which is then cut there. */
        a->chain[position] = next;
        a->length = position + 1;
    }
}

static int64_t length_of(const kacs_matrix *matrix, kacs_group group, size_t x)
{
    return kacs_matrix_length(matrix, group.members[x].number);
}

/* While missing distances are filled in, each is negative, and serves no other. */
static double measured_distance(const agglomeration *a, size_t x, size_t y)
{
    const double distance = a->distances[kacs_triangle_cell(x, y)];
    return signbit(distance) ? INFINITY : distance;
}

/* Two parts of one genome may have too little in common for a distance. It is then the least that a
 * longer member has with both, provided that several such outvote the others that either is linked
 * with. So neither a plasmid nor a chimera joins two clusters of whole genomes. */
static double distance_through_wholes(const agglomeration *a, const kacs_matrix *matrix,
                                      kacs_group group, size_t x, size_t y)
{
    const int64_t longer = kacs_max(length_of(matrix, group, x), length_of(matrix, group, y));
    double least = INFINITY;
    int64_t votes = 0;
    for (size_t z = 0; z < group.count; z++) {
        if (z == x || z == y)
            continue;
        const double to_x = measured_distance(a, x, z);
        const double to_y = measured_distance(a, y, z);
        if (to_x > a->limit && to_y > a->limit)
            continue;
        const double distance = fmax(to_x, to_y);
        const bool whole = !isinf(distance) && length_of(matrix, group, z) > longer;
        votes += whole ? 1 : -1;
        least = whole ? fmin(least, distance) : least;
    }
    return votes > 1 ? least : INFINITY;
}

static bool fill_missing_distances(const agglomeration *a, const kacs_matrix *matrix,
                                   kacs_group group, kacs_progress *progress)
{
    for (size_t x = 0; x < group.count && (matrix->genomes || matrix->lengths); x++) {
        for (size_t y = 0; y < x; y++) {
            double *distance = &a->distances[kacs_triangle_cell(x, y)];
            if (!isinf(*distance))
                continue;
            if (!kacs_progress_step(progress, KACS_PAIR_EFFORT * (int64_t)group.count))
                return false;
            *distance = -distance_through_wholes(a, matrix, group, x, y);
        }
    }
    for (size_t cell = 0; cell < kacs_triangle_size(group.count); cell++)
        a->distances[cell] = fabs(a->distances[cell]);
    return true;
}

static bool divide(agglomeration *a, const kacs_criterion *criterion, kacs_group group,
                   kacs_progress *progress)
{
    kacs_taxon *members = group.members;
    for (size_t n = 0; n < group.count; n++) {
        const size_t x = group.places[n];
        a->sizes[x] = 1;
        a->merged[x] = a->open[x] = x;
        for (const size_t *y = group.places; y < group.places + n; y++)
            a->distances[kacs_triangle_cell(x, *y)] =
                kacs_criterion_distance(criterion, members[x].number, members[*y].number);
        if (!kacs_progress_step(progress, KACS_PAIR_EFFORT * (int64_t)n))
            return false;
    }
    if (!fill_missing_distances(a, criterion->matrix, group, progress))
        return false;
    while (a->open_count > 0) {
        step(a);
        if (!kacs_progress_step(progress, (int64_t)a->open_count))
            return false;
    }
    for (size_t x = 0; x < group.count; x++)
        members[x].leader = a->merged[x] == x ? members[x].number : members[a->merged[x]].leader;
    return true;
}

bool kacs_neighbor_chain(const kacs_criterion *criterion, kacs_group group, kacs_progress *progress)
{
    kacs_context *context = progress->context;
    const int64_t bytes = (int64_t)(kacs_triangle_size(group.count) * sizeof(double));
    if (!kacs_budget_fits(context, bytes))
        return kacs_budget_refuse(context, bytes, "use single linkage",
                                  "for %zu genomes that are linked, this linkage needs",
                                  group.count);
    const bool average = criterion->linkage == KACS_LINKAGE_AVERAGE;
    agglomeration a = {.average = average,
                       .limit = criterion->limit * (average ? 1 + MEAN_SLACK : 1),
                       .distances =
                           kacs_allocate(kacs_triangle_size(group.count), sizeof *a.distances),
                       .sizes = kacs_allocate(group.count, sizeof *a.sizes),
                       .merged = kacs_allocate(group.count, sizeof *a.merged),
                       .open = kacs_allocate(group.count, sizeof *a.open),
                       .open_count = group.count,
                       .chain = kacs_allocate(group.count, sizeof *a.chain)};
    const bool ok =
        kacs_context_require(context, a.distances && a.sizes && a.merged && a.open && a.chain) &&
        divide(&a, criterion, group, progress);
    free(a.distances);
    free(a.sizes);
    free(a.merged);
    free(a.open);
    free(a.chain);
    return ok;
}
