/* Pricing a plan of the descent. Each round scatters all k-mers through memory; each leaf sorts
 * them again within the cache, and compares every query with its bucket.
 *
 * Invariant: a price is a sum of the model's times, each with a factor, so that they can be
 * refitted. Cost: independent of the genomes' size. */
#include "match/bulk/block_plan.h"

static double choose(int n, int r)
{
    double ways = r >= 0 && r <= n;
    for (int t = 1; t <= r; t++)
        ways = ways * (n - r + t) / t;
    return ways;
}

size_t kacs_block_plan_most_leaves(const kacs_block_plan *plan)
{
    return (size_t)(plan->cover.count ? plan->cover.count
                                      : lround(choose(plan->blocks, plan->errors)));
}

/* The ways to keep `letters` more letters from a block on. */
static double count_rounds(const kacs_block_plan *plan, int block, int skips, int letters)
{
    if (letters <= 0 || skips == 0 || block + skips == plan->blocks)
        return 1;
    int width = kacs_block_start(plan, block + 1) - kacs_block_start(plan, block);
    return count_rounds(plan, block + 1, skips, letters - width) +
           count_rounds(plan, block + 1, skips - 1, letters);
}

static double count_cover_rounds(const kacs_block_plan *plan)
{
    kacs_cover left = plan->cover;
    kacs_cover taken;
    int rounds = 0;
    for (; left.count > 0; rounds++)
        kacs_cover_take_round(&left, plan->group_letters, &taken);
    return rounds;
}

static double rounds_cost(const kacs_block_plan *plan, const kacs_bulk_load *load)
{
    const kacs_times *ns = &load->costs->ns;
    const double targets = load->chance->words;
    const double queries = (double)load->queries;
    const int k = plan->errors;
    const double rounds = plan->cover.count ? count_cover_rounds(plan)
                                            : count_rounds(plan, 0, k, plan->group_letters);
    return rounds * (ns->descent_group * (targets + queries) + ns->descent_merge * queries);
}

static double count_keys(const kacs_block_plan *plan, int letters)
{
    return (double)(INT64_C(1) << kacs_block_plan_planes(plan) * letters);
}

/* Operations on a panel, to compare it with one target. */
static int comparison_operations(const kacs_block_plan *plan)
{
    return 2 * plan->errors + (plan->protein ? 11 : 4);
}

/* The comparisons of one leaf whose key has so many letters. A panel meets whole buckets, so each
 * target meets one panel too many, or in a narrow plan half a vector. */
static double comparing_cost(const kacs_block_plan *plan, const kacs_bulk_load *load, int letters)
{
    const double queries = (double)load->queries;
    const kacs_times *ns = &load->costs->ns;
    const double targets = load->chance->words;
    const double bucket = targets * load->agreement[letters] * load->costs->crowding;
    const double target = ns->descent_lane_op * comparison_operations(plan);
    const double panels = queries / KACS_PANEL;
    if (!plan->narrow)
        return target * targets + panels * (ns->descent_panel + target * bucket);
    const double buckets = fmin(count_keys(plan, letters), queries);
    return ns->descent_narrow * (targets + queries) + ns->descent_panel * buckets +
           target / 2 * (targets / 4 + panels * bucket);
}

static double leaf_cost(const kacs_block_plan *plan, const kacs_bulk_load *load, int letters)
{
    const kacs_costs *costs = load->costs;
    const kacs_times *ns = &costs->ns;
    const double targets = load->chance->words;
    const double queries = (double)load->queries;
    letters = (int)kacs_min(letters, plan->key_letters);
    const double group = (targets + queries) * load->agreement[plan->group_letters];
    const double spill = 1 + costs->kmer_spill * fmax(log2(group / costs->cached_kmers), 0);
    return spill *
               (targets * ns->descent_bucket + queries * (ns->descent_bucket + ns->descent_merge)) +
           ns->descent_key * count_keys(plan, letters) + comparing_cost(plan, load, letters);
}

/* The part of a plan's cost that is spent within the groups. Leaves with equally long keys cost
 * alike. */
static double leaves_cost(const kacs_block_plan *plan, const kacs_bulk_load *load)
{
    double leaves[KACS_KMER_BASES + 1] = {0};
    for (int key = 0; key < plan->cover.count; key++)
        leaves[kacs_popcount(plan->cover.keys[key])]++;
    if (plan->cover.count == 0) {
        const int kept = plan->blocks - plan->errors;
        const int wide = plan->depth % plan->blocks;
        for (int w = 0; w <= wide && w <= kept; w++)
            leaves[kept * (plan->depth / plan->blocks) + w] =
                choose(wide, w) * choose(plan->blocks - wide, kept - w);
    }
    double cost = 0;
    for (int letters = 0; letters <= plan->depth; letters++)
        cost += leaves[letters] > 0 ? leaves[letters] * leaf_cost(plan, load, letters) : 0;
    return cost;
}

double kacs_block_plan_cost(const kacs_block_plan *plan, const kacs_bulk_load *load)
{
    const double pages = load->tried ? 0 : load->costs->ns.descent_page * load->chance->words;
    return pages + rounds_cost(plan, load) + leaves_cost(plan, load);
}

/* The cheapest plan of the descent for a load.
 *
 * With b blocks there are C(b, k) ways to skip k of them, and each way is a leaf. More blocks mean
 * more leaves, but each keeps more letters and so has smaller buckets. A greater depth shrinks the
 * buckets too, but leaves more queries unsettled. A cover (join/cover.c) may do with fewer leaves,
 * though they share fewer rounds. Every such plan is priced.
 *
 * Invariant: the choice changes only the time.
 * Cost: independent of the genomes' size. */

enum {
    LEAST_GROUP_BITS = 8, /* unless the first block is narrower; the threads need many groups */
    LEAST_COVER_GROUP_BITS = 6, /* the same for a cover, whose keys have little in common */
    MOST_GROUP_BITS = 12,       /* scattering into more groups would outrun the first-level cache */
    PROTEIN_LETTER_BITS = 4,    /* what a letter tells, of the five that it takes */
    MOST_LEAVES = 4096,
    LEAST_COVER_NS = 2000000 /* a quicker search would not repay the planning of covers */
};

/* The search for the cheapest plan. */
typedef struct chooser {
    const kacs_bulk_load *load;
    kacs_block_plan plan; /* the one in hand */
    double unsettled;     /* the cost of the queries that its depth leaves to the staircase */
    kacs_block_plan best;
} chooser;

static void try_lanes(chooser *c)
{
    kacs_block_plan *plan = &c->plan;
    const bool may_narrow = !plan->protein && !c->load->with_places;
    /* The leaves alone rule out most plans, and are quicker to price than the rounds. */
    for (int narrow = 0; narrow <= may_narrow; narrow++) {
        plan->narrow = narrow;
        if (c->unsettled + leaves_cost(plan, c->load) >= c->best.cost)
            continue;
        plan->cost = c->unsettled + kacs_block_plan_cost(plan, c->load);
        if (plan->cost < c->best.cost)
            c->best = *plan;
    }
}

/* A longer key would leave most of its buckets without a query. */
static int longest_key(const kacs_block_plan *plan, size_t queries)
{
    const int bits = kacs_bit_width(queries);
    return (int)kacs_max(plan->protein ? (bits - 2) / PROTEIN_LETTER_BITS : bits / 2 - 1, 1);
}

/* Completes a plan whose leaves are set. */
static void try_groups(chooser *c)
{
    kacs_block_plan *plan = &c->plan;
    const int planes = kacs_block_plan_planes(plan);
    const int key_letters = longest_key(plan, c->load->queries);
    const int first_block =
        plan->cover.count ? LEAST_COVER_GROUP_BITS / planes : kacs_block_start(plan, 1);
    const int64_t most = kacs_min(key_letters, MOST_GROUP_BITS / planes);
    const int64_t least = kacs_min(kacs_min(first_block, most), LEAST_GROUP_BITS / planes);
    for (int64_t letters = least; letters <= most && c->unsettled < c->best.cost; letters++) {
        plan->group_letters = (int)letters;
        plan->key_letters = (int)kacs_min(key_letters, letters + KACS_LEAF_BITS / planes);
        try_lanes(c);
    }
}

/* False if the depth leaves so many queries unsettled that no greater one need be tried. */
static bool set_depth(chooser *c, int depth)
{
    if (depth > c->plan.errors + 1 && !kacs_bulk_leaves_few(c->load, depth))
        return false;
    c->plan.depth = depth;
    c->unsettled = kacs_bulk_leftover_cost(c->load, depth);
    return true;
}

static void try_blocks(chooser *c)
{
    const int k = c->plan.errors;
    for (int depth = k + 1; set_depth(c, depth); depth++)
        for (c->plan.blocks = k + 1; c->plan.blocks <= kacs_min(depth, k + KACS_SHAPE_MAX_FIELDS) &&
                                     kacs_block_plan_most_leaves(&c->plan) <= MOST_LEAVES;
             c->plan.blocks++)
            try_groups(c);
}

static void try_covers(chooser *c, int prime)
{
    const int k = c->plan.errors;
    kacs_cover_builder builder;
    if (!kacs_cover_start(&builder, prime, k, c->load->chance->collision))
        return;
    for (int letter = 0; letter < k; letter++)
        kacs_cover_add_letter(&builder);
    for (int depth = k + 1; set_depth(c, depth); depth++) {
        kacs_cover_add_letter(&builder);
        c->plan.cover = kacs_cover_finish(&builder);
        try_groups(c);
    }
}

kacs_block_plan kacs_block_plan_choose(const kacs_bulk_load *load)
{
    const kacs_chance *chance = load->chance;
    chooser c = {
        load,
        {.errors = chance->errors, .protein = load->targets->planes == KACS_PROTEIN_PLANES},
        .best.cost = INFINITY};
    try_blocks(&c);
    /* For one error, the blocks are a cover already. */
    if (chance->errors > 1 && c.best.cost > LEAST_COVER_NS) {
        try_covers(&c, 2);
        try_covers(&c, 3);
    }
    return c.best;
}
