#include "compare/engine/bootstrap.h"
#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

START_TEST(homologous_sites_mostly_share_a_class_on_either_strand)
{
    rng r = {1};
    char *letters = random_letters(&r, DNA, 80000);
    char *relative = mutated(&r, letters, DNA, 0.01, 0);
    char *flipped = reverse_complement(relative + 3);
    kacs_genome x = genome_of(letters, false);
    kacs_genome y = genome_of(flipped, false);
    uint8_t *x_bins = kacs_bootstrap_bins(&x.text);
    uint8_t *y_bins = kacs_bootstrap_bins(&y.text);
    int shared = 0;
    for (int i = 3; i < 80000; i++)
        shared += x_bins[i / KACS_BIN_LETTERS] == y_bins[(79999 - i) / KACS_BIN_LETTERS];
    ck_assert_int_gt(shared, 60000);
    free(x_bins);
    free(y_bins);
    kacs_genome_free(&x);
    kacs_genome_free(&y);
    free(letters);
    free(relative);
    free(flipped);
}

/* About 600 substitutions have a standard error of 4%. */
START_TEST(replicates_scatter_as_the_substitutions_would)
{
    write_lineage(2, 20000);
    kacs_options options;
    kacs_options_init(&options);
    options.distance = (kacs_distance)_i;
    options.bootstrap = 200;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"g", NULL});
    kacs_matrix *matrix = NULL;
    ck_assert_int_eq(kacs_matrix_compute(genomes, &options, &matrix, NULL), KACS_OK);
    double sum = 0;
    double squares = 0;
    for (int r = 0; r < kacs_matrix_replicates(matrix); r++) {
        double change =
            kacs_matrix_replicate(matrix, r, 0, 1) / kacs_matrix_distance(matrix, 1, 0) - 1;
        sum += change;
        squares += change * change;
    }
    ck_assert_double_eq_tol(sum / 200, 0, 0.01);
    ck_assert_double_eq_tol(sqrt(squares / 200), 0.04, 0.015);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

START_TEST(replicates_follow_the_matrix_and_depend_only_on_the_seed)
{
    write_lineage(5, 9000);
    const outcome *o = shell("run() { kacs dist --distance %s \"$@\" g; }; run --bootstrap 3 -t 1 "
                             ">all; head -n 6 all | cmp - <(run);"
                             "run --bootstrap 3 -t 3 --method yfast | cmp - all; run --bootstrap 3 "
                             "--seed 2 >other; if cmp -s other all; then exit 1; fi;"
                             "sort -u all | wc -l",
                             _i ? "subs" : "acs");
    ck_assert_str_eq(o->out, "21\n");
}

START_TEST(neighbor_and_consense_read_the_replicates)
{
    write_lineage(5, 9000);
    const char *supports = shell_ok(
        "kacs dist --bootstrap 9 g >infile; printf 'M\\n10\\n1\\nY\\n' | phylip neighbor >screen;"
        "mv outtree intree; rm outfile; echo Y | phylip consense >screen; grep -cE '^[.*]{5} "
        "+10.00' outfile");
    ck_assert_str_eq(supports, "2\n");
}

START_TEST(supports_from_saturated_distances_come_with_a_warning)
{
    write_lineage(2, 9000);
    ck_assert_str_eq(shell_ok("{ kacs tree -k 2 --bootstrap 2 g; kacs tree -k 2 "
                              "\"$EXAMPLES\"/mitochondria; } 2>&1 >out"),
                     "");
    ck_assert_ptr_nonnull(
        strstr(shell("kacs tree -k 2 --bootstrap 2 \"$EXAMPLES\"/mitochondria")->err,
               "a wrong branch may then get high bootstrap support"));
    const char *said = shell("kacs tree --bootstrap 2 \"$EXAMPLES\"/mitochondria")->err;
    EXPECT(strstr(said, "chose --distance acs") && !strstr(said, "--distance subs"), "%s", said);
}

SUITE("bootstrap")
{
    tcase_add_test(tests, homologous_sites_mostly_share_a_class_on_either_strand);
    tcase_add_loop_test(tests, replicates_scatter_as_the_substitutions_would, 0, 2);
    tcase_add_loop_test(tests, replicates_follow_the_matrix_and_depend_only_on_the_seed, 0, 2);
    tcase_add_test(tests, supports_from_saturated_distances_come_with_a_warning);
    tcase_add_test(tests, neighbor_and_consense_read_the_replicates);
}
