#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    BATCHES = 15 /* enough that none comes near the time limit of a test */
};

/* KACS_TEST_CASES asks for a longer run. */
static uint64_t cases_per_batch(void)
{
    const char *count = getenv("KACS_TEST_CASES");
    return (count ? strtoull(count, NULL, 10) : 600) / BATCHES;
}

static void check_batch(int batch, bool self)
{
    kacs_tally tally = {0};
    for (uint64_t n = 0; n < cases_per_batch(); n++) {
        uint64_t seed = n * BATCHES + (uint64_t)batch;
        pair_case c = make_case(seed, self);
        const char *problem = check_every_route(&c, &tally);
        EXPECT(!problem, "seed %d: %s", (int)seed, problem);
        free_case(&c);
    }
    ck_assert(tally.diagonal_steps && tally.descent_starts && tally.lookup_starts &&
              tally.trie_windows && tally.scan_windows);
}

START_TEST(lambda_equals_the_oracle_by_every_route_and_kernel)
{
    check_batch(_i, false);
}

START_TEST(plcp_equals_the_oracle_by_every_route_and_kernel)
{
    check_batch(_i, true);
}

static const struct {
    rules rules;
    int forth[9];
    int back[10];
} worked[] = {
    {{.errors = 0}, {3, 2, 1, 4, 4, 3, 2, 1, 1}, {1, 4, 3, 2, 1, 4, 3, 2, 1, 1}},
    {{.errors = 1}, {5, 4, 5, 5, 5, 4, 3, 2, 1}, {5, 5, 4, 3, 5, 5, 4, 3, 2, 1}},
    {{1, .both_strands = true}, {5, 5, 5, 5, 5, 4, 3, 2, 1}, {5, 5, 4, 3, 5, 5, 4, 3, 2, 1}},
    {{1, .edit = true}, {8, 7, 6, 5, 5, 4, 3, 2, 1}, {5, 5, 7, 6, 5, 5, 4, 3, 2, 1}},
};

START_TEST(the_oracle_gives_the_worked_examples)
{
    int *forth = oracle_lambda("ACGTACGGT", "TTACGACGGA", worked[_i].rules);
    int *back = oracle_lambda("TTACGACGGA", "ACGTACGGT", worked[_i].rules);
    ck_assert_mem_eq(forth, worked[_i].forth, sizeof worked[_i].forth);
    ck_assert_mem_eq(back, worked[_i].back, sizeof worked[_i].back);
    free(forth);
    free(back);
}

static void check_and_free(pair_case c)
{
    const char *problem = check_every_route(&c, NULL);
    EXPECT(!problem, "%s", problem);
    free_case(&c);
}

/* Long enough for crowded subtrees, the choice of rare words and the copying of periods. */
START_TEST(long_repeats_equal_the_oracle)
{
    rng r = {(uint64_t)_i};
    char *unit = random_letters(&r, DNA, (size_t[]){1, 2, 6, 45}[_i % 4]);
    char *repeat = tandem_repeat(unit, 1500);
    pair_case c = {mutated(&r, repeat, DNA, _i < 4 ? 0 : 0.004, 0),
                   mutated(&r, repeat, DNA, 0.03, 0),
                   .rules = {1 + _i % 3, .both_strands = _i % 2}};
    c.x = joined(c.x, random_letters(&r, DNA, 40));
    free(unit);
    free(repeat);
    check_and_free(c);
}

/* Enough copies for rare seeds, sorted ties, recurrences and equivalent anchors. */
START_TEST(noisy_tandem_repeats_equal_the_oracle)
{
    rng r = {(uint64_t)_i};
    char *unit = random_letters(&r, DNA, (size_t[]){1, 3, 6, 17}[_i % 4]);
    char *repeat = tandem_repeat(unit, 6000);
    const double noise = (double[]){0.002, 0.01, 0.03}[_i % 3];
    const bool edit = _i >= 12;
    pair_case c = {.rules = {1 + _i / 4 % 3, edit, _i % 5 == 0}};
    c.x = mutated(&r, repeat + (edit ? 5700 : 5000), DNA, 2 * noise, edit ? noise : 0);
    c.y = mutated(&r, repeat, DNA, noise, edit ? noise : 0);
    c.y[3000] = BREAK;
    free(unit);
    free(repeat);
    check_and_free(c);
}

START_TEST(a_long_repeat_equals_the_oracle_under_edit_distance)
{
    rng r = {7};
    char *repeat = tandem_repeat("TTAGGG", 900);
    check_and_free((pair_case){repeat, mutated(&r, repeat, DNA, 0.05, 0.03), .rules = {2, true}});
}

/* Every start is a step, so this would take hours if each were searched. */
START_TEST(poly_a_against_a_shorter_run)
{
    const uint64_t n = 2000000;
    const uint64_t m = 700000;
    pair_case c = {tandem_repeat("A", n), tandem_repeat("A", m), .rules = {2, _i, true}};
    kacs_settings settings = settings_of(&c);
    uint64_t longest = m + (_i ? 2 : 0);
    ck_assert_uint_eq(search_case(&c, &settings, false, NULL).sum,
                      (n - longest) * longest + longest * (longest + 1) / 2);
    free_case(&c);
}

/* Too long for the oracle: many chunks, several passes and crowded panels. */
static pair_case large_case(int number)
{
    rng r = {(uint64_t)number};
    char *core = random_letters(&r, DNA, 60000);
    pair_case c = {.rules = {1 + number / 2 % 2, number % 2, true, number >= 4}};
    c.y = joined(mutated(&r, core, DNA, 0.06, 0.005), tandem_repeat("A", 70000));
    c.x = joined(joined(core, random_letters(&r, "AAACGT", 70000)), tandem_repeat("AAAAAAC", 300));
    for (int n = 0; n < 30; n++)
        c.x[random_below(&r, 130000)] = c.y[random_below(&r, 50000)] = BREAK;
    if (c.rules.self) {
        c.x = joined(c.x, c.y);
        c.y = must_copy(c.x);
    }
    return c;
}

static uint64_t sum_at_any_thread_count(const pair_case *c, kacs_route route, kacs_tally *tally)
{
    kacs_settings settings = settings_of(c);
    settings.route = route;
    kacs_result one = search_case(c, &settings, true, tally);
    settings.threads = 3;
    kacs_result three = search_case(c, &settings, true, NULL);
    ck_assert_uint_eq(three.steps.count, one.steps.count);
    ck_assert(memcmp(one.steps.items, three.steps.items, one.steps.count * sizeof(kacs_step)) == 0);
    ck_assert_uint_eq(search_case(c, &settings, false, NULL).sum, one.sum);
    kacs_steps_free(&one.steps);
    kacs_steps_free(&three.steps);
    return one.sum;
}

START_TEST(large_cases_agree_between_methods_and_threads)
{
    pair_case c = large_case(_i);
    kacs_settings settings = settings_of(&c);
    settings.route = KACS_ROUTE_TRIE;
    settings.threads = 3;
    const uint64_t sum = search_case(&c, &settings, false, NULL).sum;
    kacs_tally tally = {0};
    ck_assert_uint_eq(sum_at_any_thread_count(&c, KACS_ROUTE_CHEAPEST, &tally), sum);
    if (c.rules.edit)
        ck_assert_uint_eq(sum_at_any_thread_count(&c, KACS_ROUTE_DESCENT, &tally), sum);
    ck_assert_uint_gt(tally.descent_starts, 0);
    if (!c.rules.edit) {
        ck_assert_uint_eq(sum_at_any_thread_count(&c, KACS_ROUTE_LOOKUP, &tally), sum);
        ck_assert_uint_gt(tally.lookup_starts, 0);
    }
    free_case(&c);
}

SUITE("search")
{
    tcase_add_loop_test(tests, the_oracle_gives_the_worked_examples, 0, COUNT(worked));
    tcase_add_loop_test(tests, lambda_equals_the_oracle_by_every_route_and_kernel, 0, BATCHES);
    tcase_add_loop_test(tests, plcp_equals_the_oracle_by_every_route_and_kernel, 0, BATCHES);
    tcase_add_loop_test(tests, long_repeats_equal_the_oracle, 0, 8);
    tcase_add_loop_test(tests, noisy_tandem_repeats_equal_the_oracle, 0, 20);
    tcase_add_test(tests, a_long_repeat_equals_the_oracle_under_edit_distance);
    tcase_add_loop_test(tests, poly_a_against_a_shorter_run, 0, 2);
    tcase_add_loop_test(tests, large_cases_agree_between_methods_and_threads, 0, 6);
}
