/* The search as a matrix uses it: many related queries at once, whose equal k-mers are searched
 * only once, in passes that may end in the middle of a query. */
#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    FAMILY = 7
};

/* Relatives that share an island which the first lacks. They have breaks, repeats and reversed
 * parts, and the last is a copy of the one before. */
static void make_family(rng *r, size_t length, char *family[FAMILY])
{
    char *core = joined(random_letters(r, DNA, length), tandem_repeat("ACC", length / 8));
    char *island = random_letters(r, DNA, length);
    for (int g = 0; g < FAMILY - 1; g++) {
        char *own = mutated(r, island + random_below(r, length / 2), DNA, 0.004, 0.002);
        char *extra = g == 0 ? random_letters(r, DNA, length) : must_copy(own);
        family[g] = joined(mutated(r, core, DNA, 0.03, 0.005), extra);
        if (g == 3) {
            char *flipped = reverse_complement(family[g]);
            free(family[g]);
            family[g] = flipped;
        }
        for (size_t b = random_below(r, 4); b > 0; b--)
            family[g][1 + random_below(r, strlen(family[g]) - 2)] = BREAK;
        free(own);
    }
    family[FAMILY - 1] = must_copy(family[FAMILY - 2]);
    free(core);
    free(island);
}

typedef struct family_search {
    char *letters[FAMILY];
    kacs_genome genomes[FAMILY];
    int *values[FAMILY]; /* the oracle's, against the first */
    uint64_t sums[FAMILY];
} family_search;

static void expect_oracle(const family_search *f, rules r, const kacs_settings *settings,
                          bool keep_steps, kacs_tally *tally)
{
    kacs_query queries[FAMILY];
    for (int g = 0; g < FAMILY; g++)
        queries[g] = (kacs_query){&f->genomes[g].text, {.keep_steps = keep_steps}};
    search_queries(&f->genomes[0].text, settings, queries, FAMILY, tally);
    for (int g = 0; g < FAMILY; g++) {
        kacs_result *result = &queries[g].result;
        EXPECT(result->sum == f->sums[g], "route %d, genome %d: the sum", settings->route, g);
        if (!keep_steps)
            continue;
        const pair_case c = {f->letters[g], f->letters[0], .rules = r};
        int *values = values_of(&c, &result->steps);
        EXPECT(memcmp(values, f->values[g], strlen(c.x) * sizeof *values) == 0 &&
                   !check_places(&c, &result->steps),
               "route %d, genome %d: a value or a place", settings->route, g);
        free(values);
        kacs_steps_free(&result->steps);
    }
}

START_TEST(many_queries_equal_the_oracle_by_every_route_and_kernel)
{
    rng random = {(uint64_t)_i};
    const rules r = {_i % 4, .edit = _i % 4 > 0 && _i >= 8, .both_strands = _i / 4 % 2 == 0};
    family_search f;
    make_family(&random, 250, f.letters);
    for (int g = 0; g < FAMILY; g++) {
        f.genomes[g] = genome_of(f.letters[g], false);
        f.values[g] = oracle_lambda(f.letters[g], f.letters[0], r);
        f.sums[g] = oracle_sum(f.letters[g], f.letters[0], r);
    }
    kacs_settings settings = settings_of(&(pair_case){.rules = r});
    for (int route = KACS_ROUTE_CHEAPEST; route <= KACS_ROUTE_SCAN; route++) {
        kacs_tally tally = {0};
        settings.route = (kacs_route)route;
        for (size_t rank = 0; kacs_kernel_available(rank); rank++) {
            settings.kernel = kacs_kernel_available(rank);
            settings.threads = 1 + (int)(rank + (size_t)_i) % 3;
            expect_oracle(&f, r, &settings, false, &tally);
            expect_oracle(&f, r, &settings, true, &tally);
        }
        const bool lookup_serves = !r.edit && r.both_strands && r.errors > 0;
        if (route == KACS_ROUTE_DESCENT || (route == KACS_ROUTE_LOOKUP && lookup_serves))
            ck_assert_uint_gt(tally.duplicates, (tally.descent_starts + tally.lookup_starts) / 10);
    }
    for (int g = 0; g < FAMILY; g++) {
        kacs_genome_free(&f.genomes[g]);
        free(f.values[g]);
        free(f.letters[g]);
    }
}

typedef struct passes {
    size_t count;
    size_t done;
} passes;

static void count_pass(void *context, size_t done)
{
    passes *p = context;
    EXPECT(done >= p->done, "finished queries came undone");
    *p = (passes){p->count + 1, done};
}

/* Each query has three chunks, and a pass has room for only one wave of 16. */
START_TEST(passes_that_end_within_a_query_equal_the_oracle)
{
    enum {
        QUERIES = 12
    };
    rng random = {(uint64_t)_i};
    const rules r = {2, .both_strands = true};
    char *y = random_letters(&random, DNA, 150);
    char *x = joined(random_letters(&random, DNA, 12400), must_copy(y));
    kacs_genome genomes[QUERIES];
    kacs_query queries[QUERIES];
    uint64_t sums[QUERIES];
    for (int q = 0; q < QUERIES; q++) {
        x[1 + random_below(&random, 12000)] = BREAK;
        genomes[q] = genome_of(x, false);
        queries[q] = (kacs_query){.x = &genomes[q].text};
        sums[q] = oracle_sum(x, y, r);
    }
    passes seen = {0};
    kacs_tally tally = {0};
    kacs_settings settings = settings_of(&(pair_case){.rules = r});
    settings.route = _i ? KACS_ROUTE_LOOKUP : KACS_ROUTE_DESCENT;
    settings.threads = 2;
    settings.pass_bytes = 1;
    settings.on_done = count_pass;
    settings.data = &seen;
    kacs_genome indexed = genome_of(y, false);
    search_queries(&indexed.text, &settings, queries, QUERIES, &tally);
    ck_assert(seen.count == 3 && seen.done == QUERIES && tally.duplicates > 0);
    for (int q = 0; q < QUERIES; q++) {
        ck_assert_uint_eq(queries[q].result.sum, sums[q]);
        kacs_genome_free(&genomes[q]);
    }
    kacs_genome_free(&indexed);
    free(x);
    free(y);
}

static void note_descent(void *context, kacs_level level, const char *text)
{
    (void)level;
    if (strncmp(text, "batched descent: ", strlen("batched descent: ")) == 0)
        *(long *)context = strtol(strchr(text, ':') + 1, NULL, 10);
}

START_TEST(a_whole_matrix_equals_the_oracle)
{
    rng random = {(uint64_t)_i};
    const rules r = {2 - _i, .edit = _i, .both_strands = true};
    char *family[FAMILY];
    make_family(&random, _i ? 200 : 400, family);
    long descended = 0;
    kacs_options options = options_of(&(pair_case){.rules = r});
    options.threads = 3;
    options.bootstrap = _i;
    options.on_message = note_descent;
    options.context = &descended;
    kacs_genomes *genomes = genomes_of((const char *const *)family, FAMILY, &options);
    kacs_matrix *matrix = NULL;
    ck_assert_int_eq(kacs_matrix_compute(genomes, &options, &matrix, NULL), KACS_OK);
    ck_assert_int_gt(descended, 0);
    for (size_t x = 0; x < FAMILY; x++)
        for (size_t y = 0; y < FAMILY; y++)
            EXPECT(kacs_matrix_acs(matrix, x, y) == (double)oracle_sum(family[x], family[y], r) /
                                                        (double)kacs_genomes_length(genomes, x),
                   "%zu against %zu", x, y);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
    for (int g = 0; g < FAMILY; g++)
        free(family[g]);
}

SUITE("many-queries")
{
    tcase_add_loop_test(tests, many_queries_equal_the_oracle_by_every_route_and_kernel, 0, 16);
    tcase_add_loop_test(tests, passes_that_end_within_a_query_equal_the_oracle, 0, 2);
    tcase_add_loop_test(tests, a_whole_matrix_equals_the_oracle, 0, 2);
}
