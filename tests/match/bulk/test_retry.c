#include "match/bulk/bulk.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>

enum {
    LETTERS = 500,
    QUERIES = LETTERS - KACS_KMER_BASES
};

/* Only the middle of x has a homologue, in two segments. PLCP has it within x itself. */
static pair_case random_case(rng *r, int number)
{
    pair_case c = {.protein = number % 3 == 2};
    c.rules = (rules){1 + number % 2, .edit = number % 3 == 1, .self = number % 4 == 3};
    const char *alphabet = c.protein ? PROTEIN : DNA;
    char *middle = random_letters(r, alphabet, LETTERS / 5);
    char *mutant = mutated(r, middle, alphabet, 0.1, 0);
    c.x = joined(joined(random_letters(r, alphabet, LETTERS * 3 / 5), middle), mutant);
    c.y = c.rules.self ? must_copy(c.x)
                       : joined(mutated(r, c.x + LETTERS * 3 / 5, alphabet, 0.1, 0),
                                random_letters(r, alphabet, LETTERS));
    if (!c.rules.self)
        c.y[50] = BREAK;
    return c;
}

/* A load whose windows are so dear that a retry always pays. */
static kacs_bulk_load dear_load(kacs_finder *finder, bool with_places)
{
    kacs_bulk_load load = kacs_bulk_load_of(finder, QUERIES, with_places);
    for (int length = 0; length < KACS_KMER_BASES; length++)
        load.window_costs[length] = 1e6;
    return load;
}

static kacs_bulk_plan deep_plan(const pair_case *c, const kacs_bulk_load *load)
{
    const int k = c->rules.errors;
    kacs_bulk_plan plan = {c->rules.edit ? KACS_BULK_JOIN : KACS_BULK_DESCENT,
                           .sure = c->protein ? 9 : 16};
    if (c->rules.edit) {
        plan.join.depth = plan.sure;
        kacs_join_plan_choose(&(kacs_join_load){load->costs, *load->chance, QUERIES, plan.sure, 1},
                              &plan.join.tier);
    } else {
        plan.descent = (kacs_block_plan){k,
                                         c->protein,
                                         .depth = plan.sure,
                                         .blocks = k + 1,
                                         .group_letters = 1,
                                         .key_letters = 4};
    }
    return plan;
}

static void check_answers(const pair_case *c, const kacs_bulk_task *task, int sure)
{
    const int cap = kacs_bulk_cap(task->index->text.planes, c->rules.errors, c->rules.edit);
    int *exact = oracle_lambda(c->x, c->y, c->rules);
    for (size_t i = 0; i < QUERIES; i++) {
        const int found = task->lengths[i];
        if (found >= cap)
            continue;
        EXPECT(exact[i] >= sure ? found == exact[i] : found <= exact[i], "position %zu: %d for %d",
               i, found, exact[i]);
        if (task->places && found > 0) {
            const uint32_t place = task->places[i];
            const char *y = c->y + place + (!c->rules.self && place >= 50);
            EXPECT(oracle_prefix(c->x + i, y, c->rules) >= found, "the place of %zu", i);
        }
    }
    free(exact);
}

START_TEST(a_retry_settles_what_a_deep_search_left)
{
    rng r = {(uint64_t)_i};
    pair_case c = random_case(&r, _i);
    kacs_genome x = genome_of(c.x, c.protein);
    kacs_genome y = genome_of(c.y, c.protein);
    kacs_word_index index = {0};
    const kacs_finder_setup setup = {&index, settings_of(&c).kernel, &kacs_default_costs,
                                     quiet_context()};
    ck_assert(kacs_word_index_build(&index, &y.text, false, 1, setup.context));
    const kacs_chance chance =
        kacs_chance_of(&setup.costs->calibration, &index, c.rules.errors, c.rules.edit);
    kacs_finder finder;
    ck_assert(kacs_finder_init(&finder, &setup, &chance, KACS_ROUTE_TRIE));

    kacs_bulk_space space = {0};
    kacs_buffer kmers = {0};
    uint8_t lengths[QUERIES];
    uint32_t places[QUERIES];
    kacs_bulk_task task = {&space,
                           setup.kernel,
                           &index,
                           .threads = 1 + _i % 2,
                           .context = setup.context,
                           .exclusion = c.rules.edit ? c.rules.errors : 0,
                           .lengths = lengths,
                           .places = c.rules.self || _i >= 12 ? places : NULL};
    ck_assert(kacs_kmers_fit(&task.queries, &kmers, QUERIES, c.rules.self));
    kacs_kmers_extract(&task.queries, task.kernel, &x.text, 0);
    const kacs_bulk_load load = dear_load(&finder, task.places != NULL);
    const kacs_bulk_plan deep = deep_plan(&c, &load);
    kacs_bulk_run(&task, &deep);
    const int sure = kacs_retry_unsettled(&task, &load, deep.sure);
    ck_assert_int_lt(sure, deep.sure);
    check_answers(&c, &task, sure);

    kacs_bulk_space_free(&space);
    kacs_buffer_free(&kmers);
    kacs_finder_free(&finder);
    kacs_word_index_free(&index);
    kacs_genome_free(&x);
    kacs_genome_free(&y);
    free_case(&c);
}

SUITE("retry")
{
    tcase_add_loop_test(tests, a_retry_settles_what_a_deep_search_left, 0, 24);
}
