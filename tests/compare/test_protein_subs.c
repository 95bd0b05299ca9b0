#include "support/coding.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct result {
    double distance;
    double aai;
    double covered; /* of x */
} result;

static result compare(const char *x, const char *y)
{
    kacs_options options = on_threads(1);
    options.distance = KACS_DISTANCE_SUBS;
    options.alphabet = KACS_ALPHABET_PROTEIN;
    kacs_genomes *genomes = genomes_of((const char *[]){x, y}, 2, &options);
    kacs_matrix *matrix = matrix_of(genomes, &options);
    const result r = {kacs_matrix_distance(matrix, 0, 1), kacs_matrix_aai(matrix, 0, 1),
                      kacs_matrix_covered(matrix, 0, 1)};
    ck_assert(isnan(kacs_matrix_ani(matrix, 0, 1)));
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
    return r;
}

/* The last has about 45% identity. */
static const double distances[] = {0, 0.05, 0.2, 0.5, 0.85};

START_TEST(the_distance_is_near_the_truth)
{
    rng r = {(uint64_t)_i};
    char *x = random_proteins(&r, 60, 300);
    char *y = evolved_proteins(&r, x, distances[_i], true);
    const result found = compare(x, y);
    ck_assert_double_eq_tol(found.distance, distances[_i], 0.1 * distances[_i] + 1e-12);
    ck_assert_double_ge(found.covered, 0.92);
    free(x);
    free(y);
}

START_TEST(the_aai_is_the_share_of_equal_letters)
{
    rng r = {5};
    char *x = random_proteins(&r, 1, 9000);
    char *y = evolved_proteins(&r, x, 0.6, false);
    double equal = 0;
    for (size_t n = 0; x[n]; n++)
        equal += x[n] == y[n];
    ck_assert_double_eq_tol(compare(x, y).aai, 100 * equal / 9000, 0.3);
    free(x);
    free(y);
}

START_TEST(paralogs_do_not_count)
{
    rng r = {6};
    char *core = random_proteins(&r, 150, 100);
    char *lone = random_proteins(&r, 2, 200);
    /* Each has distant copies of the core, and its own member of another family. */
    char *both[2];
    for (int n = 0; n < 2; n++)
        both[n] =
            joined(joined(joined(must_copy(core), must_copy("*")),
                          joined(evolved_proteins(&r, core, n ? 0.2 : 0, false), must_copy("*"))),
                   evolved_proteins(&r, lone, 0.3, false));
    ck_assert_double_eq(compare(both[0], both[1]).distance, 0);
    free(both[0]);
    free(both[1]);
    free(core);
    free(lone);
}

START_TEST(the_diverged_proteins_of_a_reassortant_count)
{
    rng r = {10};
    char *kept = joined(random_proteins(&r, 6, 400), must_copy("*"));
    char *swapped = random_proteins(&r, 2, 400);
    char *y = joined(must_copy(kept), evolved_proteins(&r, swapped, 0.25, false));
    char *x = joined(kept, swapped);
    ck_assert_double_eq_tol(compare(x, y).aai, 94.7, 1);
    free(x);
    free(y);
}

START_TEST(copies_of_a_pure_repeat_are_equal)
{
    char *x = tandem_repeat("MKVLEQFPIL", 2000);
    const result found = compare(x, x);
    ck_assert(found.distance == 0 && found.covered == 1);
    free(x);
}

START_TEST(unrelated_proteins_are_not_measured_whatever_their_composition)
{
    rng r = {7};
    const char *letters = _i ? "NNNNKKKEDI" : PROTEIN;
    char *x = random_letters(&r, letters, 3000);
    char *y = random_letters(&r, letters, 3000);
    const result found = compare(x, y);
    ck_assert(isnan(found.distance) && isnan(found.aai) && found.covered == 0);
    free(x);
    free(y);
}

static void write_proteomes(void)
{
    rng r = {8};
    char *proteins = random_proteins(&r, 5, 200);
    shell_ok("mkdir g");
    for (int n = 0; n < 5; n++) {
        char *next = evolved_proteins(&r, proteins, 0.15, true);
        write_records((char[]){'g', '/', (char)('a' + n), '.', 'f', 'a', '\0'}, next);
        free(proteins);
        proteins = next;
    }
    free(proteins);
}

START_TEST(shards_queries_threads_and_order_give_the_same_pairs)
{
    write_proteomes();
    shell_ok(
        "set -e; k='kacs dist -q --distance subs';"
        "$k --bootstrap 3 -t 1 g >whole; $k --bootstrap 3 -t 6 g | cmp - whole;"
        "for n in 1 2 3; do $k --bootstrap 3 --store s --shard $n/3 g; done;"
        "$k --bootstrap 3 --store s --dry-run g | grep -q 'pairs_to_do.0';"
        "$k --bootstrap 3 --store s g | cmp - whole; kacs store s | grep -q '^subs-protein';"
        "$k -f tsv g | grep ^a.e >pair; $k --query g/a.fa g/[edb].fa | grep ^a.e | cmp - pair");
    ck_assert_ptr_nonnull(
        strstr(shell_ok("kacs dist --distance subs -f tsv g"), "\taai\tmeasured\n"));
}

START_TEST(an_unrelated_proteome_hangs_far_from_the_tree)
{
    write_proteomes();
    rng r = {9};
    char *stranger = random_proteins(&r, 5, 200);
    write_records("g/z.fa", stranger);
    free(stranger);
    ck_assert_ptr_nonnull(
        strstr(shell_warns("kacs tree --distance subs g", 2,
                           "5 pairs have no distance, because too few of the proteins"),
               "z:3.9"));
    shell_warns("kacs dist --distance subs g 2>err | kacs tree --matrix -", 1,
                "5 pairs have the value 4,");
}

SUITE("protein-subs")
{
    tcase_add_loop_test(tests, the_distance_is_near_the_truth, 0, COUNT(distances));
    tcase_add_test(tests, the_aai_is_the_share_of_equal_letters);
    tcase_add_test(tests, paralogs_do_not_count);
    tcase_add_test(tests, the_diverged_proteins_of_a_reassortant_count);
    tcase_add_test(tests, copies_of_a_pure_repeat_are_equal);
    tcase_add_loop_test(tests, unrelated_proteins_are_not_measured_whatever_their_composition, 0,
                        2);
    tcase_add_test(tests, shards_queries_threads_and_order_give_the_same_pairs);
    tcase_add_test(tests, an_unrelated_proteome_hangs_far_from_the_tree);
}
