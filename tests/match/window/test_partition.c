/* The planner only chooses between plans that are all exact, so any plan must give the oracle's
 * values, also those that it would pick only for large genomes. */
#include "match/staircase.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

static kacs_partition random_plan(rng *r, const kacs_planner *planner, int length)
{
    const int k = planner->chance.errors;
    kacs_partition plan = {k + (int)random_below(r, (size_t)(length - k)), (int16_t)(k + 1),
                           .cost = 1};
    if (!planner->chance.edit && length <= planner->word_letters && random_chance(r, 0.5)) {
        plan.count = 2;
        plan.head = 1 + (int)random_below(r, (size_t)length - 1);
        plan.head_errors = (int8_t)random_below(r, (size_t)k);
        plan.last_errors = (int8_t)(k - 1 - plan.head_errors);
    }
    plan.depth = (int8_t)(1 + random_below(r, 4));
    plan.mirrored = planner->chance.both_strands && random_chance(r, 0.7);
    return plan;
}

static void expect_oracle(const pair_case *c, uint64_t seed)
{
    rng r = {seed};
    kacs_genome x = genome_of(c->x, c->protein);
    kacs_genome y = genome_of(c->y, c->protein);
    kacs_word_index index = {0};
    const kacs_finder_setup setup = {&index, settings_of(c).kernel, &kacs_default_costs,
                                     quiet_context()};
    ck_assert(kacs_word_index_build(&index, &y.text, c->rules.both_strands, 1, setup.context));
    const kacs_chance chance =
        kacs_chance_of(&setup.costs->calibration, &index, c->rules.errors, c->rules.edit);
    kacs_finder finder;
    ck_assert(kacs_finder_init(&finder, &setup, &chance, KACS_ROUTE_TRIE));
    finder.pair.x = &x.text;
    finder.pair.exclusion = KACS_NO_EXCLUSION;
    for (int length = c->rules.errors + 1; length < finder.planner.longest; length++)
        finder.planner.plans[length] = random_plan(&r, &finder.planner, length);

    kacs_result result = {.keep_steps = true};
    kacs_staircase_settle(&finder, (kacs_span){0, x.text.length}, &(kacs_steps){0},
                          &(kacs_answers){0}, 1, &result);
    int *values = values_of(c, &result.steps);
    int *expected = oracle_lambda(c->x, c->y, c->rules);
    EXPECT(memcmp(values, expected, strlen(c->x) * sizeof *values) == 0, "seed %d", (int)seed);
    EXPECT(!check_places(c, &result.steps), "seed %d: a wrong place", (int)seed);
    free(values);
    free(expected);
    kacs_steps_free(&result.steps);
    kacs_finder_free(&finder);
    kacs_word_index_free(&index);
    kacs_genome_free(&x);
    kacs_genome_free(&y);
}

START_TEST(any_plan_gives_the_oracles_values)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        pair_case c = make_case(seed, false);
        c.rules.errors = 1 + (int)(seed % 4);
        c.rules.both_strands = !c.protein && seed % 5 != 0;
        expect_oracle(&c, seed);
        free_case(&c);
    }
}

/* The runs of x end in other letters, so their short windows meet the whole crowd of y. */
START_TEST(a_mirrored_piece_in_a_crowd_gives_the_oracles_values)
{
    rng r = {(uint64_t)_i};
    pair_case c = {must_copy(""),
                   joined(tandem_repeat(_i % 3 ? "A" : "AC", 3000), random_letters(&r, DNA, 2000)),
                   .rules = {1 + _i % 3, _i >= 6, true, false}};
    for (size_t run = 8; run < 40; run += 3)
        c.x = joined(joined(c.x, tandem_repeat(_i % 3 ? "T" : "GT", run)),
                     random_letters(&r, DNA, 6));
    expect_oracle(&c, (uint64_t)_i);
    free_case(&c);
}

SUITE("partition")
{
    tcase_add_test(tests, any_plan_gives_the_oracles_values);
    tcase_add_loop_test(tests, a_mirrored_piece_in_a_crowd_gives_the_oracles_values, 0, 9);
}
