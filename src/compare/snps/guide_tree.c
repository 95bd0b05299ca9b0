/* The genomes are ranked from the most complete on, and each hangs from the nearest of those before
 * it. So of any two relatives, the later has a branch that is no longer than their distance. Unlike
 * neighbour joining this needs no matrix in memory, and its nodes have letters, so that no
 * ancestors need be inferred.
 *
 * Invariant: a partial or mixed genome is a leaf. It seems close to everyone, and would be a hub.
 * Cost: one counting of all pairs to build; linear in the genomes' lists to walk. */
#include "compare/snps/guide_tree.h"

#include "compare/snps/pair_counts.h"

typedef struct contender {
    int64_t sites;
    size_t tie_break;
} contender;

static int by_completeness(const void *first, const void *second)
{
    const contender *a = first;
    const contender *b = second;
    if (a->sites != b->sites)
        return a->sites < b->sites ? 1 : -1;
    return (a->tie_break > b->tie_break) - (a->tie_break < b->tie_break);
}

/* The sound genomes come first. Returns their number. */
static size_t rank_genomes(const kacs_snp_run *run, contender *contenders, uint32_t *order)
{
    const size_t count = run->snps->genomes->count;
    size_t sound = 0;
    for (size_t n = 0; n < count; n++) {
        const bool is_sound = kacs_snps_is_sound(run->snps, run->order[n]);
        contenders[n] = (contender){is_sound ? run->snps->site_counts[run->order[n]] : -1, n};
        sound += is_sound;
    }
    qsort(contenders, count, sizeof *contenders, by_completeness);
    for (size_t rank = 0; rank < count; rank++)
        order[rank] = run->order[contenders[rank].tie_break];
    return sound;
}

typedef struct linker {
    const kacs_guide_tree *tree;
    size_t parents; /* the ranks that may have children */
} linker;

/* Two loops, since the compiler vectorises a minimum but not its place.
 * NOLINTNEXTLINE(readability-non-const-parameter): the type is kacs_counts_fn */
static void link_to_nearest(void *data, size_t rank, uint32_t *counts, int worker)
{
    (void)worker;
    const linker *l = data;
    const size_t end = rank < l->parents ? rank : l->parents;
    int32_t least = INT32_MAX;
    for (size_t other = 0; other < end; other++)
        least = (int32_t)counts[other] < least ? (int32_t)counts[other] : least;
    size_t nearest = 0;
    while (nearest + 1 < end && counts[nearest] != (uint32_t)least)
        nearest++;
    l->tree->parents[rank] = l->tree->order[nearest];
}

bool kacs_guide_tree_build(kacs_guide_tree *tree, const kacs_snp_run *run)
{
    const size_t count = run->snps->genomes->count;
    tree->order = kacs_allocate(count, sizeof *tree->order);
    tree->parents = kacs_allocate(count, sizeof *tree->parents);
    contender *contenders = kacs_allocate(count, sizeof *contenders);
    const bool ok = kacs_context_require(run->context, tree->order && tree->parents && contenders);
    linker l = {tree, ok ? rank_genomes(run, contenders, tree->order) : 0};
    free(contenders);
    return ok && kacs_pair_counts((kacs_pair_counting){{run->snps, .order = tree->order},
                                                       run->settings.kernel,
                                                       link_to_nearest,
                                                       .data = &l},
                                  run->context);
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

/* After every variant: its position is past the longest reference. */
#define NO_VARIANT UINT32_MAX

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
    kacs_variant theirs = take_next(parent);
    differences->count = 0;
    for (size_t v = 0, g = 0; theirs != NO_VARIANT || v < genome->variants.count;) {
        const kacs_variant ours = variant_at(&genome->variants, v);
        const kacs_variant first = ours < theirs ? ours : theirs;
        const int64_t position = kacs_variant_position(first);
        const bool in_gap = kacs_ranges_hold(&genome->gaps, &g, position);
        if (ours != theirs && kacs_bit_set_has(variable, position) &&
            !kacs_variants_append(in_gap ? inherited : differences, first))
            return false;
        v += kacs_variant_position(ours) == position;
        theirs = kacs_variant_position(theirs) == position ? take_next(parent) : theirs;
    }
    return true;
}

bool kacs_guide_tree_walk(const kacs_guide_tree *tree, const kacs_snp_run *run,
                          kacs_branch_fn *visit, void *data)
{
    const kacs_projection *projections = run->snps->projections;
    const size_t count = run->snps->genomes->count;
    kacs_variants *inherited = kacs_allocate_zeroed(count, sizeof *inherited);
    kacs_variants differences = {0};
    bool ok = inherited != NULL;
    for (size_t n = 1; ok && n < count && kacs_context_poll(run->context); n++) {
        const uint32_t genome = tree->order[n];
        const uint32_t parent = tree->parents[n];
        merger parents = {.lists = {&projections[parent].variants, &inherited[parent]}};
        ok = compare(&projections[genome], &run->snps->variable, &parents, &inherited[genome],
                     &differences) &&
             visit(data, &(kacs_branch){genome, parent, differences});
        if (!kacs_snps_is_sound(run->snps, genome)) { /* a leaf, which may have inherited much */
            free(inherited[genome].items);
            inherited[genome] = (kacs_variants){0};
        }
    }
    for (size_t g = 0; inherited && g < count; g++)
        free(inherited[g].items);
    free(inherited);
    free(differences.items);
    return kacs_context_require(run->context, ok) && kacs_context_running(run->context);
}
