#include "match/layout.h"

#include "core/memory.h"

#include <math.h>

enum {
    GROUP_LETTERS = 4, /* 256 groups: dealing into more would outrun the write buffers */
    LEAF_LETTERS = 7,  /* the cursors of a leaf's buckets stay in the second-level cache */
    MOST_LEAVES = 4096
};

/* Nanoseconds, from profiles of bacterial pairs. */
static const double GROUP_COST = 3.5;  /* to deal one strip into the groups */
static const double BUCKET_COST = 1.8; /* and into the buckets of a leaf */
static const double MERGE_COST = 0.7;  /* to carry a query's result back */
static const double LANE_OP_COST = 0.075;

/* Real genomes crowd their buckets this much more than independent letters would. */
static const double CROWDING = 1.4;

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

static double layout_cost(const kacs_layout *layout, const kacs_chance *chance, double queries)
{
    const int k = layout->errors;
    const int kept = layout->blocks - k;
    const int wide = layout->depth % layout->blocks;
    /* Each skipped block shifts three ways, but not those at the end, and neighbours merge. */
    double variants = layout->edit ? pow(2.8, k * kept / (kept + 1.0)) : 1;
    double tile = LANE_OP_COST * (layout->edit ? 6 * (k + 1) * (k + 1) : 2 * k + 4);
    double cost = 0;
    for (int skipped = 0; skipped <= k; skipped++)
        cost += GROUP_COST * (chance->words + queries * (layout->edit ? 2 * skipped + 1 : 1));
    for (int w = 0; w <= wide && w <= kept; w++) {
        int64_t letters =
            kacs_min(kept * (layout->depth / layout->blocks) + w, layout->key_letters);
        double bucket = queries * variants * pow(chance->collision, (double)letters) * CROWDING;
        double leaf = chance->words * (BUCKET_COST + tile * (1 + bucket / KACS_TILE)) +
                      queries * variants * (BUCKET_COST + MERGE_COST);
        cost += choose(wide, w) * choose(layout->blocks - wide, kept - w) * leaf;
    }
    return cost;
}

/* The share of queries with no match of sure - 1 letters. A query of uncommon letters has far fewer
 * occurrences than the mean, so the tail is heavier than Poisson's. */
static double unsettled_share(const kacs_layout *layout, const kacs_chance *chance)
{
    kacs_chance uniform = *chance;
    uniform.collision = 1.0 / KACS_DNA_LETTERS;
    return pow(1 + kacs_chance_occurrences(&uniform, kacs_layout_sure(layout) - 1) / 3, -2.5);
}

kacs_layout kacs_layout_choose(const kacs_chance *chance, size_t queries, double fallback)
{
    const int k = chance->errors;
    kacs_layout best = {.cost = INFINITY};
    kacs_layout layout = {.errors = k, .edit = chance->edit};
    layout.key_letters =
        (int)kacs_max(kacs_bit_width(queries << (chance->edit ? k : 0)) / 2 - 1, 1);
    for (layout.depth = k + 1; kacs_layout_sure(&layout) < kacs_layout_cap(k, chance->edit);
         layout.depth++) {
        double unsettled = (double)queries * unsettled_share(&layout, chance) * fallback;
        for (layout.blocks = k + 1;
             layout.blocks <= kacs_min(layout.depth, k + KACS_CUT_MAX_FIELDS) &&
             choose(layout.blocks, k) <= MOST_LEAVES;
             layout.blocks++) {
            layout.cost = layout_cost(&layout, chance, (double)queries) + unsettled;
            if (layout.cost < best.cost)
                best = layout;
        }
    }
    return best;
}

/* The wider blocks come first, since they make the groups. */
static int block_start(const kacs_layout *layout, int block)
{
    return block * (layout->depth / layout->blocks) +
           (int)kacs_min(block, layout->depth % layout->blocks);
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
static void add_leaves(const kacs_layout *layout, path p, kacs_round *round)
{
    if (p.letters == 0 || p.block + p.skips == layout->blocks) {
        round->leaves[round->leaf_count++] = p.leaf;
        return;
    }
    int start = block_start(layout, p.block++);
    add_leaves(layout, keep_letters(p, start, block_start(layout, p.block) - start), round);
    if (p.skips > 0) {
        p.skips--;
        p.drift += layout->edit;
        add_leaves(layout, p, round);
    }
}

bool kacs_layout_round(const kacs_layout *layout, int skipped, kacs_round *round)
{
    int start = block_start(layout, skipped);
    int width = block_start(layout, skipped + 1) - start;
    int letters = (int)kacs_min(kacs_min(width, GROUP_LETTERS), layout->key_letters);
    *round = (kacs_round){.cut = {1, {{start, letters}}}, .drift = layout->edit ? skipped : 0};
    int skips = layout->errors - skipped;
    round->leaves = kacs_allocate((size_t)lround(choose(layout->blocks - skipped - 1, skips)),
                                  sizeof *round->leaves);
    if (!round->leaves)
        return false;
    path p = {.leaf.variants = 1, .block = skipped + 1, .skips = skips};
    p.letters = (int)kacs_min(layout->key_letters - letters, LEAF_LETTERS);
    add_leaves(layout, keep_letters(p, start + letters, width - letters), round);
    return true;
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
