/* The first letters of a word are cut into blocks, of which k errors can spoil at most k. A leaf
 * keeps all but k blocks, and takes the pairs for which those are the first unspoiled ones. More
 * blocks mean more leaves, each with smaller buckets.
 *
 * Invariant: no pair belongs to two leaves, so the join can count the matches of a word.
 * Cost: some hundreds of leaves are priced. */
#include "match/collection/join_plan.h"

#include "match/collection/word_list.h"

enum {
    LEAST_GROUP_LETTERS = 3,
    GROUPS_PER_THREAD = 32 /* at least, since groups are of very unequal sizes */
};

typedef struct planner {
    const kacs_join_load *load;
    int blocks;
    int group_letters;
    kacs_join_plan *plan;
    double passing[KACS_FILTER_LETTERS + 1]; /* the share that passes a filter of so many letters */
} planner;

static uint32_t block_letters(const planner *p, int block)
{
    const int depth = p->load->depth;
    return (uint32_t)(kacs_low_bits(kacs_divide_up(depth * (block + 1), p->blocks)) ^
                      kacs_low_bits(kacs_divide_up(depth * block, p->blocks)));
}

static uint32_t first_letters(uint32_t letters, int64_t count)
{
    uint32_t rest = letters;
    for (; count > 0; count--)
        rest &= rest - 1;
    return letters ^ rest;
}

static double share_of(double words, uint32_t letters)
{
    return ldexp(words, -2 * kacs_popcount(letters));
}

/* How many of some random words are near a query in so many letters. */
static double near_words(const kacs_join_load *load, double words, int letters)
{
    const kacs_chance even = kacs_even_chance(load->settings, words);
    return kacs_chance_occurrences(&even, letters);
}

static double leaf_cost(const planner *p, const kacs_join_leaf *leaf, bool new_groups)
{
    const kacs_join_load *load = p->load;
    const kacs_collection_costs *ns = &load->settings->costs->collection;
    const double group = share_of(load->targets, leaf->group_letters);
    const double bucket = share_of(group, leaf->bucket_letters);
    const double spill = 1 + ns->target_spill * fmax(log2(group / ns->cached_targets), 0);
    const double split = ns->split_word + ns->split_letter * kacs_popcount(leaf->group_letters);
    const double query =
        bucket * ns->leaf_pair * (load->settings->errors + 2) +
        spill * (ns->leaf_query +
                 ns->leaf_passed * bucket * p->passing[kacs_popcount(leaf->filter_letters)]);
    return (new_groups ? split * (load->targets + load->queries) : 0) +
           load->targets * spill * ns->leaf_target + load->queries * query;
}

static void add_leaf(const planner *p, kacs_color_leaf pairs)
{
    const kacs_join_load *load = p->load;
    kacs_join_plan *plan = p->plan;
    kacs_join_leaf leaf = {pairs, .group_letters = first_letters(pairs.kept, p->group_letters)};
    /* Splitting by more letters would only make empty buckets. */
    const double group = share_of(load->targets, leaf.group_letters);
    leaf.bucket_letters =
        first_letters(pairs.kept ^ leaf.group_letters,
                      kacs_min(kacs_bit_width((uint64_t)group) / 2, KACS_BUCKET_LETTERS));
    leaf.filter_letters =
        first_letters(pairs.window ^ leaf.group_letters ^ leaf.bucket_letters, KACS_FILTER_LETTERS);
    plan->cost += leaf_cost(p, &leaf,
                            plan->count == 0 ||
                                plan->leaves[plan->count - 1].group_letters != leaf.group_letters);
    const double crowd =
        share_of(group, leaf.bucket_letters) * load->settings->costs->collection.crowd_factor;
    plan->crowd = (uint32_t)fmax(plan->crowd, fmin(crowd, INT32_MAX));
    plan->leaves[plan->count++] = leaf;
}

/* The blocks before `block` are decided, and `skips` of them are skipped. */
static void add_leaves(const planner *p, kacs_color_leaf pairs, int block, int skips)
{
    if (block - skips == p->blocks - pairs.errors) {
        add_leaf(p, pairs);
        return;
    }
    kacs_color_leaf kept = pairs;
    kept.kept |= block_letters(p, block);
    add_leaves(p, kept, block + 1, skips);
    if (skips < pairs.errors) {
        pairs.spoiled[skips] = block_letters(p, block);
        add_leaves(p, pairs, block + 1, skips + 1);
    }
}

/* Each leaf is followed by the one whose groups share most letters with its own. */
static void order_leaves(kacs_join_plan *plan)
{
    kacs_join_leaf *leaves = plan->leaves;
    for (size_t next = 1; next < plan->count; next++) {
        const uint32_t letters = leaves[next - 1].group_letters;
        size_t best = next;
        for (size_t other = next + 1; other < plan->count; other++)
            if (kacs_popcount(leaves[other].group_letters & letters) >
                kacs_popcount(leaves[best].group_letters & letters))
                best = other;
        const kacs_join_leaf chosen = leaves[best];
        leaves[best] = leaves[next];
        leaves[next] = chosen;
    }
}

static double make_plan(const planner *p)
{
    kacs_color_leaf root = {p->load->settings->errors,
                            .window = (uint32_t)kacs_low_bits(p->load->depth)};
    for (int e = 0; e < KACS_COLOR_MAX_ERRORS; e++)
        root.spoiled[e] = KACS_LEAF_ALWAYS;
    p->plan->count = 0;
    p->plan->cost = 0;
    p->plan->crowd = (uint32_t)p->load->settings->costs->collection.least_crowd;
    add_leaves(p, root, 0, 0);
    return p->plan->cost;
}

/* Sets the cheapest size of the groups, and returns that cost. */
static double choose_groups(planner *p)
{
    const uint64_t groups = (uint64_t)GROUPS_PER_THREAD * (uint64_t)p->load->settings->threads;
    int best =
        (int)kacs_clamp(kacs_bit_width(groups) / 2, LEAST_GROUP_LETTERS, KACS_MOST_GROUP_LETTERS);
    double least = INFINITY;
    for (p->group_letters = best; p->group_letters <= KACS_MOST_GROUP_LETTERS; p->group_letters++) {
        const double cost = make_plan(p);
        best = cost < least ? p->group_letters : best;
        least = fmin(cost, least);
    }
    p->group_letters = best;
    return least;
}

/* Blocks are added for as long as that gains. There are C(blocks, k) leaves. */
void kacs_join_plan_choose(const kacs_join_load *load, kacs_join_plan *plan)
{
    const int k = load->settings->errors;
    planner best = {load, .blocks = k + 1, .plan = plan};
    for (int letters = 0; letters <= KACS_FILTER_LETTERS; letters++)
        best.passing[letters] = near_words(load, 1, letters);
    double least = choose_groups(&best);
    for (int64_t leaves = k + 1; best.blocks < kacs_min(load->depth, k + KACS_SHAPE_MAX_FIELDS);) {
        planner next = best;
        next.blocks++;
        leaves = leaves * next.blocks / (next.blocks - k);
        const double cost = leaves <= KACS_MOST_LEAVES ? choose_groups(&next) : INFINITY;
        if (cost >= least)
            break;
        least = cost;
        best = next;
    }
    make_plan(&best);
    order_leaves(plan);
    plan->cost += load->settings->costs->collection.hit * load->queries *
                  near_words(load, load->targets, load->depth);
}

/* The depths of the join's tiers, and what the join costs.
 *
 * The last tier goes so deep that nearly every word finds a chance match in every y. With 32 y,
 * that is a hundred hits for each word. A middle tier before it has few hits, and settles most
 * words. Among near-identical genomes a tier of whole words, which has few leaves, settles nearly
 * all. Among very diverse ones it would settle none, and a first tier serves to cut the words
 * short.
 *
 * Invariant: any falling depths above k give the same lambda; the walk searches what they leave.
 * Cost: up to four lists of tiers are priced. */

static int depth_for(const kacs_settings *settings, double y_places, double occurrences)
{
    const kacs_chance even = kacs_even_chance(settings, y_places);
    return (int)kacs_clamp(kacs_chance_length(&even, occurrences) - 1, settings->errors + 1,
                           KACS_KMER_BASES);
}

int kacs_last_depth(const kacs_settings *settings, double y_places)
{
    return depth_for(settings, y_places, settings->costs->collection.last_occurrences);
}

static void add_tier(kacs_depths *depths, kacs_join_load *load, int depth)
{
    if (depths->count > 0 && depth >= depths->items[depths->count - 1])
        return;
    load->depth = depth;
    kacs_join_plan plan;
    kacs_join_plan_choose(load, &plan);
    if (depths->count > 0)
        plan.cost += load->settings->costs->collection.thin_word * (load->queries + load->targets);
    depths->items[depths->count] = depth;
    depths->costs[depths->count++] = plan.cost;
    depths->cost += plan.cost;
}

kacs_depths kacs_depths_choose(const kacs_settings *settings, const kacs_join_size *size)
{
    const kacs_collection_costs *c = &settings->costs->collection;
    const int last = kacs_last_depth(settings, size->y_places);
    const int middle = depth_for(settings, size->y_places, c->middle_occurrences);
    const bool diverse = size->targets > c->diverse_targets * size->y_places;
    const int first =
        diverse ? depth_for(settings, size->y_places, c->diverse_occurrences) : KACS_KMER_BASES;
    kacs_depths best = {.cost = INFINITY};
    for (int with_first = 0; with_first < 2; with_first++) {
        for (int with_middle = 0; with_middle < 2; with_middle++) {
            kacs_depths depths = {0};
            kacs_join_load load = {settings, 0, size->queries, size->targets};
            if (with_first) {
                add_tier(&depths, &load, first);
                load.queries = size->variable * (diverse ? c->diverse_open : c->variable_open);
            }
            if (with_middle && middle > last) {
                add_tier(&depths, &load, middle);
                load.queries *= c->middle_open;
                load.targets *= c->middle_targets;
            }
            add_tier(&depths, &load, last);
            best = depths.cost < best.cost ? depths : best;
        }
    }
    return best;
}

/* Without a cohort, each row makes an index, sends the words that its y lacks down a descent, and
 * proves every step in the trie. With one, 32 rows share a larger join, and the steps need no
 * proof. So cohorts gain with the genomes that have each word.
 *
 * Invariant: both ways give the same sums, so a wrong forecast costs only time.
 * Cost: a few plans of the join are priced. */

/* Genomes with a smaller share of variable words mostly need neither an index nor a search. */
static const double NEAR_IDENTICAL = 0.02;

static double descent_cost(const kacs_settings *settings, double queries, double y_places)
{
    const kacs_costs *costs = settings->costs;
    const kacs_join_load load = {settings, kacs_last_depth(settings, y_places), queries, y_places};
    kacs_join_plan plan;
    kacs_join_plan_choose(&load, &plan);
    return fmin(costs->collection.descent_share * plan.cost, costs->collection.unsettled * queries);
}

kacs_collection_times kacs_collection_forecast(const kacs_settings *settings,
                                               const kacs_collection_size *size)
{
    const kacs_collection_costs *ns = &settings->costs->collection;
    const double strands = settings->both_strands ? 2 : 1;
    const double y_places = strands * size->y_letters;
    const double lacked = fmax(size->words - size->y_letters, 0);
    const double variable = fmax(1 - size->y_letters / size->y_words, 0);
    const double indexes = size->ys * y_places * settings->costs->ns.index_letter;

    const double batches = ceil(size->ys / size->cohort_ys);
    const double parts =
        fmax(ceil((size->words - size->y_words) / (size->cohort_words - size->y_words)), 1);
    const double queries = fmin(size->words, size->cohort_words);
    const kacs_join_size join = {queries, fmin(2 * lacked / size->words, 1) * queries,
                                 strands * size->y_words, y_places};
    const double cohort = kacs_depths_choose(settings, &join).cost + ns->word * queries;
    return (kacs_collection_times){
        .one_join = cohort,
        .joins =
            batches * parts * cohort + (parts > 1 ? batches : 1) * ns->letter * size->x_letters,
        .walks = (lacked < NEAR_IDENTICAL * size->words ? 0 : indexes) +
                 size->starts * (ns->start + ns->variable * variable),
        .plain = indexes + size->starts * (ns->plain_start + ns->plain_variable * variable) +
                 size->ys * descent_cost(settings, ns->variable_open * lacked, y_places)};
}
