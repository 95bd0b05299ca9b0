/* A count belongs to its pair, whatever else is in the run. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    LENGTH = 40000,
    DAMAGES = 8
};

/* Frees the genome, and returns it as a bad run of sequencing may leave it. */
static char *damaged(rng *r, char *genome, const char *other, size_t damage)
{
    const size_t start = random_below(r, LENGTH / 2);
    const size_t length = 1 + random_below(r, LENGTH / 2 - 1000);
    switch (damage) {
    case 0:
        memset(genome + start, 'N', length);
        break;
    case 1:
        memset(genome + start, '*', 1);
        genome[start + length + 1] = '\0';
        break;
    case 2: /* the consensus of a mixture */
        for (size_t p = 0; genome[p] && other[p]; p++)
            genome[p] = genome[p] == other[p] ? genome[p] : (char)'R';
        break;
    case 3:
        return joined(joined(genome, must_copy("*")), must_copy(other));
    case 4:
        return joined(joined(genome, must_copy("*")), random_letters(r, DNA, LENGTH));
    case 5:
        plant_snps(genome, start, length / 40, 40);
        break;
    case 6:
        free(genome);
        return random_letters(r, DNA, LENGTH);
    default:
        break;
    }
    return genome;
}

/* Some SNPs from its parent, and perhaps an import. */
static char *descendant(rng *r, const char *parent)
{
    char *child = evolved(r, parent, 8.0 / LENGTH, false);
    if (random_chance(r, 0.5))
        plant_snps(child, random_below(r, LENGTH - 2000), 20, 1 + random_below(r, 90));
    return child;
}

/* The row of x and y, which may be the only one. */
static char *row_of_pair(const char *others)
{
    const outcome *o = shell("kacs dist -q --distance snps -f tsv --reference ref.fa x.fa y.fa %s |"
                             "tail -n +2 | grep ^x.y",
                             others);
    EXPECT(o->status == 0, "%s", o->err);
    return must_copy(o->out);
}

START_TEST(on_one_reference_no_other_genome_changes_a_pair)
{
    rng r = {(uint64_t)_i};
    void (*write)(const char *, const char *) = _i % 3 ? write_bacterium : write_records;
    char *ancestor = random_letters(&r, DNA, LENGTH);
    char *reference = evolved(&r, ancestor, _i % 2 ? 0.01 : 0, true);
    char *x = descendant(&r, ancestor);
    char *y = descendant(&r, ancestor);
    write("ref.fa", reference);
    write("x.fa", x);
    write("y.fa", y);
    char *alone = row_of_pair("");
    ck_assert_int_gt(strtol(alone + strlen("x\ty\t"), NULL, 10), 0);
    for (int round = 0; round < 3; round++) {
        shell_ok("rm -rf others; mkdir others");
        for (size_t n = 2 + random_below(&r, 6); n > 0; n--) {
            char path[32];
            (void)snprintf(path, sizeof path, "others/%u.fa", (unsigned)n);
            char *other =
                damaged(&r, descendant(&r, n % 2 ? x : ancestor), y, random_below(&r, DAMAGES));
            write(path, other);
            free(other);
        }
        char *together = row_of_pair("others");
        EXPECT(strcmp(together, alone) == 0, "seed %d, round %d: %s%s", _i, round, alone, together);
        free(together);
    }
    free(alone);
    free(ancestor);
    free(reference);
    free(x);
    free(y);
}

START_TEST(a_bad_sample_changes_no_count_without_a_reference_either)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    char *bad = damaged(&o.r, must_copy(o.isolates[0]), o.isolates[7], (size_t)_i);
    write_records("bad.fa", bad);
    expect_true_counts("o bad.fa");
    free(bad);
    outbreak_free(&o);
}

/* The larger lineage lacks the island in which the other's isolates differ. */
START_TEST(a_lineage_is_counted_on_its_own_reference)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    char *far = joined(evolved(&o.r, o.ancestor, 0.01, true), random_letters(&o.r, DNA, 9000));
    write_bacterium("x.fa", far);
    plant_snps(far, strlen(far) - 8000, 2, 4000);
    plant_snps(far, 10000, 3, 30000);
    write_bacterium("y.fa", far);
    expect_true_counts("o x.fa y.fa");
    ck_assert_int_eq(count_between("x", "y", "o x.fa y.fa"), 5);
    ck_assert_int_eq(count_between("x", "y", "o x.fa y.fa --reference o/i0.fa"), 3);
    ck_assert_int_gt(count_between("x", "i0", "o x.fa y.fa"), 1000);
    ck_assert_str_eq(
        shell_ok("kacs tree -q --pairs-out shown -f tsv --matrix-out also o ?.fa >tree;"
                 "kacs dist -q --distance snps -f tsv o ?.fa | cmp - shown; cmp shown also;"
                 "kacs cluster -q --threshold 5 o ?.fa | tail -n 1"),
        "y\t5\tx\tok\tx\t5\n");
    free(far);
    outbreak_free(&o);
}

START_TEST(an_import_is_set_aside_at_any_background_of_a_close_pair)
{
    rng r = {(uint64_t)_i};
    const size_t spacing = (size_t)SNP_SPACING << _i;
    const size_t snps = OUTBREAK_LENGTH / spacing;
    char *genome = random_letters(&r, DNA, OUTBREAK_LENGTH);
    write_bacterium("x.fa", genome);
    plant_snps(genome, spacing / 2, snps, spacing);
    plant_snps(genome, spacing - 500, 11, 100);
    write_bacterium("y.fa", genome);
    ck_assert_int_eq(count_between("x", "y", "x.fa y.fa"), (long)snps);
    free(genome);
}

START_TEST(each_species_has_its_counts_and_two_have_none)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    char *other = random_letters(&o.r, DNA, 2 * (size_t)OUTBREAK_LENGTH);
    write_bacterium("x.fa", other);
    plant_snps(other, 10000, 3, 30000);
    write_bacterium("y.fa", other);
    ck_assert_ptr_null(strstr(expect_true_counts("o x.fa y.fa"), "warning"));
    ck_assert_int_eq(count_between("x", "y", "o ?.fa"), 3);
    ck_assert_int_eq(count_between("x", "i0", "o ?.fa"), -1);
    ck_assert_int_eq(count_between("x", "y", "o ?.fa --core 1"), 3);
    ck_assert_str_eq(shell_ok("kacs cluster --threshold 4 o ?.fa | cut -f 2 | xargs"),
                     "cluster 1 1 2 2 3 3 4 4 5 5\n");
    ck_assert_str_eq(shell_ok("kacs dist --distance snps --query o/i0.fa --nearest 1 x.fa "
                              "o/i[1-7].fa | tail -n +2 | cut -f 1-3"),
                     "i0\ti1\t4\n");
    ck_assert_str_eq(shell_ok("kacs tree -q --pairs-out pairs o/i[01].fa ?.fa >tree;"
                              "tail -n +2 pairs | grep -e ^i0.i1 -e ^x.y | cut -f 11 | xargs"),
                     "4 3\n");
    free(other);
    outbreak_free(&o);
}

START_TEST(the_report_names_no_neighbour_on_no_evidence)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    char *other = random_letters(&o.r, DNA, OUTBREAK_LENGTH);
    write_records("other.fa", other);
    ck_assert_str_eq(shell_ok("kacs tree --distance snps --report r.html o other.fa >t;"
                              "sed -n '/^\"neighbours/,/]],$/p' r.html | grep -c '^\\[0]'"),
                     "1\n");
    free(other);
    outbreak_free(&o);
}

SUITE("snp-own-counts")
{
    tcase_add_loop_test(tests, on_one_reference_no_other_genome_changes_a_pair, 0, 12);
    tcase_add_loop_test(tests, a_bad_sample_changes_no_count_without_a_reference_either, 0, 5);
    tcase_add_test(tests, a_lineage_is_counted_on_its_own_reference);
    tcase_add_loop_test(tests, an_import_is_set_aside_at_any_background_of_a_close_pair, 0, 4);
    tcase_add_test(tests, each_species_has_its_counts_and_two_have_none);
    tcase_add_test(tests, the_report_names_no_neighbour_on_no_evidence);
}
