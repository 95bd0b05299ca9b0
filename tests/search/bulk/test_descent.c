#include "search/bulk/descent.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* The cost model picks few of the possible layouts on small inputs, so these are drawn at random.
 */
static kacs_layout random_layout(rng *r)
{
    kacs_layout layout = {.edit = random_chance(r, 0.5)};
    layout.errors = (int)random_below(r, layout.edit ? KACS_TILE_MAX_EDIT : 6) + layout.edit;
    layout.blocks = layout.errors + 1 + (int)random_below(r, 4);
    layout.depth = layout.blocks + (int)random_below(r, 12);
    layout.key_letters = 1 + (int)random_below(r, layout.edit ? 7 : 11);
    layout.group_letters = 1 + (int)random_below(r, (size_t)kacs_min(layout.key_letters, 6));
    return layout;
}

START_TEST(no_layout_misses_a_match_that_covers_its_blocks)
{
    kacs_options options = {0};
    kacs_monitor monitor;
    kacs_monitor_init(&monitor, &options, 1);
    kacs_descent_space space = {0};
    kacs_buffer queries = {0};
    for (int seed = 0; seed < 60; seed++) {
        rng r = {(uint64_t)seed};
        kacs_layout layout = random_layout(&r);
        pair_case c = {random_letters(&r, DNA, 300), .rules = {layout.errors, layout.edit}};
        c.y = mutated(&r, c.x, DNA, 0.04 * layout.errors + 0.02, layout.edit ? 0.06 : 0);
        c.y[100] = c.y[120] = BREAK;
        kacs_genome x = genome_of(c.x, false);
        kacs_genome y = genome_of(c.y, false);
        uint8_t lengths[260];
        kacs_descent descent = {&space,
                                settings_of(&c).kernel,
                                &y.text,
                                layout,
                                .threads = 1 + seed % 3,
                                .monitor = &monitor,
                                .lengths = lengths};
        EXPECT(kacs_strips_fit(&descent.queries, &queries, sizeof lengths, false), "memory");
        kacs_strips_cut(&descent.queries, descent.kernel, &x.text, 0);
        kacs_descent_run(&descent);

        int *exact = oracle_lambda(c.x, c.y, c.rules);
        int cap = kacs_layout_cap(layout.errors, layout.edit);
        for (size_t i = 0; i < sizeof lengths; i++) {
            int expected = exact[i] < cap ? exact[i] : cap;
            int found = lengths[i] < cap ? lengths[i] : cap;
            EXPECT(exact[i] >= kacs_layout_sure(&layout) ? found == expected : found <= expected,
                   "seed %d, position %zu: %d for %d", seed, i, found, expected);
        }
        free(exact);
        kacs_genome_free(&x);
        kacs_genome_free(&y);
        free_case(&c);
    }
    kacs_descent_space_free(&space);
    kacs_buffer_free(&queries);
}

SUITE("descent")
{
    tcase_add_test(tests, no_layout_misses_a_match_that_covers_its_blocks);
}
