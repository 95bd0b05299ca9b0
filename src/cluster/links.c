/* Counts on whole genomes obey the triangle inequality. If x is 1 SNP from y and 1 from a, while a
 * and y are 22 apart, then x has no base for 20 of those. As far as anyone can tell it is like a
 * there, so it is taken to be 21 from y. Such a genome a is a witness.
 *
 * Invariant: without missing data, the links are those of plain single linkage. At a threshold of
 * 0, no two members of a cluster differ. A bad sample changes no link between sound ones.
 * Cost: O(n) for an edge of SNPs that stands, and as a rule O(1) for one that falls. */
#include "cluster/links.h"

#include "core/components.h"
#include "core/memory.h"

#include <string.h>

/* The filters treat each pair a little differently, so a witness counts only if it shows the count
 * to be too low by more than this factor. */
static const double TOLERANCE = 2;

/* A witness is as near to one end as the other end is, and so within the limit. */
double kacs_links_reach(double limit)
{
    return (TOLERANCE + 1) * limit;
}

bool kacs_linker_init(kacs_linker *linker, const kacs_criterion *criterion, kacs_context *context)
{
    *linker = (kacs_linker){
        criterion, kacs_allocate_zeroed(criterion->matrix->count, sizeof(uint32_t)), {context, 0}};
    return kacs_context_require(context, linker->witnesses != NULL);
}

void kacs_linker_free(kacs_linker *linker)
{
    free(linker->witnesses);
}

/* An edge of `count` SNPs, as seen from the end whose gaps are in question. */
typedef struct edge {
    size_t near;
    size_t far;
    double count;
    bool is_sound; /* both ends are, and so must a witness be */
} edge;

static double testimony(const kacs_criterion *criterion, const edge *e, size_t witness)
{
    const kacs_matrix *matrix = criterion->matrix;
    const double to_near = kacs_matrix_value(matrix, KACS_NO_REPLICATE, e->near, witness);
    if (!(to_near <= e->count) || (e->is_sound && !kacs_criterion_trusts(criterion, witness)))
        return 0;
    const double implied = kacs_matrix_value(matrix, KACS_NO_REPLICATE, e->far, witness) - to_near;
    return implied > TOLERANCE * e->count ? implied : 0;
}

/* The most SNPs that the gaps of `near` prove to lie between it and `far`; or 0. */
static double implied_count(kacs_linker *linker, size_t near, size_t far, double bound)
{
    const kacs_criterion *criterion = linker->criterion;
    const kacs_matrix *matrix = criterion->matrix;
    if (!matrix->snps || !matrix->genomes)
        return 0;
    const edge e = {near, far, kacs_matrix_value(matrix, KACS_NO_REPLICATE, near, far),
                    kacs_criterion_trusts(criterion, near) &&
                        kacs_criterion_trusts(criterion, far)};
    double most = testimony(criterion, &e, linker->witnesses[near]);
    const kacs_partners row = kacs_selection_row(&matrix->selection, near);
    size_t n = row.first;
    for (; n < row.end && most <= bound; n++) {
        const double implied = testimony(criterion, &e, kacs_partner(row, n));
        if (implied > most) {
            most = implied;
            linker->witnesses[near] = (uint32_t)kacs_partner(row, n);
        }
    }
    kacs_progress_step(&linker->progress, KACS_PAIR_EFFORT * (int64_t)(n - row.first));
    return most;
}

double kacs_link_length(kacs_linker *linker, size_t x, size_t y, double bound)
{
    const kacs_criterion *criterion = linker->criterion;
    if (!(kacs_criterion_written(criterion, x, y) <= bound) ||
        kacs_criterion_trusts(criterion, x) != kacs_criterion_trusts(criterion, y) ||
        kacs_criterion_is_part(criterion, x, y) || kacs_criterion_is_part(criterion, y, x))
        return INFINITY;
    double length = kacs_criterion_distance(criterion, x, y);
    if (length <= bound)
        length = fmax(length, implied_count(linker, x, y, bound));
    return length <= bound ? fmax(length, implied_count(linker, y, x, bound)) : length;
}

/* Its own gaps do not count against it here, since it joins nothing else by them. */
kacs_link kacs_attachment_of(kacs_linker *linker, size_t x)
{
    const kacs_criterion *criterion = linker->criterion;
    const kacs_matrix *matrix = criterion->matrix;
    kacs_link best = {x, x, criterion->limit};
    const kacs_partners row = kacs_selection_row(&matrix->selection, x);
    for (size_t n = row.first; n < row.end; n++) {
        const size_t y = kacs_partner(row, n);
        if (y == x || !(kacs_criterion_written(criterion, x, y) <= best.distance) ||
            !kacs_criterion_trusts(criterion, y) || kacs_criterion_is_part(criterion, y, x))
            continue;
        const bool wins_ties =
            best.other == x || strcmp(matrix->names[y], matrix->names[best.other]) < 0;
        double length = kacs_criterion_distance(criterion, x, y);
        if (length < best.distance || (length == best.distance && wins_ties))
            length = fmax(length, implied_count(linker, y, x, best.distance));
        if (length < best.distance || (length == best.distance && wins_ties))
            best = (kacs_link){x, y, length};
    }
    kacs_criterion_step(criterion, x, &linker->progress);
    best.distance = best.other == x ? INFINITY : best.distance;
    return best;
}

static int shortest_first(const void *first, const void *second, void *names)
{
    const kacs_link *a = first;
    const kacs_link *b = second;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    return strcmp(((char **)names)[a->taxon], ((char **)names)[b->taxon]);
}

void kacs_edges_sort(kacs_link *links, size_t count, const kacs_matrix *matrix)
{
    qsort_r(links, count, sizeof *links, shortest_first, matrix->names);
}

/* The members of a set of bad samples go their own ways, and those that have no attachment follow
 * the first that has. */
void kacs_attachments_join(const kacs_link *taken, size_t taken_count, const uint32_t *sets,
                           size_t count, uint32_t *spare, uint32_t *parents)
{
    uint32_t *targets = memcpy(spare, sets, count * sizeof *sets); /* the taxon that each joins */
    for (size_t n = taken_count; n-- > 0;)
        targets[sets[taken[n].taxon]] = (uint32_t)taken[n].other;
    for (size_t x = 0; x < count; x++)
        targets[x] = targets[sets[x]];
    for (size_t n = 0; n < taken_count; n++)
        targets[taken[n].taxon] = (uint32_t)taken[n].other;
    kacs_components_init(parents, count);
    for (size_t x = 0; x < count; x++)
        kacs_components_join(parents, x, targets[x]);
}
