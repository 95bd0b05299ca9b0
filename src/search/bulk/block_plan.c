#include "search/bulk/block_plan.h"

#include "core/memory.h"

#include <math.h>

enum {
    LEAST_GROUP_LETTERS = 4, /* unless the first block is narrower; the threads need many groups */
    MOST_GROUP_LETTERS = 6,  /* dealing into more groups would outrun the first-level cache */
    MOST_LEAVES = 4096
};

/* Nanoseconds, from profiles of bacterial pairs. */
static const double GROUP_COST = 3.5;  /* to deal one strip into the groups */
static const double BUCKET_COST = 1.9; /* and into the buckets of a leaf */
static const double MERGE_COST = 0.9;  /* to carry a query's result back */
static const double PAGE_COST = 5;     /* for the memory that a target takes */
static const double TILE_COST = 8;
static const double LANE_OP_COST = 0.1;

/* A group of more strips than this is far past the second-level cache, and each doubling makes its
 * leaves dearer by this share. */
static const double CACHED_STRIPS = 120000;
static const double SPILL_COST = 0.3;

/* Real genomes crowd their buckets this much more than independent letters would. */
static const double CROWDING = 1.2;

bool kacs_layout_possible(const kacs_index *index, const kacs_chance *chance)
{
    return index->text.planes == KACS_DNA_PLANES &&
           chance->errors <= (chance->edit ? KACS_TILE_MAX_EDIT : KACS_TILE_MAX_HAMMING);
}

static double choose(int n, int r)
{
    double ways = r >= 0 && r <= n;
    for (int t = 1; t <= r; t++)
        ways = ways * (n - r + t) / t;
    return ways;
}

/* The wider blocks come first, since they make the groups. */
static int block_start(const kacs_layout *layout, int block)
{
    return block * (layout->depth / layout->blocks) +
           (int)kacs_min(block, layout->depth % layout->blocks);
}

/* Under Hamming distance: the ways to keep `letters` more letters from a block on. */
static double count_rounds(const kacs_layout *layout, int block, int skips, int letters)
{
    if (letters <= 0 || skips == 0 || block + skips == layout->blocks)
        return 1;
    int width = block_start(layout, block + 1) - block_start(layout, block);
    return count_rounds(layout, block + 1, skips, letters - width) +
           count_rounds(layout, block + 1, skips - 1, letters);
}

static double rounds_cost(const kacs_layout *layout, double targets, double queries)
{
    const int k = layout->errors;
    if (layout->edit)
        return GROUP_COST * (k + 1) * (targets + (k + 1) * queries);
    return count_rounds(layout, 0, k, layout->group_letters) *
           (GROUP_COST * (targets + queries) + MERGE_COST * queries);
}

static double layout_cost(const kacs_layout *layout, const kacs_chance *chance, double queries)
{
    const int k = layout->errors;
    const int kept = layout->blocks - k;
    const int wide = layout->depth % layout->blocks;
    /* Each skipped block shifts three ways, but not those at the end, and neighbours merge. */
    double copies = queries * (layout->edit ? pow(2.8, k * kept / (kept + 1.0)) : 1);
    double target = LANE_OP_COST * (layout->edit ? 6 * (k + 1) * (k + 1) : 2 * k + 4);
    double group = (chance->words + queries) * pow(chance->collision, layout->group_letters);
    double spill = 1 + SPILL_COST * fmax(log2(group / CACHED_STRIPS), 0);
    double splitting = spill * (chance->words * BUCKET_COST + copies * (BUCKET_COST + MERGE_COST));
    double cost = PAGE_COST * chance->words + rounds_cost(layout, chance->words, queries);
    for (int w = 0; w <= wide && w <= kept; w++) {
        int64_t letters =
            kacs_min(kept * (layout->depth / layout->blocks) + w, layout->key_letters);
        double bucket = chance->words * pow(chance->collision, (double)letters) * CROWDING;
        double tiles = target * chance->words + copies / KACS_TILE * (TILE_COST + target * bucket);
        cost += choose(wide, w) * choose(layout->blocks - wide, kept - w) * (splitting + tiles);
    }
    return cost;
}

/* Completes a layout whose blocks are set, unless that costs more than `best`. Under edit distance,
 * groups that went past the first block would multiply the copies of each query. */
static void try_groups(kacs_layout layout, const kacs_chance *chance, size_t queries,
                       kacs_layout *best)
{
    const double unsettled = layout.cost;
    const int copy_bits = layout.edit ? layout.errors : 0;
    int64_t key_letters = kacs_max(kacs_bit_width(queries << copy_bits) / 2 - 1, 1);
    int64_t most = kacs_min(key_letters, MOST_GROUP_LETTERS);
    int64_t first_block = kacs_min(kacs_min(block_start(&layout, 1), most), LEAST_GROUP_LETTERS);
    most = layout.edit ? kacs_min(most, block_start(&layout, 1)) : most;
    for (int64_t letters = first_block; letters <= most && unsettled < best->cost; letters++) {
        layout.group_letters = (int)letters;
        layout.key_letters = (int)kacs_min(key_letters, letters + KACS_LEAF_LETTERS);
        layout.cost = layout_cost(&layout, chance, (double)queries) + unsettled;
        if (layout.cost < best->cost)
            *best = layout;
    }
}

/* A query of uncommon letters has far fewer occurrences than the mean, so the tail is heavier than
 * Poisson's. */
double kacs_layout_unsettled(const kacs_layout *layout, const kacs_chance *chance)
{
    kacs_chance uniform = *chance;
    uniform.collision = 1.0 / KACS_DNA_LETTERS;
    return pow(1 + kacs_chance_occurrences(&uniform, kacs_layout_sure(layout) - 1) / 3, -2.5);
}

kacs_layout kacs_layout_choose(const kacs_chance *chance, size_t queries,
                               const double *window_costs)
{
    const int k = chance->errors;
    kacs_layout best = {.cost = INFINITY};
    kacs_layout layout = {.errors = k, .edit = chance->edit};
    for (layout.depth = k + 1; kacs_layout_sure(&layout) < kacs_layout_cap(k, chance->edit);
         layout.depth++) {
        double share = kacs_layout_unsettled(&layout, chance);
        if (share > KACS_MOST_UNSETTLED && isfinite(best.cost))
            break;
        double unsettled = (double)queries * share * window_costs[kacs_layout_sure(&layout) - 1];
        for (layout.blocks = k + 1;
             layout.blocks <= kacs_min(layout.depth, k + KACS_CUT_MAX_FIELDS) &&
             choose(layout.blocks, k) <= MOST_LEAVES;
             layout.blocks++) {
            layout.cost = unsettled;
            try_groups(layout, chance, queries, &best);
        }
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
    kacs_cut *cut = &p.leaf.cut;
    if (letters == 0)
        return p;
    p.letters -= letters;
    int last = cut->fields - 1;
    if (last >= 0 && cut->field[last].offset + cut->field[last].letters == offset) {
        cut->field[last].letters += letters;
        return p;
    }
    cut->field[cut->fields].offset = offset;
    cut->field[cut->fields].letters = letters;
    p.leaf.drift[cut->fields++] = p.drift;
    p.leaf.variants *= 2 * p.drift + 1;
    p.drift = 0;
    return p;
}

/* Once the key is full, all ways on give the same leaf, and one of them is enough. */
static void add_leaves(const kacs_layout *layout, path p, kacs_rounds *rounds)
{
    if (p.letters == 0 || p.block + p.skips == layout->blocks) {
        rounds->leaves[rounds->leaf_count++] = p.leaf;
        return;
    }
    int start = block_start(layout, p.block++);
    add_leaves(layout, keep_letters(p, start, block_start(layout, p.block) - start), rounds);
    if (p.skips > 0) {
        p.skips--;
        p.drift += layout->edit;
        add_leaves(layout, p, rounds);
    }
}

/* `group` has the round's cut, which took its last block as far as `letter`. */
static void add_round(const kacs_layout *layout, path group, int letter, kacs_rounds *rounds)
{
    const size_t first = rounds->leaf_count;
    path p = {.leaf.variants = 1, .block = group.block, .skips = group.skips};
    p.letters = (int)kacs_min(layout->key_letters - (layout->group_letters - group.letters),
                              KACS_LEAF_LETTERS);
    add_leaves(layout, keep_letters(p, letter, block_start(layout, p.block) - letter), rounds);
    rounds->items[rounds->count++] = (kacs_round){
        group.leaf.cut, group.leaf.drift[0], rounds->leaf_count - first, rounds->leaves + first};
}

static void add_rounds(const kacs_layout *layout, path p, kacs_rounds *rounds)
{
    int start = block_start(layout, p.block++);
    path kept = keep_letters(p, start, block_start(layout, p.block) - start);
    if (kept.letters == 0 || layout->edit || p.block + p.skips == layout->blocks)
        add_round(layout, kept, start + p.letters - kept.letters, rounds);
    else
        add_rounds(layout, kept, rounds);
    if (p.skips > 0) {
        p.skips--;
        p.drift += layout->edit;
        add_rounds(layout, p, rounds);
    }
}

bool kacs_layout_rounds(const kacs_layout *layout, kacs_rounds *rounds)
{
    size_t most = (size_t)lround(choose(layout->blocks, layout->errors));
    *rounds = (kacs_rounds){.items = kacs_allocate(most, sizeof *rounds->items),
                            .leaves = kacs_allocate(most, sizeof *rounds->leaves)};
    if (!rounds->items || !rounds->leaves)
        return false;
    path p = {.leaf.variants = 1, .skips = layout->errors, .letters = layout->group_letters};
    add_rounds(layout, p, rounds);
    return true;
}

void kacs_rounds_free(kacs_rounds *rounds)
{
    free(rounds->items);
    free(rounds->leaves);
}

kacs_cut kacs_leaf_variant(const kacs_leaf *leaf, int shift, int variant)
{
    kacs_cut cut = leaf->cut;
    for (int f = 0; f < cut.fields; f++) {
        int ways = 2 * leaf->drift[f] + 1;
        shift += variant % ways - leaf->drift[f];
        variant /= ways;
        cut.field[f].offset += shift;
    }
    return cut;
}
