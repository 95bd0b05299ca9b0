/* The first letters of a target are cut into blocks, of which k errors can spoil at most k. A leaf
 * keeps all but k blocks. More blocks mean more leaves, each with smaller buckets. Under Hamming
 * distance a cover (cover.c) may do with fewer.
 *
 * Invariant: under Hamming distance a leaf takes the pairs for which it is the first whose kept
 * letters are equal, so the join can count the matches of a word. Under edit distance, an alignment
 * that skips a block for each of its errors, and so the next ones too where a block has several,
 * has the shifts of some variant.
 * Cost: some hundreds of leaves are priced. */
#include "match/join/leaves.h"

#include "match/join/cover.h"
#include "match/join/word_list.h"

#include <math.h>

enum {
    GROUPS_PER_THREAD = 32 /* at least, since groups are of very unequal sizes */
};

static uint32_t first_letters(uint32_t letters, int64_t count)
{
    uint32_t rest = letters;
    for (; count > 0; count--)
        rest &= rest - 1;
    return letters ^ rest;
}

/* A match that falls one letter short of the depth is the longest if none is found that does not.
 * Under edit distance the keys let most of those through, so they are worth keeping. */
static int least_letters(const kacs_join_load *load)
{
    return load->depth - (load->targets.edit ? 1 : 0);
}

/* ---- Variants ---- */

/* Takes the first run of letters out of a key, with the skipped blocks before it. Returns the most
 * that those can shift it. */
static int take_run(uint32_t *key, uint32_t *skipped, uint32_t *run)
{
    const uint32_t first = *key & -*key;
    const int drift = kacs_popcount(*skipped & (first - 1));
    *run = *key & ~(*key + first);
    *key ^= *run;
    *skipped &= -first;
    return drift;
}

static int count_variants(uint32_t key, uint32_t skipped)
{
    int count = 1;
    for (uint32_t run = 0; key;)
        count *= 2 * take_run(&key, &skipped, &run) + 1;
    return count;
}

/* A run of the key has this shift, which takes so many errors, after some letters of the filter. */
static void add_wall(kacs_leaf_rule *rule, int shift, int errors, int letters)
{
    const int k = rule->errors;
    for (int e = 0; e <= k; e++)
        for (int d = -e; d <= e; d++)
            if (errors + abs(d - shift) > e)
                rule->walls[e][k + d] |= (uint8_t)~kacs_low_bits(letters);
}

kacs_join_leaf kacs_join_leaf_variant(const kacs_join_leaf *leaf, int variant)
{
    if (!leaf->rule.edit)
        return *leaf;
    kacs_join_leaf query = *leaf;
    query.rule.unshifted = true;
    uint32_t shifted = 0;
    int shift = 0;
    int errors = 0;
    for (uint32_t key = leaf->letters.group | leaf->letters.bucket, run = 0; key;) {
        const int drift = take_run(&key, &query.skipped, &run);
        const int step = variant % (2 * drift + 1) - drift;
        shift += step;
        errors += abs(step);
        variant /= 2 * drift + 1;
        query.rule.shift = shifted ? query.rule.shift : shift;
        query.rule.unshifted &= shift == 0;
        run = shift < 0 ? run >> -shift : run << shift;
        add_wall(&query.rule, shift, errors, __builtin_ctz(run) - kacs_popcount(shifted));
        shifted |= run;
    }
    query.letters.group = first_letters(shifted, kacs_popcount(leaf->letters.group));
    query.letters.bucket = shifted ^ query.letters.group;
    query.letters.filter =
        first_letters((uint32_t)kacs_low_bits(KACS_KMER_BASES) ^ shifted, KACS_FILTER_LETTERS);
    return query;
}

/* ---- Prices ---- */

/* What the prices of all plans for a load have in common. */
typedef struct pricer {
    const kacs_join_load *load;
    double sharing[KACS_MOST_GROUP_LETTERS + KACS_BUCKET_LETTERS + 1]; /* targets, by key letters */
    double passing[KACS_FILTER_LETTERS + 1]; /* the share that passes a filter, by its letters */
    double hits;                             /* of all the queries */
} pricer;

static pricer pricer_of(const kacs_join_load *load)
{
    pricer p = {load, .sharing = {load->targets.words}};
    for (int letters = 1; letters <= KACS_MOST_GROUP_LETTERS + KACS_BUCKET_LETTERS; letters++)
        p.sharing[letters] = p.sharing[letters - 1] * load->targets.collision;
    kacs_chance one = load->targets;
    one.words = 1;
    for (int letters = 0; letters <= KACS_FILTER_LETTERS; letters++)
        p.passing[letters] = kacs_chance_occurrences(&one, letters);
    p.hits = load->queries * kacs_chance_occurrences(&load->targets, least_letters(load));
    return p;
}

/* For one query and one variant. */
static double query_cost(const pricer *p, const kacs_join_leaf *leaf, double spill)
{
    const kacs_times *ns = &p->load->costs->ns;
    const int k = leaf->rule.errors;
    const int key = kacs_popcount(leaf->letters.group | leaf->letters.bucket);
    const double bucket = p->sharing[key] * p->load->costs->crowding;
    const double passed =
        bucket * p->passing[kacs_clamp(leaf->rule.least - key, 0, KACS_FILTER_LETTERS)];
    const double lookups = spill * (ns->join_query + ns->join_passed * passed);
    if (!leaf->rule.edit)
        return lookups + bucket * ns->join_pair * (k + 2);
    const double lanes = bucket + KACS_TAG_LANES / 2.0 * fmin(bucket, 1);
    return lookups +
           (k + 1) * (k + 1) * (ns->join_edit_pair * lanes + ns->join_edit_passed * passed);
}

static double leaf_cost(const pricer *p, const kacs_join_leaf *leaf, bool new_groups)
{
    const kacs_join_load *load = p->load;
    const kacs_costs *costs = load->costs;
    const int letters = kacs_popcount(leaf->letters.group);
    const double targets = load->targets.words;
    const double spill =
        1 + costs->target_spill * fmax(log2(p->sharing[letters] / costs->cached_targets), 0);
    const double split = costs->ns.join_split + costs->ns.join_split_letter * letters;
    return (new_groups ? split * (targets + leaf->group_variants * load->queries) : 0) +
           leaf->group_variants * targets * spill * costs->ns.join_target +
           leaf->variants * load->queries * query_cost(p, leaf, spill);
}

static double plan_cost(const pricer *p, const kacs_join_plan *plan)
{
    double cost = p->load->costs->ns.join_hit * p->hits;
    for (const kacs_join_leaf *leaf = plan->leaves; leaf < plan->leaves + plan->count; leaf++)
        cost += leaf_cost(p, leaf,
                          leaf == plan->leaves || leaf[-1].letters.group != leaf->letters.group);
    return cost;
}

double kacs_join_plan_cost(const kacs_join_plan *plan, const kacs_join_load *load)
{
    const pricer p = pricer_of(load);
    return plan_cost(&p, plan);
}

/* ---- Plans ---- */

typedef struct planner {
    const pricer *prices;
    int covered;
    int blocks;
    kacs_cover cover; /* if it has keys, the blocks do not matter */
    int group_letters;
    kacs_join_plan *plan;
} planner;

static uint32_t block_letters(const planner *p, int block)
{
    return (uint32_t)(kacs_low_bits(kacs_divide_up(p->covered * (block + 1), p->blocks)) ^
                      kacs_low_bits(kacs_divide_up(p->covered * block, p->blocks)));
}

/* The leaf has its kept letters, and those of its groups. */
static void add_leaf(const planner *p, kacs_join_leaf leaf)
{
    const kacs_costs *costs = p->prices->load->costs;
    const double *sharing = p->prices->sharing;
    kacs_join_plan *plan = p->plan;
    kacs_join_letters *letters = &leaf.letters;
    /* Splitting by more letters would only make empty buckets. */
    const uint64_t group = (uint64_t)sharing[kacs_popcount(letters->group)];
    letters->bucket = first_letters(leaf.rule.kept ^ letters->group,
                                    kacs_min(kacs_bit_width(group) / 2, KACS_BUCKET_LETTERS));
    const uint32_t key = letters->group | letters->bucket;
    /* An insertion takes a letter of the target from beyond the window. */
    letters->filter =
        first_letters((uint32_t)kacs_low_bits(leaf.rule.edit ? KACS_KMER_BASES : p->covered) ^ key,
                      KACS_FILTER_LETTERS);
    leaf.group_variants = count_variants(letters->group, leaf.skipped);
    leaf.variants = count_variants(key, leaf.skipped);
    const double crowd = sharing[kacs_popcount(key)] * costs->crowd_factor;
    plan->crowd = (uint32_t)fmax(plan->crowd, fmin(crowd, INT32_MAX));
    plan->leaves[plan->count++] = leaf;
}

/* The blocks before `block` are decided, and `skips` of them are skipped. */
static void add_leaves(const planner *p, kacs_join_leaf leaf, int block, int skips)
{
    if (block - skips == p->blocks - leaf.rule.errors) {
        leaf.letters.group = first_letters(leaf.rule.kept, p->group_letters);
        add_leaf(p, leaf);
        return;
    }
    const uint32_t letters = block_letters(p, block);
    kacs_join_leaf kept = leaf;
    kept.rule.kept |= letters;
    add_leaves(p, kept, block + 1, skips);
    if (skips < leaf.rule.errors) {
        leaf.skipped |= leaf.rule.edit ? letters & -letters : 0;
        add_leaves(p, leaf, block + 1, skips + 1);
    }
}

static void add_cover_leaves(const planner *p, kacs_join_leaf leaf)
{
    for (kacs_cover left = p->cover, round; left.count > 0;) {
        leaf.letters.group = kacs_cover_take_round(&left, p->group_letters, &round);
        for (int key = 0; key < round.count; key++) {
            leaf.rule.kept = round.keys[key];
            add_leaf(p, leaf);
        }
    }
}

/* A leaf leaves a pair to an earlier one unless that one's other letters have a mismatch. Of those
 * sets only the least matter, and under a plan of blocks they are the skipped blocks. */
static void set_spoiled(kacs_join_plan *plan)
{
    for (size_t n = 1; n < plan->count; n++) {
        kacs_leaf_rule *rule = &plan->leaves[n].rule;
        for (size_t earlier = 0; earlier < n; earlier++) {
            const uint32_t letters = plan->leaves[earlier].rule.kept & ~rule->kept;
            bool least = true;
            for (size_t other = 0; least && other < n; other++) {
                const uint32_t others = plan->leaves[other].rule.kept & ~rule->kept;
                least = (others & ~letters) != 0 || (others == letters && other >= earlier);
            }
            if (least)
                rule->spoiled[rule->spoiled_count++] = letters;
        }
    }
}

/* Each leaf is followed by the one whose groups share most letters with its own. */
static void order_leaves(kacs_join_plan *plan)
{
    kacs_join_leaf *leaves = plan->leaves;
    for (size_t next = 1; next < plan->count; next++) {
        const uint32_t letters = leaves[next - 1].letters.group;
        size_t best = next;
        for (size_t other = next + 1; other < plan->count; other++)
            if (kacs_popcount(leaves[other].letters.group & letters) >
                kacs_popcount(leaves[best].letters.group & letters))
                best = other;
        const kacs_join_leaf chosen = leaves[best];
        leaves[best] = leaves[next];
        leaves[next] = chosen;
    }
}

static double make_plan(const planner *p)
{
    const kacs_join_load *load = p->prices->load;
    kacs_join_leaf root = {
        .rule = {load->targets.errors, load->targets.edit, .least = least_letters(load)}};
    p->plan->count = 0;
    p->plan->crowd = (uint32_t)load->costs->least_crowd;
    if (p->cover.count > 0)
        add_cover_leaves(p, root);
    else
        add_leaves(p, root, 0, 0);
    return p->plan->cost = plan_cost(p->prices, p->plan);
}

/* Sets the cheapest size of the groups, and returns that cost. */
static double choose_groups(planner *p)
{
    const kacs_join_load *load = p->prices->load;
    const int most = kacs_most_group_letters((size_t)load->targets.words);
    const uint64_t groups = (uint64_t)GROUPS_PER_THREAD * (uint64_t)load->threads;
    int best = (int)kacs_clamp(kacs_bit_width(groups) / 2, KACS_LEAST_GROUP_LETTERS, most);
    double least = INFINITY;
    for (p->group_letters = best; p->group_letters <= most; p->group_letters++) {
        const double cost = make_plan(p);
        best = cost < least ? p->group_letters : best;
        least = fmin(cost, least);
    }
    p->group_letters = best;
    return least;
}

/* It has no keys where none can serve. For one error, the blocks are a cover already. */
static kacs_cover cover_for(const planner *p)
{
    const kacs_chance *targets = &p->prices->load->targets;
    kacs_cover_builder builder;
    if (targets->edit || targets->errors < 2 ||
        !kacs_cover_start(&builder, 2, targets->errors, targets->collision) ||
        builder.points > KACS_MOST_SPOILED + 1)
        return (kacs_cover){0};
    for (int letter = 0; letter < p->covered; letter++)
        kacs_cover_add_letter(&builder);
    return kacs_cover_finish(&builder);
}

/* Blocks are added for as long as that gains. There are C(blocks, k) leaves. */
void kacs_join_plan_choose(const kacs_join_load *load, kacs_join_plan *plan)
{
    const int k = load->targets.errors;
    const pricer prices = pricer_of(load);
    planner best = {&prices, kacs_covered_letters(load->depth, k, load->targets.edit),
                    .blocks = k + 1, .plan = plan};
    double least = choose_groups(&best);
    for (int64_t leaves = k + 1; best.blocks < kacs_min(best.covered, k + KACS_SHAPE_MAX_FIELDS);) {
        planner next = best;
        next.blocks++;
        leaves = leaves * next.blocks / (next.blocks - k);
        const double cost = leaves <= KACS_MOST_LEAVES ? choose_groups(&next) : INFINITY;
        if (cost >= least)
            break;
        least = cost;
        best = next;
    }
    planner covering = best;
    covering.cover = cover_for(&best);
    if (covering.cover.count > 0 && choose_groups(&covering) < least)
        best = covering;
    make_plan(&best);
    set_spoiled(plan);
    order_leaves(plan);
}
