/* The depths of the join's tiers, and what the join costs.
 *
 * The last tier goes so deep that nearly every word finds a chance match in every y. With dozens of
 * y, that is a hundred hits for each word. A middle tier before it has few hits, and settles most
 * words. Among near-identical genomes a tier of whole words, which has few leaves, settles nearly
 * all. Among very diverse ones it would settle none, and a first tier serves to cut the words
 * short.
 *
 * Invariant: any falling depths that cover more than k letters give the same lambda; the walk
 * searches what they leave.
 * Cost: up to four lists of tiers are priced. */
#include "match/collection/join_plan.h"

static kacs_chance even_chance(const kacs_settings *settings, double words)
{
    return (kacs_chance){&settings->costs->calibration, words, 1.0 / KACS_DNA_LETTERS,
                         settings->errors, .edit = settings->edit};
}

kacs_join_load kacs_cohort_load(const kacs_settings *settings, double queries, double targets,
                                int depth)
{
    return (kacs_join_load){settings->costs, even_chance(settings, targets), queries, depth,
                            settings->threads};
}

static double tier_cost(const kacs_settings *settings, double queries, double targets, int depth)
{
    const kacs_join_load load = kacs_cohort_load(settings, queries, targets, depth);
    kacs_join_plan plan;
    kacs_join_plan_choose(&load, &plan);
    return plan.cost;
}

static double model_factor(const kacs_settings *settings)
{
    return settings->edit ? settings->costs->collection.edit_factor : 1;
}

double kacs_unsettled_cost(const kacs_settings *settings)
{
    return model_factor(settings) * settings->costs->collection.unsettled;
}

static int depth_for(const kacs_settings *settings, double y_places, double occurrences)
{
    const kacs_chance even = even_chance(settings, y_places);
    return (int)kacs_clamp(kacs_chance_length(&even, occurrences) - 1,
                           (settings->edit ? 2 : 1) * settings->errors + 1,
                           kacs_bulk_cap(KACS_DNA_PLANES, settings->errors, settings->edit));
}

/* The depth below which few words have their longest match in a y of so many places. */
static int last_depth(const kacs_settings *settings, double y_places)
{
    return depth_for(settings, y_places, settings->costs->collection.last_occurrences);
}

static void add_tier(kacs_depths *depths, const kacs_settings *settings, kacs_join_size load,
                     int depth)
{
    if (depths->count > 0 && depth >= depths->items[depths->count - 1])
        return;
    double cost = tier_cost(settings, load.queries, load.targets, depth);
    if (depths->count > 0)
        cost += settings->costs->collection.thin_word * (load.queries + load.targets);
    depths->items[depths->count] = depth;
    depths->costs[depths->count++] = cost;
    depths->cost += cost;
}

kacs_depths kacs_depths_choose(const kacs_settings *settings, const kacs_join_size *size)
{
    const kacs_collection_costs *c = &settings->costs->collection;
    const int last = last_depth(settings, size->y_places);
    const int middle = depth_for(settings, size->y_places, c->middle_occurrences);
    const bool diverse = size->targets > c->diverse_targets * size->y_places;
    const int first = diverse ? depth_for(settings, size->y_places, c->diverse_occurrences)
                              : kacs_bulk_cap(KACS_DNA_PLANES, settings->errors, settings->edit);
    kacs_depths best = {.cost = INFINITY};
    for (int with_first = 0; with_first < 2; with_first++) {
        for (int with_middle = 0; with_middle < 2; with_middle++) {
            kacs_depths depths = {0};
            kacs_join_size load = *size;
            if (with_first) {
                add_tier(&depths, settings, load, first);
                load.queries = size->variable * (diverse ? c->diverse_open : c->variable_open);
            }
            if (with_middle && middle > last) {
                add_tier(&depths, settings, load, middle);
                load.queries *= c->middle_open;
                load.targets *= c->middle_targets;
            }
            add_tier(&depths, settings, load, last);
            best = depths.cost < best.cost ? depths : best;
        }
    }
    return best;
}

/* Without a cohort, each row makes an index, sends the words that its y lacks down a descent, and
 * proves every step in the trie. With one, up to 64 rows share a larger join, and the steps need no
 * proof. So cohorts gain with the genomes that have each word.
 *
 * Invariant: both ways give the same sums, so a wrong forecast costs only time.
 * Cost: a few plans of the join are priced. */

/* Genomes with a smaller share of variable words mostly need neither an index nor a search. */
static const double NEAR_IDENTICAL = 0.02;

static double descent_cost(const kacs_settings *settings, double queries, double y_places)
{
    const kacs_collection_costs *c = &settings->costs->collection;
    const double search = settings->edit
                              ? tier_cost(settings, queries, y_places,
                                          depth_for(settings, y_places, c->middle_occurrences))
                              : c->descent_share * tier_cost(settings, queries, y_places,
                                                             last_depth(settings, y_places));
    return fmin(search, kacs_unsettled_cost(settings) * queries);
}

kacs_collection_times kacs_collection_forecast(const kacs_settings *settings,
                                               const kacs_collection_size *size)
{
    const kacs_collection_costs *ns = &settings->costs->collection;
    const double strands = settings->both_strands ? 2 : 1;
    const double y_places = strands * size->y_letters;
    const double lacked = fmax(size->words - size->y_letters, 0);
    const double variable = model_factor(settings) * fmax(1 - size->y_letters / size->y_words, 0);
    const double indexes = size->ys * y_places * settings->costs->ns.index_letter;

    const double walked =
        size->shares_walks ? fmin(ns->walked * sqrt(size->words / size->x_letters), 1) : 1;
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
                 size->starts * (ns->start + ns->variable * variable * walked),
        .plain = indexes + size->starts * (ns->plain_start + ns->plain_variable * variable) +
                 size->ys * descent_cost(settings, ns->variable_open * lacked, y_places)};
}
