/* Without a cohort, each row makes an index, sends the words that its y lacks down a descent, and
 * proves every step in the trie. With one, 32 rows share a larger join, and the steps need no
 * proof. So cohorts gain with the genomes that have each word.
 *
 * Invariant: both ways give the same sums, so a wrong forecast costs only time.
 * Cost: a few plans of the join are priced. */

#include "match/collection/join_plan.h"

#include <math.h>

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
