/* The distance: published values, and the properties that follow from its definition. */
#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* From ALFRED, an independent exact program, for k = 0 and up. */
static const char *const alfred[] = {"0.305484\n", "0.193557\n", "0.142929\n"};

START_TEST(two_strains_have_alfreds_distance)
{
    const outcome *o =
        shell("kacs dist -k %d --strand forward -f tsv \"$EXAMPLES\"/*/{G27,ELS37}.* |"
              "LC_ALL=C awk 'NR == 2 { printf \"%%.6f\\n\", $3 }'",
              _i);
    ck_assert_str_eq(o->out, alfred[_i]);
}

static double distance_of(const char *x, const char *y, const pair_case *c)
{
    write_records("x", x);
    write_records("y", y);
    kacs_options options = options_of(c);
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"x", "y", NULL});
    kacs_matrix *matrix = NULL;
    EXPECT(kacs_matrix_compute(genomes, &options, &matrix, NULL) == KACS_OK, "no matrix");
    double distance = kacs_matrix_distance(matrix, 0, 1);
    EXPECT(distance == kacs_matrix_distance(matrix, 1, 0) && !signbit(distance) &&
               kacs_matrix_distance(matrix, 1, 1) == 0,
           "not a distance");
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
    return distance;
}

static double oracle_mean(const char *x, const char *y, rules r, double *letters)
{
    int *values = oracle_lambda(x, y, r);
    double sum = 0;
    *letters = 0;
    for (size_t i = 0; x[i]; i++) {
        sum += values[i];
        *letters += x[i] != BREAK;
    }
    free(values);
    return fmax(sum / *letters, 1);
}

static double oracle_one_way(const char *x, const char *y, rules r)
{
    double n = 0;
    double m = 0;
    oracle_mean(y, y, (rules){0}, &m);
    double other = oracle_mean(x, y, r, &n);
    double own = oracle_mean(x, x, (rules){0}, &n);
    return log10(m) / other - log10(n) / own;
}

START_TEST(the_distance_follows_its_definition_and_properties)
{
    for (uint64_t seed = 0; seed < 80; seed++) {
        pair_case c = make_case(seed, false);
        double distance = distance_of(c.x, c.y, &c);
        double sum = oracle_one_way(c.x, c.y, c.rules) + oracle_one_way(c.y, c.x, c.rules);
        EXPECT(fabs(distance - fmax(sum / 2, 0)) < 1e-12, "seed %d: the value", (int)seed);
        EXPECT(distance_of(c.y, c.x, &c) == distance, "seed %d: the order", (int)seed);
        EXPECT(distance_of(c.x, c.x, &c) == 0, "seed %d: a copy", (int)seed);
        if (c.rules.both_strands) {
            /* The first record goes last, reverse-complemented. */
            char *first = must_copy(c.x);
            size_t length = strcspn(first, (char[]){BREAK, '\0'});
            first[length] = '\0';
            char *moved = joined(must_copy(c.x + length), must_copy((char[]){BREAK, '\0'}));
            moved = joined(moved, reverse_complement(first));
            EXPECT(distance_of(moved, c.y, &c) == distance, "seed %d: the strand", (int)seed);
            free(first);
            free(moved);
        }
        free_case(&c);
    }
}

START_TEST(lambda_never_falls_as_the_rules_loosen)
{
    const char *falls =
        shell_ok("run() { kacs lambda \"$@\" \"$EXAMPLES\"/*/{fugu,mouse}.fa | cut -f 3; };"
                 "paste <(run -k 1 --strand forward) <(run -k 1) <(run -k 2) <(run -k 2 -m edit) |"
                 "awk '$1 > $2 || $2 > $3 || $3 > $4 { falls++ } END { print NR, falls + 0 }'");
    ck_assert_str_eq(falls, "16448 0\n");
}

START_TEST(a_pair_depends_on_nothing_else)
{
    const char *values = shell_ok(
        "cd \"$EXAMPLES/mitochondria\"; { kacs dist -f tsv -t 1 human.fa mouse.fa;"
        "kacs dist -f tsv -t 3 .; kacs dist -f tsv -t 8 --method yfast human.fa fugu.fa mouse.fa;"
        "KACS_KERNEL=portable kacs dist -f tsv human.fa mouse.fa; } |"
        "grep '^human.mouse' | uniq -c | awk '{ print $1 }'");
    ck_assert_str_eq(values, "4\n");
}

START_TEST(a_mean_below_one_is_raised_with_a_warning)
{
    write_file("a.fa", ">a\nAAAAAAAAAA\n>b\nCCCCCCCCCC\n");
    const outcome *o = shell("kacs dist -k 0 -f tsv a.fa | cut -f 3,4 | tail -n 1");
    ck_assert_str_eq(o->out, "0.8181818182\t1.0000000000\n");
    ck_assert_ptr_nonnull(strstr(
        o->err,
        "of 1 pair is below 1, and was raised to 1 so that there is a distance: 'a' and 'b'"));
}

SUITE("acs")
{
    tcase_add_loop_test(tests, two_strains_have_alfreds_distance, 0, COUNT(alfred));
    tcase_add_test(tests, the_distance_follows_its_definition_and_properties);
    tcase_add_test(tests, lambda_never_falls_as_the_rules_loosen);
    tcase_add_test(tests, a_pair_depends_on_nothing_else);
    tcase_add_test(tests, a_mean_below_one_is_raised_with_a_warning);
}
