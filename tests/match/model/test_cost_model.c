/* Tuning the cost model must change no value, and nothing that is stored. */
#include "support/cases.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Every constant is a double. Each becomes from a quarter to four times its value. */
static kacs_costs distorted_costs(rng *r)
{
    double constants[sizeof(kacs_costs) / sizeof(double)];
    memcpy(constants, &kacs_default_costs, sizeof constants);
    for (int c = 0; c < COUNT(constants); c++)
        constants[c] *= exp2((double)random_below(r, 401) / 100 - 2);
    kacs_costs costs;
    memcpy(&costs, constants, sizeof costs);
    costs.calibration.most_skew = 1 + costs.calibration.most_skew / 4;
    return costs;
}

/* y has several diverged copies of one stretch, so there are equally good places to choose from. */
static pair_case case_with_copies(rng *r)
{
    char *unit = random_letters(r, "AAACGTTT", 400);
    pair_case c = {random_letters(r, "AAACGTTT", 5000), .protein = false};
    c.y = mutated(r, c.x, DNA, 0.12, 0.01);
    for (int copy = 0; copy < 12; copy++) {
        c.x = joined(c.x, mutated(r, unit, DNA, 0.02, 0));
        c.y = joined(c.y, mutated(r, unit, DNA, 0.01, 0));
    }
    free(unit);
    return c;
}

START_TEST(no_sum_depends_on_the_costs)
{
    rng r = {(uint64_t)_i};
    pair_case c = case_with_copies(&r);
    const kacs_costs costs = distorted_costs(&r);
    for (int greedy = 0; greedy < 2; greedy++) {
        c.rules = (rules){greedy ? 8 : 1 + _i % 2, .edit = _i % 4 == 0, .both_strands = true};
        kacs_settings settings = settings_of(&c);
        settings.greedy = greedy;
        settings.route = greedy ? KACS_ROUTE_TRIE : KACS_ROUTE_CHEAPEST;
        const uint64_t sum = search_case(&c, &settings, false, NULL).sum;
        settings.costs = &costs;
        ck_assert_uint_eq(search_case(&c, &settings, false, NULL).sum, sum);
    }
    free_case(&c);
}

SUITE("cost-model")
{
    tcase_add_loop_test(tests, no_sum_depends_on_the_costs, 0, 16);
}
