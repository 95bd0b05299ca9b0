/* Sectorial search, as Goloboff named it for parsimony.
 *
 * A sector is a connected set of inner nodes, and m subtrees hang from it. Take those as leaves,
 * with their balanced averages as distances: any rearrangement then changes the length of this
 * small tree and of the whole by the same amount. So a sector costs O(mn) to cut out and O(m^2) for
 * each sweep, its noise suits its own branches, and its gain is not lost among the losses of
 * others. */

#include "tree/spr.h"

#include "core/bits.h"
#include "core/memory.h"

enum {
    OVERLAP = 2,             /* sectors of one size that cover a node, on average */
    PASSES = 4,              /* over the tree in a round, each with one size of sector */
    PATIENCE = 6,            /* rounds in a row without a gain, after which the search ends */
    MOST_EFFORT = 1000000000 /* some seconds; no round begins once the search has spent this */
};

/* In subtrees. On simulated and viral matrices, sizes near 32 gain the most for their effort. */
static const int SIZES[PASSES] = {32, 16, 64, 32};

/* Of the length of one of the sector's inner branches. An NNI across a branch costs about half of
 * its length, so this noise dissolves the branches that are shorter than that one. */
static const double NOISE = 0.5;

typedef struct sector {
    kacs_balanced *whole;
    kacs_balanced part;
    kacs_phylogeny shape; /* of the part */
    int *names;           /* for each node of the part, that of the whole */
    int *numbers;         /* the reverse */
    double *distances;
    double *averages; /* scratch, for each node of the whole */
    uint64_t random;  /* the state of kacs_random_share */
} sector;

static bool create_sector(sector *s, int size)
{
    const size_t count = (size_t)size;
    const size_t nodes = (size_t)s->whole->profiles.nodes;
    s->names = kacs_allocate(2 * count, sizeof *s->names);
    s->numbers = kacs_allocate(nodes, sizeof *s->numbers);
    s->distances = kacs_allocate_zeroed(count * count, sizeof *s->distances);
    s->averages = kacs_allocate(nodes, sizeof *s->averages);
    kacs_context *context = s->whole->progress.context;
    return kacs_context_require(context, s->names && s->numbers && s->distances && s->averages &&
                                             kacs_phylogeny_create(&s->shape, size)) &&
           kacs_balanced_create(&s->part, size, s->distances, s->whole->tolerance, context);
}

static void free_sector(sector *s)
{
    kacs_balanced_free(&s->part);
    kacs_phylogeny_free(&s->shape);
    free(s->names);
    free(s->numbers);
    free(s->distances);
    free(s->averages);
}

static int draw_below(sector *s, int bound)
{
    return (int)(kacs_random_share(&s->random) * bound);
}

/* From the arms of the center, splits subtrees at random until there are enough. Their forks become
 * the first of the whole. */
static void choose_subtrees(sector *s)
{
    const kacs_profiles *whole = &s->whole->profiles;
    const int size = s->shape.leaves;
    for (int arm = 0; arm < KACS_ARMS; arm++)
        s->names[arm] = whole->arms[arm];
    for (int rank = 0; rank < size - KACS_ARMS; rank++) {
        const int count = KACS_ARMS + rank;
        int split = draw_below(s, count);
        while (s->names[split] < whole->leaves)
            split = (split + 1) % count;
        const kacs_fork fork = kacs_profiles_raise(whole, s->names[split], rank);
        s->names[split] = fork.children[0];
        s->names[count] = fork.children[1];
        s->names[size + rank] = fork.node;
    }
    s->names[s->part.profiles.nodes - 1] = whole->center;
}

static void copy_shape(sector *s)
{
    const int *parents = s->whole->profiles.parents;
    s->shape.count = s->part.profiles.nodes;
    for (int node = 0; node < s->shape.count; node++)
        s->numbers[s->names[node]] = node;
    for (int node = 0; node < s->shape.count; node++) {
        const int parent = parents[s->names[node]];
        s->shape.nodes[node].parent = parent == KACS_NO_NODE ? parent : s->numbers[parent];
    }
    kacs_phylogeny_link(&s->shape);
}

static void copy_distances(const sector *s)
{
    const int size = s->shape.leaves;
    for (int x = 1; x < size; x++) {
        kacs_profiles_average(&s->whole->profiles, s->names[x], s->averages);
        for (int y = 0; y < x; y++)
            s->distances[x * size + y] = s->distances[y * size + x] = s->averages[s->names[y]];
    }
}

/* By a branch drawn from those that have a length; 0 if none has. */
static double choose_noise(sector *s)
{
    kacs_balanced_store(&s->part, &s->shape);
    const int size = s->shape.leaves;
    int count = 0;
    for (int node = size; node < s->shape.count; node++)
        if (s->shape.nodes[node].length > s->whole->tolerance)
            s->averages[count++] = s->shape.nodes[node].length;
    return count ? NOISE * s->averages[draw_below(s, count)] : 0;
}

/* The sector around the center. Returns whether it changed; the whole's spans are then stale. */
static bool improve_sector(sector *s)
{
    choose_subtrees(s);
    copy_shape(s);
    copy_distances(s);
    if (!kacs_balanced_spend(s->whole, s->shape.leaves) || !kacs_balanced_load(&s->part, &s->shape))
        return false;
    const double before = kacs_balanced_length(&s->part);
    if (!kacs_spr_anneal(&s->part, choose_noise(s), &s->random) ||
        !(kacs_balanced_length(&s->part) < before - s->whole->tolerance))
        return false;
    kacs_balanced_store(&s->part, &s->shape);
    kacs_profiles_arrange(&s->whole->profiles, &s->shape, s->names);
    return true;
}

/* Returns whether any changed. */
static bool improve_sectors(sector *s)
{
    const kacs_profiles *whole = &s->whole->profiles;
    const int stride = s->shape.leaves / OVERLAP;
    bool changed = false;
    kacs_profiles_plan_tour(whole);
    s->part.effort = 0;
    for (int turn = draw_below(s, stride);
         turn <= whole->fork_count && kacs_balanced_walk(s->whole, whole->tour[turn]);
         turn += stride)
        changed |= improve_sector(s);
    s->whole->effort += s->part.effort;
    return changed;
}

/* Returns whether the tree got shorter. Moves that leave a sector are the descent's to find. */
static bool run_round(kacs_balanced *tree, sector sectors[PASSES])
{
    bool changed = false;
    for (int pass = 0; pass < PASSES; pass++)
        changed |= improve_sectors(&sectors[pass]);
    return changed && kacs_balanced_measure(tree) && kacs_spr_descend(tree);
}

bool kacs_sectors_search(kacs_balanced *tree)
{
    sector sectors[PASSES];
    bool ok = true;
    for (int pass = 0; pass < PASSES; pass++) {
        sectors[pass] = (sector){.whole = tree, .random = (uint64_t)pass};
        ok = ok && create_sector(&sectors[pass], (int)kacs_min(SIZES[pass], tree->profiles.leaves));
    }
    const int64_t limit = tree->effort + MOST_EFFORT;
    for (int idle = 0; ok && idle < PATIENCE && tree->effort < limit;) {
        idle = run_round(tree, sectors) ? 0 : idle + 1;
        ok = kacs_context_running(tree->progress.context);
    }
    for (int pass = 0; pass < PASSES; pass++)
        free_sector(&sectors[pass]);
    return ok;
}
