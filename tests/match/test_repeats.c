/* The paths that only repeats, or stretches without a homologue, lead to. */
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

static void check_route(pair_case c, kacs_route route, kacs_tally *tally)
{
    int *expected = oracle_lambda(c.x, c.y, c.rules);
    kacs_settings settings = settings_of(&c);
    settings.route = route;
    kacs_result result = search_case(&c, &settings, true, tally);
    int *values = values_of(&c, &result.steps);
    ck_assert_mem_eq(values, expected, strlen(c.x) * sizeof *values);
    const char *problem = check_places(&c, &result.steps);
    EXPECT(!problem, "%s", problem);
    kacs_steps_free(&result.steps);
    free(values);
    free(expected);
    free_case(&c);
}

static void add_breaks(rng *r, char *text, int count)
{
    for (const size_t length = strlen(text); count > 0; count--)
        memset(text + 1 + random_below(r, length - 4), BREAK, 1 + random_below(r, 3));
}

/* The long poly-A has too many occurrences to be shared. */
START_TEST(unrelated_starts_share_their_searches)
{
    rng r = {(uint64_t)_i};
    pair_case c = {joined(random_letters(&r, DNA, 400), tandem_repeat("AAAAAAAAAAAC", 40)),
                   joined(random_letters(&r, DNA, 1500), tandem_repeat("A", _i < 3 ? 1 : 1200)),
                   .rules = {1 + _i % 3, .both_strands = _i % 2}};
    add_breaks(&r, c.x, 5);
    add_breaks(&r, c.y, 20);
    kacs_tally tally = {0};
    check_route(c, KACS_ROUTE_TRIE, &tally);
    ck_assert(_i >= 3 || tally.trie_windows < tally.starts * 3 / 4);
}

/* Enough copies for joined marks, restarts, recent diagonals and starts kept from the descent. */
START_TEST(a_satellite_with_a_homologue_equals_the_oracle)
{
    rng r = {(uint64_t)_i};
    char *repeat = tandem_repeat(_i % 2 ? "GGAAT" : "CA", 4000);
    const bool edit = _i >= 4;
    pair_case c = {.y = mutated(&r, repeat, DNA, 0.02, 0), .rules = {1 + _i % 3, edit, _i == 1}};
    c.x = mutated(&r, c.y + (edit ? 3880 : 3600), DNA, 0.02, edit ? 0.005 : 0);
    add_breaks(&r, c.x, 1);
    add_breaks(&r, c.y, 6);
    free(repeat);
    check_route(c, _i % 3 < 2 ? KACS_ROUTE_TRIE : KACS_ROUTE_DESCENT, NULL);
}

/* Some repeats of x end just as one of y does, and then match on. With an error, the mutations lie
 * further apart than the ties are sorted. */
START_TEST(broken_repeats_equal_the_oracle)
{
    rng r = {(uint64_t)_i};
    char *repeat = tandem_repeat((const char *[]){"A", "CA", "GGAAT"}[_i % 3], 3000);
    pair_case c = {mutated(&r, repeat + 2500, DNA, 0.006, 0), mutated(&r, repeat, DNA, 0.002, 0),
                   .rules = {_i == 6, .both_strands = _i % 2}};
    add_breaks(&r, c.x, 2);
    add_breaks(&r, c.y, 4);
    free(repeat);
    check_route(c, KACS_ROUTE_TRIE, NULL);
}

SUITE("repeats")
{
    tcase_add_loop_test(tests, unrelated_starts_share_their_searches, 0, 6);
    tcase_add_loop_test(tests, a_satellite_with_a_homologue_equals_the_oracle, 0, 6);
    tcase_add_loop_test(tests, broken_repeats_equal_the_oracle, 0, 7);
}
