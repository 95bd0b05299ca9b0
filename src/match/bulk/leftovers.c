/* A bulk search leaves the queries whose matches are too short for its keys, and those whose
 * matches outgrow a k-mer. Each method sets their price against that of its own plans.
 *
 * Invariant: a wrong price costs only time.
 * Cost: O(k). */
#include "match/bulk/task.h"

double kacs_bulk_unsettled(const kacs_bulk_load *load, int sure)
{
    kacs_chance uniform = *load->chance;
    uniform.collision = 1.0 / kacs_text_alphabet_size(load->targets);
    return pow(1 + kacs_chance_occurrences(&uniform, sure - 1) / load->costs->unsettled_scale,
               -load->costs->unsettled_power);
}

static double unsettled_share(const kacs_bulk_load *load, int sure)
{
    return kacs_bulk_unsettled(load, sure) /
           (load->tried ? kacs_bulk_unsettled(load, load->tried) : 1);
}

bool kacs_bulk_leaves_few(const kacs_bulk_load *load, int sure)
{
    const kacs_chance *chance = load->chance;
    return sure < kacs_bulk_cap(load->targets->planes, chance->errors, chance->edit) &&
           unsettled_share(load, sure) <= load->costs->most_unsettled;
}

/* Such a plan has k + 1 rounds, of about two leaves each. */
double kacs_bulk_retry_cost(const kacs_bulk_load *load)
{
    const kacs_times *ns = &load->costs->ns;
    const int k = load->chance->errors;
    return (k + 1) * load->chance->words *
           (load->chance->edit ? ns->join_split + (k + 1) * ns->join_target
                               : ns->descent_group + 2 * ns->descent_bucket);
}

/* The unsettled queries go to the staircase or to a retry, whichever proves cheaper once they are
 * counted. Their number is uncertain, so less than either price is expected. */
double kacs_bulk_leftover_cost(const kacs_bulk_load *load, int sure)
{
    const double queries = (double)load->queries;
    const double alone = queries * unsettled_share(load, sure) * load->window_costs[sure - 1];
    const double retry = kacs_bulk_retry_cost(load) + load->costs->retry_share * alone;
    return (alone > 0 ? alone * retry / (alone + retry) : 0) +
           (load->tried ? 0 : queries * load->outgrown_cost);
}
