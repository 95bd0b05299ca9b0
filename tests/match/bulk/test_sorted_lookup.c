#include "match/bulk/bulk.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>

enum {
    QUERIES = 260
};

/* The lengths that a sorted lookup finds for the first starts of x. */
static void look_up_case(const pair_case *c, kacs_lookup_plan plan, uint8_t *lengths)
{
    kacs_genome x = genome_of(c->x, false);
    kacs_genome y = genome_of(c->y, false);
    kacs_word_index index = {0};
    kacs_bulk_space space = {0};
    kacs_buffer queries = {0};
    kacs_bulk_task task = {&space, settings_of(c).kernel, &index, .threads = 1,
                           .context = quiet_context()};
    task.lengths = lengths;
    EXPECT(kacs_word_index_build(&index, &y.text, true, 1, task.context) &&
               kacs_kmers_fit(&task.queries, &queries, QUERIES, false),
           "memory");
    kacs_kmers_extract(&task.queries, task.kernel, &x.text, 0);
    kacs_sorted_lookup_run(&task, &plan);
    kacs_buffer_free(&queries);
    kacs_bulk_space_free(&space);
    kacs_word_index_free(&index);
    kacs_genome_free(&x);
    kacs_genome_free(&y);
}

/* The cost model picks few of the possible plans on small inputs, so these are drawn at random.
 */
START_TEST(no_plan_misses_a_match_that_covers_its_halves)
{
    for (int seed = 0; seed < 60; seed++) {
        rng r = {(uint64_t)seed};
        kacs_lookup_plan plan = {.errors = 1 + (int)random_below(&r, 5)};
        plan.head = 3 + plan.errors + (int)random_below(&r, 6);
        plan.depth = plan.head + 3 + plan.errors + (int)random_below(&r, 6);
        pair_case c = {random_letters(&r, DNA, 300), .rules = {plan.errors, false, true}};
        c.y = mutated(&r, c.x, DNA, 0.05 * plan.errors + 0.02, 0);
        c.y[100] = c.y[120] = BREAK;
        uint8_t lengths[QUERIES];
        look_up_case(&c, plan, lengths);

        int *exact = oracle_lambda(c.x, c.y, c.rules);
        for (size_t i = 0; i < QUERIES; i++) {
            int expected = exact[i] < KACS_KMER_BASES ? exact[i] : KACS_KMER_BASES;
            EXPECT(exact[i] >= plan.depth ? lengths[i] == expected : lengths[i] <= expected,
                   "seed %d, position %zu: %d for %d", seed, i, lengths[i], expected);
        }
        free(exact);
        free_case(&c);
    }
}

/* The longer run crowds a subtree, and the shorter only gives many matches. */
START_TEST(a_query_that_meets_a_repeat_is_left_to_others)
{
    rng r = {1};
    pair_case c = {joined(tandem_repeat("A", 16), random_letters(&r, "CG", 300)),
                   tandem_repeat("A", _i ? 2000 : 100), .rules = {2, false, true}};
    uint8_t lengths[QUERIES];
    look_up_case(&c, (kacs_lookup_plan){.errors = 2, .depth = 16, .head = 8}, lengths);
    ck_assert_uint_eq(lengths[0], KACS_KMER_BASES);
    ck_assert_uint_le(lengths[16], 2);
    free_case(&c);
}

SUITE("sorted-lookup")
{
    tcase_add_test(tests, no_plan_misses_a_match_that_covers_its_halves);
    tcase_add_loop_test(tests, a_query_that_meets_a_repeat_is_left_to_others, 0, 2);
}
