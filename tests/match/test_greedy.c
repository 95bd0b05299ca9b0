#include "match/extend/extend.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* What kmacs finds at x[i] if the longest exact match there is unique; otherwise 0. */
static int kmacs_value(const pair_case *c, const char *target, size_t i)
{
    int longest = 0;
    int value = 0;
    for (size_t j = 0; target[j]; j++) {
        int exact = oracle_excludes(c->x, i, j, c->rules)
                        ? 0
                        : oracle_prefix(c->x + i, target + j, (rules){0});
        if (exact >= longest)
            value = exact > longest ? oracle_prefix(c->x + i, target + j, c->rules) : 0;
        longest = exact > longest ? exact : longest;
    }
    return value;
}

START_TEST(greedy_lies_between_kmacs_and_the_exact_value)
{
    for (int seed = 0; seed < 150; seed++) {
        pair_case c = make_case((uint64_t)seed, _i);
        c.rules.errors = seed % 25 ? c.rules.errors : 100;
        kacs_settings settings = settings_of(&c);
        settings.greedy = true;
        kacs_result result = search_case(&c, &settings, true, NULL);
        int *values = values_of(&c, &result.steps);
        int *exact = oracle_lambda(c.x, c.y, c.rules);
        char *target = oracle_target(c.y, c.rules);
        uint64_t sum = 0;
        for (size_t i = 0; c.x[i]; i++) {
            EXPECT(values[i] <= exact[i] && values[i] >= kmacs_value(&c, target, i),
                   "seed %d, position %zu: %d, with %d exact", seed, i, values[i], exact[i]);
            sum += (uint64_t)values[i];
        }
        EXPECT(result.sum == sum && !check_places(&c, &result.steps), "seed %d", seed);
        free(values);
        free(exact);
        free(target);
        kacs_steps_free(&result.steps);
        free_case(&c);
    }
}

START_TEST(greedy_is_the_same_for_any_threads_and_kernel)
{
    rng r = {1};
    pair_case c = {random_letters(&r, DNA, 40000), .rules = {12, _i, true}};
    c.y = mutated(&r, c.x, DNA, 0.2, 0.02);
    kacs_settings settings = settings_of(&c);
    settings.greedy = true;
    uint64_t sum = search_case(&c, &settings, false, NULL).sum;
    for (size_t rank = 0; kacs_kernel_available(rank); rank++) {
        settings.kernel = kacs_kernel_available(rank);
        settings.threads = 2 + (int)rank;
        ck_assert_uint_eq(search_case(&c, &settings, false, NULL).sum, sum);
    }
    free_case(&c);
}

START_TEST(the_banded_extension_equals_landau_vishkin)
{
    int64_t fronts[2 * KACS_MAX_ERRORS + 3];
    for (int seed = 0; seed < 300; seed++) {
        rng r = {(uint64_t)seed};
        const char *alphabet = seed % 4 ? DNA : PROTEIN;
        char *letters = random_letters(&r, alphabet, 30 + random_below(&r, 3000));
        char *other = mutated(&r, letters, alphabet, 0.1 * (seed % 7), 0.05 + 0.1 * (seed % 3));
        kacs_genome x = genome_of(letters, seed % 4 == 0);
        kacs_genome y = genome_of(other, seed % 4 == 0);
        int k = 6 + (int)random_below(&r, seed % 10 ? 150 : KACS_MAX_ERRORS - 5);
        kacs_pair pair = {&x.text, &y.text, k, true, .segment = {0, x.text.length}, fronts};
        int64_t length = kacs_myers_extend(&pair, 3, 2);
        EXPECT(length == kacs_extend(&pair, 3, 2).x || (length < 0 && seed % 7 == 0), "seed %d",
               seed);
        kacs_genome_free(&x);
        kacs_genome_free(&y);
        free(letters);
        free(other);
    }
}

SUITE("greedy")
{
    tcase_add_loop_test(tests, greedy_lies_between_kmacs_and_the_exact_value, 0, 2);
    tcase_add_test(tests, the_banded_extension_equals_landau_vishkin);
    tcase_add_loop_test(tests, greedy_is_the_same_for_any_threads_and_kernel, 0, 2);
}
