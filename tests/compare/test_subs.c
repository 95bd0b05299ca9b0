#include "support/oracle.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The same whichever genome comes first. */
static double subs_of(const char *x, const char *y)
{
    write_records("x", x);
    write_records("y", y);
    shell_ok("kacs dist --distance subs -t 1 y x | awk 'NR == 2 { print $3 }' >swapped");
    return strtod(shell_ok("kacs dist --distance subs x y | awk 'NR == 2 { print $3 }' | tee "
                           "first; cmp first swapped"),
                  NULL);
}

static const struct {
    double distance;
    bool messy;
} simulated[] = {{0.02, false}, {0.2, false}, {0.5, false}, {0.02, true},
                 {0.1, true},   {0.3, true},  {0.4, true}};

START_TEST(simulated_pairs_get_their_true_distance)
{
    rng r = {(uint64_t)_i};
    char *x = random_letters(&r, DNA, 300000);
    char *y = evolved(&r, x, simulated[_i].distance, simulated[_i].messy);
    char *z = simulated[_i].messy ? made_messy(&r, y) : must_copy(y);
    ck_assert_double_eq_tol(subs_of(x, z) / simulated[_i].distance, 1,
                            simulated[_i].messy ? 0.05 : 0.03);
    free(x);
    free(y);
    free(z);
}

/* The genome has many imperfect copies of one element, any of which could be taken for another. */
START_TEST(a_masked_cut_or_rotated_copy_is_at_exactly_zero)
{
    rng r = {(uint64_t)_i};
    char *element = random_letters(&r, DNA, 1500);
    char *x = must_copy("");
    for (int n = 0; n < 30; n++)
        x = joined(joined(x, mutated(&r, element, DNA, 0.002 * n, 0)),
                   random_letters(&r, DNA, 700));
    const size_t length = strlen(x);
    char *y = must_copy(x);
    for (int n = 0; _i < 2 && n < 150; n++)
        memset(y + random_below(&r, length - 300), BREAK, _i ? 1 : 300);
    if (_i == 2) {
        memcpy(y, x + 900, length - 900);
        memcpy(y + length - 900, x, 900);
    }
    ck_assert_double_eq(subs_of(x, y), 0);
    free(element);
    free(x);
    free(y);
}

START_TEST(a_replaced_stretch_is_not_counted)
{
    static const size_t lengths[] = {30, 100, 300, 3000};
    rng r = {9};
    char *x = random_letters(&r, DNA, 100000);
    char *y = evolved(&r, x, 0.001, false);
    const double plain = subs_of(x, y);
    char *foreign = random_letters(&r, DNA, 100000);
    for (size_t at = 5000; at < 100000; at += 20000)
        memcpy(y + at, foreign + at, lengths[_i]);
    ck_assert_double_eq_tol(subs_of(x, y) / plain, 1, 0.15);
    free(x);
    free(y);
    free(foreign);
}

static const struct {
    bool islands;
    double rates[5];
    size_t block;
    size_t contig;
} uneven[] = {
    {false, {0.01, 0.05, 0.1, 0.15, 0.2}, 1000, SIZE_MAX},
    {false, {0.01, 0.05, 0.1, 0.15, 0.2}, 200, 9000},
    {true, {0.1, 0.2, 0.3, 0.6, 1}, 1000, SIZE_MAX},
    {true, {0.1, 0.2, 0.3, 0.6, 1}, 1000, 11750},
    {true, {0.1, 0.2, 0.3, 0.5, 0.7}, 250, SIZE_MAX},
};

START_TEST(rates_that_vary_are_followed_and_more_never_gives_less)
{
    char *x = random_letters(&(rng){1}, DNA, 200000);
    double last = 0;
    for (int n = 0; n < COUNT(uneven[_i].rates); n++) {
        const rate_profile profile = {uneven[_i].islands, uneven[_i].rates[n], uneven[_i].block,
                                      false};
        double truth = 0;
        char *y = evolved_unevenly(&(rng){(uint64_t)_i + 2}, x, profile, &truth);
        for (size_t i = uneven[_i].contig; i < strlen(y); i += uneven[_i].contig)
            y[i] = BREAK;
        const double estimate = subs_of(x, y);
        EXPECT(fabs(estimate / truth - 1) < 0.1 && estimate > last, "rate %g: %g for %g",
               profile.rate, estimate, truth);
        last = estimate;
        free(y);
    }
    free(x);
}

/* One segment in eight comes from a distant relative. */
START_TEST(a_reassorted_segment_counts)
{
    rng r = {4};
    char *x = must_copy("");
    char *y = must_copy("");
    for (int segment = 0; segment < 8; segment++) {
        char *letters = random_letters(&r, DNA, 1700);
        y = joined(joined(y, evolved(&r, letters, segment == 3 ? 0.3 : 0, false)), must_copy("*"));
        x = joined(joined(x, letters), must_copy("*"));
    }
    ck_assert_double_eq_tol(subs_of(x, y) / 0.0316, 1, 0.1);
    free(x);
    free(y);
}

START_TEST(the_edges_of_foreign_dna_add_no_differences)
{
    rng r = {2};
    char *x = random_letters(&r, DNA, 200000);
    char *y = made_messy(&r, x);
    ck_assert_double_lt(subs_of(x, y), 2e-5); /* three letters, at 82 edges */
    free(x);
    free(y);
}

/* Nine letters in ten are A or T, so unrelated DNA agrees at 41% of its sites. */
START_TEST(skewed_dna_is_not_taken_for_homology)
{
    static const char skewed[] = "AAAAAAAAATTTTTTTTTCG";
    rng r = {(uint64_t)_i};
    char *x = random_letters(&r, skewed, 100000);
    char *y = evolved(&r, x, 0.01, false);
    const double plain = subs_of(x, y);
    x = joined(x, random_letters(&r, skewed, 25000));
    y = joined(y, random_letters(&r, skewed, 25000));
    ck_assert_double_eq_tol(subs_of(x, y) / plain, 1, 0.03);
    ck_assert_double_eq(subs_of(x + 100000, y + 100000), KACS_SUBS_CEILING);
    free(x);
    free(y);
}

/* Only the replaced stretches are rich in A and T, or have one bias for each place in a codon. */
START_TEST(nor_is_a_local_bias_between_two_chains)
{
    static const char *const phases[][3] = {{"AAAATTTTCG", "AAAATTTTCG", "AAAATTTTCG"},
                                            {"GGGGGGAACT", "AAAAATTTCG", "CCCCCCGGAT"}};
    rng r = {3};
    char *x = random_letters(&r, DNA, 100000);
    char *y = evolved(&r, x, 0.001, false);
    const double plain = subs_of(x, y);
    for (size_t i = 0; i < 6000; i++) {
        for (size_t start = 40000; start < 100000; start += 54000) {
            x[start + i] = phases[_i][i % 3][random_below(&r, 10)];
            y[start + i] = phases[_i][i % 3][random_below(&r, 10)];
        }
    }
    ck_assert_double_eq_tol(subs_of(x, y) / plain, 1, 0.15);
    free(x);
    free(y);
}

START_TEST(a_shared_microsatellite_is_not_taken_for_homology)
{
    static const char *const units[] = {"A", "CA", "CAG", "TTAGGG"};
    rng r = {(uint64_t)_i};
    char *x = joined(random_letters(&r, DNA, 5000), tandem_repeat(units[_i], 301));
    char *y = joined(random_letters(&r, DNA, 5000), tandem_repeat(units[_i], 301));
    ck_assert_double_eq(subs_of(x, y), KACS_SUBS_CEILING);
    free(x);
    free(y);
}

/* Which copy a seed is moved to decides the counts, and stores hold those. The
 * cleanest repeat has too few mutations for any chain. */
START_TEST(noisy_microsatellites_keep_their_counts)
{
    static const char *const counts[] = {"0\t0\n", "36\t11966\n", "30\t8562\n"};
    rng r = {(uint64_t)_i};
    char *repeat = tandem_repeat(_i == 1 ? "CA" : "A", 12000);
    char *x = mutated(&r, repeat, DNA, _i ? 0.002 : 0.0002, 0);
    char *y = mutated(&r, repeat, DNA, _i ? 0.002 : 0.0002, 0);
    write_records("x", x);
    write_records("y", y);
    ck_assert_str_eq(shell_ok("kacs dist --distance subs -f tsv x y | tail -n 1 | cut -f 8,9"),
                     counts[_i]);
    free(repeat);
    free(x);
    free(y);
}

START_TEST(two_strains_are_near_dnadiffs_figure)
{
    const char *out = shell_ok("kacs dist --distance subs -f tsv \"$EXAMPLES\"/*/{G27,ELS37}.* | "
                               "awk 'NR == 2 { print $8 / $9 }'");
    ck_assert_double_eq_tol(strtod(out, NULL) / 0.0424, 1, 0.1);
}

START_TEST(tsv_has_the_counts)
{
    rng r = {1};
    char *x = random_letters(&r, DNA, 2000);
    write_records("x", x);
    x[500] = x[500] == 'A' ? 'C' : 'A';
    x[1000] = '\0';
    write_records("y", x);
    free(x);
    ck_assert_str_eq(
        shell_ok("kacs dist --distance subs -f tsv x y"),
        "x\ty\tdistance\tacs_xy\tacs_yx\tlength_x\tlength_"
        "y\tdifferences\tsites\tcovered_x\tcovered_y\tani\tmeasured\n"
        "x\ty\t0.0010006673\tNA\tNA\t2000\t1000\t1\t1000\t0.500000\t1.000000\t99.900000\t1\n");
}

START_TEST(unrelated_genomes_get_the_ceiling_and_a_warning)
{
    rng r = {1};
    char *x = random_letters(&r, DNA, 50000);
    char *y = random_letters(&r, DNA, 50000);
    ck_assert_double_eq(subs_of(x, y), KACS_SUBS_CEILING);
    ck_assert_ptr_nonnull(
        strstr(shell("kacs dist --distance subs x y")->err,
               "1 pair has no distance, because too little of the DNA aligns: 'x' and 'y'"));
    const outcome *o = shell("cp x z; kacs dist --distance subs --query z --nearest 2 x y");
    ck_assert(strstr(o->out, "\nz\tx\t") && !strstr(o->out, "z\ty") && !strstr(o->err, "warning"));
    free(x);
    free(y);
}

SUITE("subs")
{
    tcase_add_loop_test(tests, simulated_pairs_get_their_true_distance, 0, COUNT(simulated));
    tcase_add_loop_test(tests, a_masked_cut_or_rotated_copy_is_at_exactly_zero, 0, 3);
    tcase_add_loop_test(tests, a_replaced_stretch_is_not_counted, 0, 4);
    tcase_add_loop_test(tests, rates_that_vary_are_followed_and_more_never_gives_less, 0,
                        COUNT(uneven));
    tcase_add_test(tests, a_reassorted_segment_counts);
    tcase_add_test(tests, the_edges_of_foreign_dna_add_no_differences);
    tcase_add_loop_test(tests, skewed_dna_is_not_taken_for_homology, 0, 3);
    tcase_add_loop_test(tests, nor_is_a_local_bias_between_two_chains, 0, 2);
    tcase_add_loop_test(tests, a_shared_microsatellite_is_not_taken_for_homology, 0, 4);
    tcase_add_loop_test(tests, noisy_microsatellites_keep_their_counts, 0, 3);
    tcase_add_test(tests, two_strains_are_near_dnadiffs_figure);
    tcase_add_test(tests, tsv_has_the_counts);
    tcase_add_test(tests, unrelated_genomes_get_the_ceiling_and_a_warning);
}
