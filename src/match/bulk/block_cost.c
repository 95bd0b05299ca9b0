/* Pricing a plan of the descent. Each round scatters all k-mers through memory; each leaf sorts
 * them again within the cache, and compares every query with its bucket.
 *
 * Invariant: a price is a sum of the model's times, each with a factor, so that they can be
 * refitted. Cost: independent of the genomes' size. */
#include "match/bulk/block_cost.h"

#include <math.h>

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

/* Under Hamming distance: the ways to keep `letters` more letters from a block on. */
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
    if (plan->edit)
        return ns->descent_group * (k + 1) * (targets + (k + 1) * queries);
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
    const int k = plan->errors;
    return plan->edit ? 6 * (k + 1) * (k + 1) : 2 * k + (plan->protein ? 11 : 4);
}

/* The comparisons of one leaf whose key has so many letters. A panel meets whole buckets, so each
 * target meets one panel too many, or in a narrow plan half a vector. */
static double comparing_cost(const kacs_block_plan *plan, const kacs_bulk_load *load, double copies,
                             int letters)
{
    const kacs_times *ns = &load->costs->ns;
    const double targets = load->chance->words;
    const double bucket = targets * load->agreement[letters] * load->costs->crowding;
    const double target = ns->descent_lane_op * comparison_operations(plan);
    const double panels = copies / KACS_PANEL;
    if (!plan->narrow)
        return target * targets + panels * (ns->descent_panel + target * bucket);
    const double buckets = fmin(count_keys(plan, letters), copies);
    return ns->descent_narrow * (targets + copies) + ns->descent_panel * buckets +
           target / 2 * (targets / 4 + panels * bucket);
}

static double leaf_cost(const kacs_block_plan *plan, const kacs_bulk_load *load, int letters)
{
    const kacs_costs *costs = load->costs;
    const kacs_times *ns = &costs->ns;
    const double targets = load->chance->words;
    const double queries = (double)load->queries;
    const int kept = plan->blocks - plan->errors;
    letters = (int)kacs_min(letters, plan->key_letters);
    /* A skipped block multiplies the copies of a query, unless it follows the last kept one. */
    const double copies =
        queries * (plan->edit ? pow(costs->edit_shifts, plan->errors * kept / (kept + 1.0)) : 1);
    const double group = (targets + queries) * load->agreement[plan->group_letters];
    const double spill = 1 + costs->kmer_spill * fmax(log2(group / costs->cached_kmers), 0);
    return spill *
               (targets * ns->descent_bucket + copies * (ns->descent_bucket + ns->descent_merge)) +
           ns->descent_key * count_keys(plan, letters) +
           comparing_cost(plan, load, copies, letters);
}

/* Leaves with equally long keys cost alike. */
double kacs_block_plan_leaves_cost(const kacs_block_plan *plan, const kacs_bulk_load *load)
{
    double leaves[KACS_KMER_LETTERS + 1] = {0};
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
    return pages + rounds_cost(plan, load) + kacs_block_plan_leaves_cost(plan, load);
}

/* Such a plan has k + 1 rounds, of about two leaves each. */
double kacs_block_plan_retry_cost(const kacs_bulk_load *load)
{
    const kacs_times *ns = &load->costs->ns;
    return (load->chance->errors + 1) * load->chance->words *
           (ns->descent_group + 2 * ns->descent_bucket);
}
