#include "match/bulk/descent.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    LETTERS = 300,
    QUERIES = 260
};

typedef enum plan_kind {
    PANELS,
    NARROW,
    PROTEIN_PANELS,
    KINDS
} plan_kind;

static kacs_cover random_cover(rng *r, const kacs_block_plan *plan)
{
    kacs_cover_builder builder;
    if (!kacs_cover_start(&builder, 2 + (int)random_below(r, 2), plan->errors, 0.25))
        return (kacs_cover){0};
    for (int letter = 0; letter < plan->depth; letter++)
        kacs_cover_add_letter(&builder);
    return kacs_cover_finish(&builder);
}

/* The cost model picks few of the possible plans on small inputs, so these are drawn at random. */
static kacs_block_plan random_plan(rng *r, plan_kind kind)
{
    kacs_block_plan plan = {.protein = kind == PROTEIN_PANELS, .narrow = kind == NARROW};
    plan.errors = (int)random_below(r, 6);
    plan.blocks = plan.errors + 1 + (int)random_below(r, 4);
    plan.depth = plan.blocks + (int)random_below(r, plan.protein ? 3 : 12);
    plan.key_letters = 1 + (int)random_below(r, plan.protein ? 4 : 11);
    plan.group_letters =
        1 + (int)random_below(r, (size_t)kacs_min(plan.key_letters, plan.protein ? 2 : 6));
    if (random_chance(r, 0.5))
        plan.cover = random_cover(r, &plan);
    return plan;
}

/* y is a mutant of x, with a short segment and a run of one letter that x shares. */
static pair_case random_case(rng *r, const kacs_block_plan *plan)
{
    const char *alphabet = plan->protein ? PROTEIN : DNA;
    pair_case c = {random_letters(r, alphabet, LETTERS), .protein = plan->protein,
                   .rules = {.errors = plan->errors}};
    memset(c.x + 180, 'A', random_below(r, 50));
    const double rate = (0.04 * plan->errors + 0.02) * (plan->protein ? 2.5 : 1);
    c.y = mutated(r, c.x, alphabet, rate, 0);
    c.y[100] = c.y[110] = BREAK;
    return c;
}

static void check_lengths(const kacs_block_plan *plan, const uint8_t *lengths, const int *exact,
                          int seed)
{
    const int cap = kacs_bulk_cap(kacs_block_plan_planes(plan), plan->errors, false);
    for (size_t i = 0; i < QUERIES; i++) {
        const int expected = exact[i] < cap ? exact[i] : cap;
        const int found = lengths[i] < cap ? lengths[i] : cap;
        EXPECT(exact[i] >= plan->depth ? found == expected : found <= expected,
               "seed %d, position %zu: %d for %d", seed, i, found, expected);
    }
}

static void check_plan(const kacs_block_plan *plan, const pair_case *c, int seed)
{
    kacs_bulk_space space = {0};
    kacs_buffer queries = {0};
    kacs_genome x = genome_of(c->x, c->protein);
    kacs_genome y = genome_of(c->y, c->protein);
    const kacs_word_index index = {.text = y.text}; /* the descent needs no trie */
    int *exact = oracle_lambda(c->x, c->y, c->rules);
    uint8_t lengths[QUERIES];
    kacs_bulk_task task = {&space, .index = &index, .threads = 1 + seed % 3,
                           .context = quiet_context(), .lengths = lengths};
    EXPECT(kacs_kmers_fit(&task.queries, &queries, QUERIES, false), "memory");
    for (size_t rank = 0; (task.kernel = kacs_kernel_available(rank)) != NULL; rank++) {
        kacs_kmers_extract(&task.queries, task.kernel, &x.text, 0);
        kacs_descent_run(&task, plan);
        check_lengths(plan, lengths, exact, seed);
    }
    free(exact);
    kacs_genome_free(&x);
    kacs_genome_free(&y);
    kacs_bulk_space_free(&space);
    kacs_buffer_free(&queries);
}

START_TEST(no_plan_misses_a_match_that_covers_its_blocks)
{
    for (int seed = 0; seed < 20; seed++) {
        rng r = {(uint64_t)(seed * KINDS + _i)};
        const kacs_block_plan plan = random_plan(&r, (plan_kind)_i);
        pair_case c = random_case(&r, &plan);
        check_plan(&plan, &c, seed);
        free_case(&c);
    }
}

SUITE("descent")
{
    tcase_add_loop_test(tests, no_plan_misses_a_match_that_covers_its_blocks, 0, KINDS);
}
