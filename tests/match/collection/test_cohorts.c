/* The search of a collection, forced on small inputs and held against the oracle. */
#include "support/cases.h"
#include "support/forced.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_GENOMES = 130,
    HAMMING_CASES = 21,
    EDIT_CASES = 12,
    BATCHES = 4
};

typedef struct species {
    size_t count;
    char *letters[MOST_GENOMES];
    kacs_genomes *genomes;
} species;

/* Unique stretches, diverged copies of one element on both strands, and a tandem repeat. */
static char *ancestor_of(rng *r, size_t length)
{
    char *element = random_letters(r, DNA, length / 8);
    char *unit = random_letters(r, DNA, 1 + random_below(r, 7));
    char *turned = reverse_complement(element);
    char *genome = joined(tandem_repeat(unit, length / 8), random_letters(r, DNA, length / 8));
    for (int copy = 0; copy < 3; copy++)
        genome = joined(joined(genome, mutated(r, copy == 1 ? turned : element, DNA, 0.02, 0)),
                        random_letters(r, "AACGTT", length / 8));
    free(element);
    free(unit);
    free(turned);
    return genome;
}

/* Drops or doubles one of the first or the last few letters. */
static char *with_indel_at_an_end(rng *r, char *contig)
{
    const size_t length = strlen(contig);
    const size_t offset = random_below(r, length < 5 ? length : 5);
    const size_t at = random_chance(r, 0.5) ? offset : length - 1 - offset;
    char *changed = joined(strndup(contig, at + random_below(r, 2) * 2 * (at + 1 < length)),
                           must_copy(contig + at + 1));
    free(contig);
    return changed;
}

/* A relative in a few contigs on either strand, some of them tiny, and perhaps with a run of N. */
static char *draft_of(rng *r, const char *parent)
{
    static const double rates[] = {0, 0.004, 0.02, 0.1};
    const double rate = rates[random_below(r, 4)];
    char *whole = mutated(r, parent, DNA, rate, rate / 3);
    const size_t length = strlen(whole);
    char *draft = random_letters(r, DNA, random_below(r, 2) * random_below(r, length / 8));
    for (size_t start = 0, size = 0; start < length; start += size) {
        size = 1 + random_below(r, random_chance(r, 0.3) ? 40 : 2 * length);
        char *contig = strndup(whole + start, size);
        contig = random_chance(r, 0.5) ? with_indel_at_an_end(r, contig) : contig;
        draft =
            joined(draft, random_chance(r, 0.4) ? reverse_complement(contig) : must_copy(contig));
        draft = joined(draft, must_copy(random_chance(r, 0.3) ? "NNN" : "*"));
        free(contig);
    }
    free(whole);
    return draft;
}

/* A run of N then ends a segment for the oracle too. */
static void read_species(species *s)
{
    kacs_options options = on_threads(1);
    options.alphabet = KACS_ALPHABET_DNA;
    s->genomes = genomes_of((const char *const *)s->letters, s->count, &options);
    for (size_t g = 0; g < s->count; g++)
        for (char *n = strchr(s->letters[g], 'N'); n; n = strchr(n, 'N'))
            *n = BREAK;
}

static species species_of(uint64_t seed, size_t count, size_t length)
{
    rng r = {seed};
    species s = {.count = count};
    char *ancestor = ancestor_of(&r, length);
    for (size_t g = 0; g < count; g++) {
        s.letters[g] = draft_of(&r, ancestor);
        if (random_chance(&r, 0.3)) {
            char *next = mutated(&r, ancestor, DNA, 0.01, 0);
            free(ancestor);
            ancestor = next;
        }
    }
    free(ancestor);
    read_species(&s);
    return s;
}

static void free_species(species *s)
{
    for (size_t g = 0; g < s->count; g++)
        free(s->letters[g]);
    kacs_genomes_free(s->genomes);
}

static kacs_options under(bool edit, int threads)
{
    kacs_options options = on_threads(threads);
    options.model = edit ? KACS_MODEL_EDIT : KACS_MODEL_HAMMING;
    return options;
}

static kacs_options options_for(rules r, int threads)
{
    kacs_options options = under(r.edit, threads);
    options.errors = r.errors;
    options.strand = r.both_strands ? KACS_STRAND_BOTH : KACS_STRAND_FORWARD;
    return options;
}

static kacs_matrix *computed(const species *s, forced *how, const kacs_options *options)
{
    kacs_matrix *matrix = NULL;
    kacs_error error;
    EXPECT(forced_matrix(how, s->genomes, options, &matrix, &error) == KACS_OK, "%s",
           error.message);
    return matrix;
}

/* Frees the second. */
static void expect_same(const species *s, const kacs_matrix *expected, kacs_matrix *matrix)
{
    for (size_t x = 0; x < s->count; x++)
        for (size_t y = 0; y < s->count; y++)
            EXPECT(sum_of(matrix, x, y) == sum_of(expected, x, y), "genome %zu in %zu", x, y);
    kacs_matrix_free(matrix);
}

/* Every `stride`-th cell. */
static void expect_oracle(const species *s, const kacs_matrix *matrix, rules r, size_t stride)
{
    for (size_t cell = 0; cell < s->count * s->count; cell += stride) {
        const size_t x = cell % s->count;
        const size_t y = cell / s->count;
        EXPECT(x == y || sum_of(matrix, x, y) == oracle_sum(s->letters[x], s->letters[y], r),
               "genome %zu in %zu differs from the oracle", x, y);
    }
}

/* The plans that large inputs get: one shallow tier, which leaves much to the trie; three tiers;
 * more leaves; and buckets that count as crowded. */
static forced cohorts_by_plan(int plan)
{
    forced how = force(true);
    kacs_collection_costs *costs = &how.costs.collection;
    if (plan == 1)
        costs->last_occurrences = costs->middle_occurrences = 0.001;
    if (plan == 2) {
        how.costs.ns.join_hit = costs->unsettled = 1e9;
        costs->variable_open = 0.01;
    }
    if (plan == 3)
        how.costs.ns.join_pair = how.costs.ns.join_edit_pair = 1000;
    if (plan == 4) {
        how.costs.least_crowd = 12;
        how.costs.crowd_factor = 2;
    }
    return how;
}

START_TEST(every_plan_and_kernel_gives_the_oracles_sums)
{
    species s = species_of((uint64_t)_i, 4, 480);
    const bool edit = _i >= HAMMING_CASES;
    const rules r = {edit ? 1 + _i % KACS_JOIN_MAX_EDIT : _i % (KACS_JOIN_MAX_HAMMING + 1), edit,
                     .both_strands = _i % 3 > 0};
    const kacs_options options = options_for(r, 1 + _i / 4 % 3);
    forced how = force(true);
    kacs_matrix *expected = computed(&s, &how, &options);
    ck_assert(how.shared_starts > 0 && how.shared_starts == how.starts);
    expect_oracle(&s, expected, r, 1);
    for (size_t turn = 0; turn < 5; turn++) {
        how = cohorts_by_plan((int)turn);
        how.kernel = kacs_kernel_available((turn + (size_t)_i) % 3);
        expect_same(&s, expected, computed(&s, &how, &options));
    }
    kacs_matrix_free(expected);
    free_species(&s);
}

/* Microsatellites, and copies of a stretch that differ by indels. Many of the copies end with their
 * contig or at a run of N, a letter or two short of a word or past one. */
static char *slippery_ancestor(rng *r)
{
    char *genome = random_letters(r, DNA, 80);
    for (int part = 0; part < 10; part++) {
        char *unit = random_letters(r, DNA, 1 + random_below(r, 3));
        const size_t length = strlen(genome);
        char *copy = strndup(genome + random_below(r, length - 70), 26 + random_below(r, 40));
        genome = joined(genome, mutated(r, copy, DNA, 0.02, 0.03));
        genome = joined(genome, tandem_repeat(unit, random_below(r, 2) * random_below(r, 40)));
        genome = joined(genome, random_letters(r, DNA, random_below(r, 40)));
        free(unit);
        free(copy);
    }
    return genome;
}

static char *slippery_draft(rng *r, const char *parent)
{
    char *draft = mutated(r, parent, DNA, 0.02 * (double)random_below(r, 3), 0.01);
    for (int cut = 0; cut < 4; cut++)
        draft[random_below(r, strlen(draft))] = 'N';
    for (int contig = 0; contig < 6; contig++) {
        char *copy =
            strndup(parent + random_below(r, strlen(parent) - 40), 25 + random_below(r, 15));
        copy = with_indel_at_an_end(r, copy);
        draft = joined(joined(draft, must_copy("*")),
                       random_chance(r, 0.5) ? reverse_complement(copy) : must_copy(copy));
        free(copy);
    }
    return draft;
}

/* The oracle is slow, so most cases are held against the trie alone, which shares nothing with the
 * join. KACS_TEST_CASES asks for a longer run. */
START_TEST(indels_at_ends_and_in_repeats_give_the_exact_sums)
{
    const char *cases = getenv("KACS_TEST_CASES");
    const uint64_t count = cases ? strtoull(cases, NULL, 10) : 200;
    for (uint64_t seed = (uint64_t)_i; seed < count; seed += BATCHES) {
        rng r = {seed};
        species s = {.count = 3};
        char *ancestor = slippery_ancestor(&r);
        for (size_t g = 0; g < s.count; g++)
            s.letters[g] = slippery_draft(&r, ancestor);
        free(ancestor);
        read_species(&s);
        const rules edit = {1 + (int)random_below(&r, KACS_JOIN_MAX_EDIT), true,
                            .both_strands = random_chance(&r, 0.7)};
        kacs_options options = options_for(edit, 1 + (int)(seed % 2));
        forced how = cohorts_by_plan((int)random_below(&r, 4));
        how.kernel = kacs_kernel_available(seed % 3);
        kacs_matrix *matrix = computed(&s, &how, &options);
        ck_assert_uint_eq(how.shared_starts, how.starts);
        if (seed < BATCHES)
            expect_oracle(&s, matrix, edit, 1);
        options.method = KACS_METHOD_YFAST;
        expect_same(&s, matrix, computed(&s, &how, &options));
        kacs_matrix_free(matrix);
        free_species(&s);
    }
}

START_TEST(more_genomes_than_two_cohorts_hold)
{
    species s = species_of(1, MOST_GENOMES, 200);
    const kacs_options options = under(_i, 3);
    forced how = force(true);
    kacs_matrix *matrix = computed(&s, &how, &options);
    ck_assert(how.shared_starts > 0 && how.shared_starts == how.starts);
    expect_oracle(&s, matrix, (rules){2, _i, .both_strands = true}, 101);
    how = force(false);
    expect_same(&s, matrix, computed(&s, &how, &options));
    ck_assert_uint_eq(how.shared_starts, 0);
    kacs_matrix_free(matrix);
    free_species(&s);
}

/* The genomes are several chunks of the dictionary long. The least memory holds none of them. */
START_TEST(any_memory_gives_the_sums_of_plain_rows)
{
    species s = species_of(2, 9, 9000);
    const kacs_options options = under(_i, 2);
    forced how = force(false);
    kacs_matrix *expected = computed(&s, &how, &options);
    for (int64_t megabytes = 1; megabytes <= 16; megabytes *= 2) {
        how = force(true);
        how.memory = megabytes << 20;
        expect_same(&s, expected, computed(&s, &how, &options));
        ck_assert(megabytes > 2 ? how.shared_starts > 0 : how.shared_starts < how.starts);
    }
    kacs_matrix_free(expected);
    free_species(&s);
}

/* The genomes differ every few thousand letters, so a match runs through several passages, of which
 * some are an earlier genome's and some are not. A contig may end anywhere among them. */
START_TEST(a_lineage_gives_the_sums_of_plain_rows)
{
    rng r = {(uint64_t)_i};
    species s = {.count = 16};
    char *root = joined(ancestor_of(&r, 800), random_letters(&r, DNA, 16000));
    for (size_t g = 0; g < s.count; g++) {
        s.letters[g] = mutated(&r, g < 3 ? root : s.letters[random_below(&r, g)], DNA,
                               g < 3 ? 0.001 : 0.0001, g < 3 ? 0.0003 : 0.00003);
        if (random_chance(&r, 0.4))
            s.letters[g][random_below(&r, strlen(s.letters[g]))] = BREAK;
    }
    free(root);
    s.genomes = genomes_of((const char *const *)s.letters, s.count, NULL);
    kacs_options options = under(_i > 2, 1 + _i % 2);
    options.errors = _i > 2 ? _i - 2 : _i;
    forced how = force(false);
    kacs_matrix *expected = computed(&s, &how, &options);
    how = force(true);
    expect_same(&s, expected, computed(&s, &how, &options));
    ck_assert_uint_eq(how.shared_starts, how.starts);
    kacs_matrix_free(expected);
    free_species(&s);
}

START_TEST(replicates_are_those_of_plain_rows)
{
    species s = species_of(3, 5, 3000);
    kacs_options options = under(_i >= 5, 2);
    options.bootstrap = 5;
    forced how = force(false);
    kacs_matrix *expected = computed(&s, &how, &options);
    how = cohorts_by_plan(_i % 5);
    kacs_matrix *matrix = computed(&s, &how, &options);
    ck_assert_uint_eq(how.shared_starts, how.starts);
    for (size_t cell = 0; cell < 5 * s.count * s.count; cell++) {
        const size_t x = cell / 5 % s.count;
        const size_t y = cell / 5 / s.count;
        EXPECT(kacs_matrix_replicate(matrix, (int)(cell % 5), x, y) ==
                   kacs_matrix_replicate(expected, (int)(cell % 5), x, y),
               "genomes %zu and %zu", x, y);
    }
    kacs_matrix_free(expected);
    kacs_matrix_free(matrix);
    free_species(&s);
}

START_TEST(queries_and_shards_fill_a_store_once)
{
    species s = species_of(4, 7, 600);
    kacs_options options = under(_i, 2);
    forced how = force(false);
    kacs_matrix *expected = computed(&s, &how, &options);
    const uint64_t starts = how.starts;
    uint64_t shared = 0;
    options.store = "s";
    options.queries = 2;
    for (int shard = 0; shard <= 3; shard++) {
        options.shard = shard;
        options.shards = shard ? 3 : 0;
        how = force(true);
        kacs_matrix_free(computed(&s, &how, &options));
        shared += how.shared_starts;
        options.queries = 0;
    }
    ck_assert_uint_eq(shared, starts);
    options.shard = options.shards = 0;
    how = force(true);
    expect_same(&s, expected, computed(&s, &how, &options));
    ck_assert_uint_eq(how.starts, 0);
    kacs_matrix_free(expected);
    free_species(&s);
}

static bool cancel_in_turn(void *count, double share)
{
    (void)share;
    return --*(long *)count != 0;
}

/* Whatever a cancelled run has stored must be right. */
START_TEST(a_cancelled_run_stores_only_true_sums)
{
    species s = species_of(5, 4, 600);
    kacs_options options = on_threads(1);
    forced how = force(false);
    kacs_matrix *expected = computed(&s, &how, &options);
    long count = 0;
    options.store = "s";
    options.on_progress = cancel_in_turn;
    options.context = &count;
    kacs_matrix *matrix = NULL;
    int runs = 0;
    for (long report = 1; !matrix; report += 1 + report / 64, runs++) {
        count = report;
        how = force(true);
        const kacs_status status = forced_matrix(&how, s.genomes, &options, &matrix, NULL);
        EXPECT(status == (count > 0 ? KACS_OK : KACS_ERROR_CANCELLED), "report %ld", report);
    }
    ck_assert_int_gt(runs, 50);
    expect_same(&s, expected, matrix);
    kacs_matrix_free(expected);
    free_species(&s);
}

/* The cost model is left to choose here. */
START_TEST(near_copies_share_their_words_and_need_no_search)
{
    rng r = {6};
    char *letters[12] = {random_letters(&r, DNA, 50000)};
    for (int g = 1; g < COUNT(letters); g++)
        letters[g] = mutated(&r, letters[0], DNA, 0.00004, 0);
    species s = {.genomes = genomes_of((const char *const *)letters, 12, NULL)};
    const kacs_options options = under(_i, 1);
    forced how = {.costs = kacs_default_costs};
    kacs_matrix_free(computed(&s, &how, &options));
    ck_assert(how.shared_starts == 12 * 11 * 50000 && how.windows == 0);
    for (int g = 0; g < COUNT(letters); g++)
        free(letters[g]);
    free_species(&s);
}

SUITE("cohorts")
{
    tcase_add_loop_test(tests, every_plan_and_kernel_gives_the_oracles_sums, 0,
                        HAMMING_CASES + EDIT_CASES);
    tcase_add_loop_test(tests, indels_at_ends_and_in_repeats_give_the_exact_sums, 0, BATCHES);
    tcase_add_loop_test(tests, more_genomes_than_two_cohorts_hold, 0, 2);
    tcase_add_loop_test(tests, any_memory_gives_the_sums_of_plain_rows, 0, 2);
    tcase_add_loop_test(tests, a_lineage_gives_the_sums_of_plain_rows, 0, 6);
    tcase_add_loop_test(tests, replicates_are_those_of_plain_rows, 0, 10);
    tcase_add_loop_test(tests, queries_and_shards_fill_a_store_once, 0, 2);
    tcase_add_test(tests, a_cancelled_run_stores_only_true_sums);
    tcase_add_loop_test(tests, near_copies_share_their_words_and_need_no_search, 0, 2);
}
