/* Planning the descent.
 *
 * With b blocks there are C(b, k) ways to skip k of them, and each way is a leaf. More blocks mean
 * more leaves, but each keeps more letters and so has smaller buckets. A greater depth shrinks the
 * buckets too, but leaves more queries unsettled. Every such plan is priced.
 *
 * Invariant: for any k spoiled blocks, some leaf's key uses none of their letters.
 * Cost: independent of the genomes' size; listing the rounds is linear in the leaves. */
#include "search/bulk/block_plan.h"

#include "core/memory.h"

#include <math.h>

enum {
    LEAST_GROUP_LETTERS = 4, /* unless the first block is narrower; the threads need many groups */
    MOST_GROUP_LETTERS = 6,  /* scattering into more groups would outrun the first-level cache */
    MOST_LEAVES = 4096
};

static double choose(int n, int r)
{
    double ways = r >= 0 && r <= n;
    for (int t = 1; t <= r; t++)
        ways = ways * (n - r + t) / t;
    return ways;
}

/* The wider blocks come first, since they make the groups. */
static int block_start(const kacs_block_plan *plan, int block)
{
    return block * (plan->depth / plan->blocks) + (int)kacs_min(block, plan->depth % plan->blocks);
}

/* Under Hamming distance: the ways to keep `letters` more letters from a block on. */
static double count_rounds(const kacs_block_plan *plan, int block, int skips, int letters)
{
    if (letters <= 0 || skips == 0 || block + skips == plan->blocks)
        return 1;
    int width = block_start(plan, block + 1) - block_start(plan, block);
    return count_rounds(plan, block + 1, skips, letters - width) +
           count_rounds(plan, block + 1, skips - 1, letters);
}

static double rounds_cost(const kacs_block_plan *plan, const kacs_times *ns, double targets,
                          double queries)
{
    const int k = plan->errors;
    if (plan->edit)
        return ns->descent_group * (k + 1) * (targets + (k + 1) * queries);
    return count_rounds(plan, 0, k, plan->group_letters) *
           (ns->descent_group * (targets + queries) + ns->descent_merge * queries);
}

double kacs_block_plan_cost(const kacs_block_plan *plan, const kacs_bulk_load *load)
{
    const kacs_chance *chance = load->chance;
    const kacs_costs *costs = load->costs;
    const kacs_times *ns = &costs->ns;
    const double queries = (double)load->queries;
    const int k = plan->errors;
    const int kept = plan->blocks - k;
    const int wide = plan->depth % plan->blocks;
    /* A skipped block multiplies the copies of a query, unless it follows the last kept one. */
    double copies = queries * (plan->edit ? pow(costs->edit_shifts, k * kept / (kept + 1.0)) : 1);
    double target = ns->descent_lane_op * (plan->edit ? 6 * (k + 1) * (k + 1) : 2 * k + 4);
    double group = (chance->words + queries) * pow(chance->collision, plan->group_letters);
    double spill = 1 + costs->kmer_spill * fmax(log2(group / costs->cached_kmers), 0);
    double splitting = spill * (chance->words * ns->descent_bucket +
                                copies * (ns->descent_bucket + ns->descent_merge));
    double cost = ns->descent_page * chance->words + rounds_cost(plan, ns, chance->words, queries);
    /* The leaves that keep w of the wider blocks cost alike. */
    for (int w = 0; w <= wide && w <= kept; w++) {
        int64_t letters = kacs_min(kept * (plan->depth / plan->blocks) + w, plan->key_letters);
        double bucket = chance->words * pow(chance->collision, (double)letters) * costs->crowding;
        double panels =
            target * chance->words + copies / KACS_PANEL * (ns->descent_panel + target * bucket);
        cost += choose(wide, w) * choose(plan->blocks - wide, kept - w) * (splitting + panels);
    }
    return cost;
}

/* Completes a plan whose blocks are set, unless that costs more than `best`. Under edit distance,
 * groups that went past the first block would multiply the copies of each query. */
static void try_groups(kacs_block_plan plan, const kacs_bulk_load *load, double unsettled,
                       kacs_block_plan *best)
{
    const int copy_bits = plan.edit ? plan.errors : 0;
    int64_t key_letters = kacs_max(kacs_bit_width(load->queries << copy_bits) / 2 - 1, 1);
    int64_t most = kacs_min(key_letters, MOST_GROUP_LETTERS);
    int64_t first_block = kacs_min(kacs_min(block_start(&plan, 1), most), LEAST_GROUP_LETTERS);
    most = plan.edit ? kacs_min(most, block_start(&plan, 1)) : most;
    for (int64_t letters = first_block; letters <= most && unsettled < best->cost; letters++) {
        plan.group_letters = (int)letters;
        plan.key_letters = (int)kacs_min(key_letters, letters + KACS_LEAF_LETTERS);
        plan.cost = kacs_block_plan_cost(&plan, load) + unsettled;
        if (plan.cost < best->cost)
            *best = plan;
    }
}

kacs_block_plan kacs_block_plan_choose(const kacs_bulk_load *load)
{
    const kacs_chance *chance = load->chance;
    const int k = chance->errors;
    kacs_block_plan best = {.cost = INFINITY};
    kacs_block_plan plan = {.errors = k, .edit = chance->edit};
    for (plan.depth = k + 1; kacs_block_plan_sure(&plan) < kacs_bulk_cap(k, chance->edit);
         plan.depth++) {
        const int sure = kacs_block_plan_sure(&plan);
        const double share = kacs_bulk_unsettled(load, sure);
        if (share > load->costs->most_unsettled && isfinite(best.cost))
            break;
        const double unsettled = (double)load->queries * share * load->window_costs[sure - 1];
        for (plan.blocks = k + 1; plan.blocks <= kacs_min(plan.depth, k + KACS_SHAPE_MAX_FIELDS) &&
                                  choose(plan.blocks, k) <= MOST_LEAVES;
             plan.blocks++)
            try_groups(plan, load, unsettled, &best);
    }
    return best;
}

/* A leaf in the making. */
typedef struct path {
    kacs_leaf leaf;
    int block;   /* the next to decide */
    int skips;   /* still to spend */
    int drift;   /* since the last field */
    int letters; /* that the key can still take */
} path;

static path keep_letters(path p, int offset, int letters)
{
    letters = (int)kacs_min(letters, p.letters);
    kacs_shape *shape = &p.leaf.shape;
    if (letters == 0)
        return p;
    p.letters -= letters;
    int last = shape->fields - 1;
    if (last >= 0 && shape->field[last].offset + shape->field[last].letters == offset) {
        shape->field[last].letters += letters;
        return p;
    }
    shape->field[shape->fields].offset = offset;
    shape->field[shape->fields].letters = letters;
    p.leaf.drift[shape->fields++] = p.drift;
    p.leaf.variants *= 2 * p.drift + 1;
    p.drift = 0;
    return p;
}

/* Once the key is full, all ways on give the same leaf, and one of them is enough. */
static void add_leaves(const kacs_block_plan *plan, path p, kacs_rounds *rounds)
{
    if (p.letters == 0 || p.block + p.skips == plan->blocks) {
        rounds->leaves[rounds->leaf_count++] = p.leaf;
        return;
    }
    int start = block_start(plan, p.block++);
    add_leaves(plan, keep_letters(p, start, block_start(plan, p.block) - start), rounds);
    if (p.skips > 0) {
        p.skips--;
        p.drift += plan->edit;
        add_leaves(plan, p, rounds);
    }
}

/* Adds the round whose groups have the shape of `group`, and its leaves. That shape ends at
 * `letter`, perhaps within a block, whose other letters then begin the key of each leaf. */
static void add_round(const kacs_block_plan *plan, path group, int letter, kacs_rounds *rounds)
{
    const size_t first = rounds->leaf_count;
    path p = {.leaf.variants = 1, .block = group.block, .skips = group.skips};
    p.letters =
        (int)kacs_min(plan->key_letters - (plan->group_letters - group.letters), KACS_LEAF_LETTERS);
    add_leaves(plan, keep_letters(p, letter, block_start(plan, p.block) - letter), rounds);
    rounds->items[rounds->count++] = (kacs_round){
        group.leaf.shape, group.leaf.drift[0], rounds->leaf_count - first, rounds->leaves + first};
}

static void add_rounds(const kacs_block_plan *plan, path p, kacs_rounds *rounds)
{
    int start = block_start(plan, p.block++);
    path kept = keep_letters(p, start, block_start(plan, p.block) - start);
    if (kept.letters == 0 || plan->edit || p.block + p.skips == plan->blocks)
        add_round(plan, kept, start + p.letters - kept.letters, rounds);
    else
        add_rounds(plan, kept, rounds);
    if (p.skips > 0) {
        p.skips--;
        p.drift += plan->edit;
        add_rounds(plan, p, rounds);
    }
}

bool kacs_block_plan_rounds(const kacs_block_plan *plan, kacs_rounds *rounds)
{
    size_t most = (size_t)lround(choose(plan->blocks, plan->errors));
    *rounds = (kacs_rounds){.items = kacs_allocate(most, sizeof *rounds->items),
                            .leaves = kacs_allocate(most, sizeof *rounds->leaves)};
    if (!rounds->items || !rounds->leaves)
        return false;
    path p = {.leaf.variants = 1, .skips = plan->errors, .letters = plan->group_letters};
    add_rounds(plan, p, rounds);
    return true;
}

void kacs_rounds_free(kacs_rounds *rounds)
{
    free(rounds->items);
    free(rounds->leaves);
}

kacs_shape kacs_leaf_variant(const kacs_leaf *leaf, int shift, int variant)
{
    kacs_shape shape = leaf->shape;
    for (int f = 0; f < shape.fields; f++) {
        int ways = 2 * leaf->drift[f] + 1;
        shift += variant % ways - leaf->drift[f];
        variant /= ways;
        shape.field[f].offset += shift;
    }
    return shape;
}
