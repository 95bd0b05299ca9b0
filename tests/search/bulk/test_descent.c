#include "search/bulk/descent.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* The cost model picks few of the possible plans on small inputs, so these are drawn at random.
 */
static kacs_block_plan random_plan(rng *r)
{
    kacs_block_plan plan = {.edit = random_chance(r, 0.5)};
    plan.errors = (int)random_below(r, plan.edit ? KACS_PANEL_MAX_EDIT : 6) + plan.edit;
    plan.blocks = plan.errors + 1 + (int)random_below(r, 4);
    plan.depth = plan.blocks + (int)random_below(r, 12);
    plan.key_letters = 1 + (int)random_below(r, plan.edit ? 7 : 11);
    plan.group_letters = 1 + (int)random_below(r, (size_t)kacs_min(plan.key_letters, 6));
    return plan;
}

START_TEST(no_plan_misses_a_match_that_covers_its_blocks)
{
    kacs_bulk_space space = {0};
    kacs_buffer queries = {0};
    for (int seed = 0; seed < 60; seed++) {
        rng r = {(uint64_t)seed};
        kacs_block_plan plan = random_plan(&r);
        pair_case c = {random_letters(&r, DNA, 300), .rules = {plan.errors, plan.edit}};
        c.y = mutated(&r, c.x, DNA, 0.04 * plan.errors + 0.02, plan.edit ? 0.06 : 0);
        c.y[100] = c.y[120] = BREAK;
        kacs_genome x = genome_of(c.x, false);
        kacs_genome y = genome_of(c.y, false);
        uint8_t lengths[260];
        const kacs_word_index index = {.text = y.text}; /* the descent needs no trie */
        kacs_bulk_task task = {&space,
                               settings_of(&c).kernel,
                               &index,
                               .threads = 1 + seed % 3,
                               .monitor = quiet_monitor(),
                               .lengths = lengths};
        EXPECT(kacs_kmers_fit(&task.queries, &queries, sizeof lengths, false), "memory");
        kacs_kmers_extract(&task.queries, task.kernel, &x.text, 0);
        kacs_descent_run(&task, &plan);

        int *exact = oracle_lambda(c.x, c.y, c.rules);
        int cap = kacs_bulk_cap(plan.errors, plan.edit);
        for (size_t i = 0; i < sizeof lengths; i++) {
            int expected = exact[i] < cap ? exact[i] : cap;
            int found = lengths[i] < cap ? lengths[i] : cap;
            EXPECT(exact[i] >= kacs_block_plan_sure(&plan) ? found == expected : found <= expected,
                   "seed %d, position %zu: %d for %d", seed, i, found, expected);
        }
        free(exact);
        kacs_genome_free(&x);
        kacs_genome_free(&y);
        free_case(&c);
    }
    kacs_bulk_space_free(&space);
    kacs_buffer_free(&queries);
}

SUITE("descent")
{
    tcase_add_test(tests, no_plan_misses_a_match_that_covers_its_blocks);
}
