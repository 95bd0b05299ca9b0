/* The tree is a minimum spanning tree, by Prim's algorithm. Unlike neighbour joining it takes only
 * quadratic time, and its nodes have letters, so that no ancestors need be inferred.
 *
 * Invariant: a partial genome is a leaf. It differs from everyone at few sites, and would be a hub.
 * Cost: O(1) for each pair to build; linear in the genomes' lists to walk. */
#include "snps/guide_tree.h"

#include "core/triangle.h"

#include <math.h>
#include <string.h>

/* A genome that is not in the tree yet. */
typedef struct outsider {
    double weight; /* of its best link */
    double sparsity;
    uint32_t genome;
    uint32_t rank; /* in the run's order */
} outsider;

/* A count is scaled by both genomes' gaps, which would otherwise make them look close. */
static double sparsity_of(const kacs_snps *snps, size_t genome)
{
    return (double)(snps->core.count + 1) / (double)(snps->site_counts[genome] + 1);
}

/* Offers each outsider a link to a new member, and returns the number of the nearest. */
static size_t offer_links(const kacs_guide_tree *tree, const kacs_snp_run *run,
                          const uint32_t *triangle, uint32_t member, outsider *outsiders,
                          size_t count)
{
    const bool leaf = member != tree->order[0] && kacs_snp_run_is_partial(run, member);
    const double sparsity = leaf ? INFINITY : sparsity_of(run->snps, member);
    outsider nearest = {INFINITY, .rank = UINT32_MAX};
    size_t number = 0;
    for (size_t n = 0; n < count; n++) {
        outsider *o = &outsiders[n];
        const double weight =
            (triangle[kacs_triangle_cell(member, o->genome)] + 1) * sparsity * o->sparsity;
        if (weight < o->weight) {
            o->weight = weight;
            tree->parents[o->genome] = member;
        }
        if (o->weight < nearest.weight || (o->weight == nearest.weight && o->rank < nearest.rank)) {
            nearest = *o;
            number = n;
        }
    }
    return number;
}

bool kacs_guide_tree_build(kacs_guide_tree *tree, const kacs_snp_run *run, const uint32_t *triangle)
{
    size_t count = run->snps->genomes->count;
    tree->order = kacs_allocate(count, sizeof *tree->order);
    tree->parents = kacs_allocate(count, sizeof *tree->parents);
    outsider *outsiders = kacs_allocate(count, sizeof *outsiders);
    bool ok = kacs_monitor_require(run->monitor, tree->order && tree->parents && outsiders);
    size_t next = run->order[0];
    for (uint32_t rank = 0; ok && rank < count; rank++) {
        const uint32_t genome = tree->parents[run->order[rank]] = run->order[rank];
        outsiders[genome] = (outsider){INFINITY, sparsity_of(run->snps, genome), genome, rank};
        next = run->coverage[genome] > run->coverage[next] ? genome : next;
    }
    for (size_t joined = 0; ok && count > 0; joined++) {
        tree->order[joined] = outsiders[next].genome;
        memmove(outsiders + next, outsiders + next + 1, (--count - next) * sizeof *outsiders);
        next = offer_links(tree, run, triangle, tree->order[joined], outsiders, count);
        ok = kacs_monitor_poll(run->monitor);
    }
    free(outsiders);
    return ok;
}

void kacs_guide_tree_free(kacs_guide_tree *tree)
{
    free(tree->order);
    free(tree->parents);
}

/* Reads two lists that share no position as one. */
typedef struct merger {
    const kacs_variants *lists[2];
    size_t taken[2];
} merger;

#define NO_VARIANT                                                                                 \
    UINT32_MAX /* after every variant: its position is past the longest reference                  \
                */

static kacs_variant variant_at(const kacs_variants *variants, size_t number)
{
    return number < variants->count ? variants->items[number] : NO_VARIANT;
}

static kacs_variant take_next(merger *m)
{
    const kacs_variant first = variant_at(m->lists[0], m->taken[0]);
    const kacs_variant second = variant_at(m->lists[1], m->taken[1]);
    m->taken[second < first]++;
    return second < first ? second : first;
}

/* Sorts the variants of a genome and of its parent at the variable sites: those of the parent in
 * the genome's gaps are inherited, and others that the two do not share are differences. */
static bool compare(const kacs_projection *genome, const kacs_bit_set *variable, merger *parent,
                    kacs_variants *inherited, kacs_variants *differences)
{
    const kacs_ranges *gaps = &genome->gaps;
    kacs_variant theirs = take_next(parent);
    differences->count = 0;
    for (size_t v = 0, g = 0; theirs != NO_VARIANT || v < genome->variants.count;) {
        const kacs_variant ours = variant_at(&genome->variants, v);
        const kacs_variant first = ours < theirs ? ours : theirs;
        const int64_t position = kacs_variant_position(first);
        while (g < gaps->count && gaps->items[g].end <= position)
            g++;
        const bool in_gap = g < gaps->count && gaps->items[g].start <= position;
        if (ours != theirs && kacs_bit_set_has(variable, position) &&
            !kacs_variants_append(in_gap ? inherited : differences, first))
            return false;
        v += kacs_variant_position(ours) == position;
        theirs = kacs_variant_position(theirs) == position ? take_next(parent) : theirs;
    }
    return true;
}

bool kacs_guide_tree_walk(const kacs_guide_tree *tree, const kacs_snp_run *run,
                          kacs_branch_fn *visit, void *context)
{
    const kacs_projection *projections = run->snps->projections;
    const size_t count = run->snps->genomes->count;
    kacs_variants *inherited = kacs_allocate_zeroed(count, sizeof *inherited);
    kacs_variants differences = {0};
    bool ok = inherited != NULL;
    for (size_t n = 1; ok && n < count && kacs_monitor_poll(run->monitor); n++) {
        const uint32_t genome = tree->order[n];
        const uint32_t parent = tree->parents[genome];
        merger parents = {.lists = {&projections[parent].variants, &inherited[parent]}};
        ok = compare(&projections[genome], &run->snps->variable, &parents, &inherited[genome],
                     &differences) &&
             visit(context, genome, &differences);
        if (kacs_snp_run_is_partial(run, genome)) { /* a leaf, which may have inherited much */
            free(inherited[genome].items);
            inherited[genome] = (kacs_variants){0};
        }
    }
    for (size_t g = 0; inherited && g < count; g++)
        free(inherited[g].items);
    free(inherited);
    free(differences.items);
    return kacs_monitor_require(run->monitor, ok) && kacs_monitor_running(run->monitor);
}
