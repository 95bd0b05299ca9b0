/* Each kind of fault that drafts have, planted in an outbreak whose counts are known. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

static long first_count(const char *arguments)
{
    return count_between("i0", "i1", arguments);
}

static void append_record(const char *path, const char *letters, int length)
{
    ck_assert_int_eq(shell("printf '>more\\n%.*s\\n' >>%s", length, letters, path)->status, 0);
}

START_TEST(drafts_give_the_true_counts_without_a_warning)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    const char *said = expect_true_counts("o");
    ck_assert(strstr(said, "the reference is 'i") && !strstr(said, "warning"));
    outbreak_free(&o);
}

START_TEST(an_import_is_set_aside_and_shown)
{
    outbreak o = outbreak_create();
    for (int i = 1; i <= 3; i++)
        plant_snps(o.isolates[i], i == 1 ? 23000 : 91000, 40, 50);
    outbreak_write(&o, false);
    expect_true_counts("o");
    ck_assert_str_eq(shell_ok("kacs dist --distance snps -f tsv o/i[0-3].fa | cut -f 13 | xargs"),
                     "imports 40 40 40 80 80 0\n");
    ck_assert_int_eq(first_count("o --no-filter"), outbreak_truth(0, 1) + 40);
    outbreak_free(&o);
}

static const struct {
    size_t snps;
    size_t spacing;
    bool count;
} clusters[] = {{2, 1000, true}, {3, 1000, true}, {2, 100, true}, {3, 1, true},
                {4, 1, false},   {2, 20, false},  {4, 100, false}};

START_TEST(a_few_close_snps_count_unless_chance_cannot_explain_them)
{
    outbreak o = outbreak_create();
    plant_snps(o.isolates[1], 22700, clusters[_i].snps, clusters[_i].spacing);
    outbreak_write(&o, false);
    ck_assert_int_eq(first_count("o"),
                     outbreak_truth(0, 1) + (long)(clusters[_i].count * clusters[_i].snps));
    outbreak_free(&o);
}

START_TEST(a_hybrid_keeps_its_distance)
{
    outbreak o = outbreak_create();
    plant_snps(o.isolates[1], 30001, 480, 100);
    outbreak_write(&o, false);
    ck_assert_int_eq(first_count("o"), outbreak_truth(0, 1) + 480);
    outbreak_free(&o);
}

START_TEST(the_same_density_is_kept_between_lineages)
{
    outbreak o = outbreak_create();
    plant_snps(o.isolates[1], 1001, 2300, 50);
    outbreak_write(&o, false);
    ck_assert_int_eq(first_count("o"), outbreak_truth(0, 1) + 2300);
    outbreak_free(&o);
}

START_TEST(the_ends_of_contigs_and_of_scaffold_gaps_are_dropped)
{
    outbreak o = outbreak_create();
    o.isolates[1][40000] = '*';
    memset(o.isolates[1] + 80000, 'N', 10);
    o.isolates[1][58030] = 'N'; /* a letter that was not read, beside one of its SNPs */
    substitute(o.isolates[1] + 40060);
    substitute(o.isolates[1] + 79930);
    outbreak_write(&o, false);
    expect_true_counts("o");
    ck_assert_int_eq(first_count("o --no-filter"), outbreak_truth(0, 1) + 2);
    outbreak_free(&o);
}

START_TEST(repeats_are_dropped_even_without_the_filter)
{
    outbreak o = outbreak_create();
    for (int i = 0; i < ISOLATES; i++)
        memcpy(o.isolates[i] + 100100, o.ancestor + 8100, 800);
    substitute(o.isolates[1] + 8500);
    outbreak_write(&o, false);
    expect_true_counts("o --no-filter");
    outbreak_free(&o);
}

START_TEST(a_contaminant_does_not_replace_letters)
{
    outbreak o = outbreak_create();
    char *other = must_copy(o.ancestor);
    plant_snps(other, 3000, 3, 20000);
    outbreak_write(&o, false);
    append_record("o/i1.fa", other + 2500, 1000);
    append_record("o/i1.fa", other + 22500, 1000);
    expect_true_counts("o --no-filter");
    free(other);
    outbreak_free(&o);
}

/* An indel with SNPs beside it aligns differently on the two strands. */
START_TEST(a_distant_reference_adds_no_snps)
{
    outbreak o = outbreak_create();
    for (int i = 1; i < ISOLATES; i++) {
        free(o.isolates[i]);
        o.isolates[i] = must_copy(o.isolates[0]);
    }
    outbreak_write(&o, true);
    outbreak_write_relative(&o, "far.fa", 0.1);
    ck_assert_str_eq(shell_ok("kacs snps --reference far.fa o | sed '/^#/d' | wc -l"), "0\n");
    ck_assert_str_ne(shell_ok("kacs snps --reference far.fa --no-filter o | sed '/^#/d' | wc -l"),
                     "0\n");
    outbreak_free(&o);
}

START_TEST(a_hole_in_one_draft_hides_no_snp_of_the_others)
{
    outbreak o = outbreak_create();
    for (size_t n = 0; n < 400; n++)
        o.isolates[7][22800 + n] = '*';
    substitute(o.isolates[1] + 23000);
    outbreak_write(&o, false);
    ck_assert_int_eq(first_count("o"), outbreak_truth(0, 1) + 1);
    outbreak_free(&o);
}

START_TEST(a_reference_that_is_short_or_foreign_is_blamed)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    write_records("half.fa", o.isolates[0] + OUTBREAK_LENGTH / 2);
    char *other = random_letters(&o.r, DNA, OUTBREAK_LENGTH);
    memcpy(other, o.ancestor, OUTBREAK_LENGTH / 10);
    write_records("other.fa", other);
    ck_assert_ptr_nonnull(strstr(shell("kacs snps half.fa o/i0.fa")->err, "the reference is 'i0'"));
    ck_assert_ptr_nonnull(
        strstr(shell("kacs snps --reference half.fa o")->err, "has only 60000 bases"));
    ck_assert_ptr_nonnull(strstr(shell("kacs dist --distance snps --reference other.fa o")->err,
                                 "8 genomes share too little with the reference"));
    ck_assert_int_eq(first_count("--reference other.fa o"), -1);
    free(other);
    outbreak_free(&o);
}

START_TEST(the_reference_is_finished_whole_and_clean)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    write_records("o/i5.fa", o.isolates[5]);
    outbreak_write_relative(&o, "out.fa", 0.002);
    char *mixed = joined(joined(must_copy(o.ancestor), must_copy("*")),
                         random_letters(&o.r, DNA, OUTBREAK_LENGTH));
    write_records("mixed.fa", mixed);
    write_records("half.fa", o.ancestor + OUTBREAK_LENGTH / 2);
    ck_assert_ptr_nonnull(
        strstr(shell("kacs snps out.fa mixed.fa half.fa o")->err, "the reference is 'i5'"));
    free(mixed);
    outbreak_free(&o);
}

SUITE("snp-filters")
{
    tcase_add_test(tests, drafts_give_the_true_counts_without_a_warning);
    tcase_add_test(tests, an_import_is_set_aside_and_shown);
    tcase_add_loop_test(tests, a_few_close_snps_count_unless_chance_cannot_explain_them, 0,
                        COUNT(clusters));
    tcase_add_test(tests, a_hybrid_keeps_its_distance);
    tcase_add_test(tests, the_same_density_is_kept_between_lineages);
    tcase_add_test(tests, the_ends_of_contigs_and_of_scaffold_gaps_are_dropped);
    tcase_add_test(tests, repeats_are_dropped_even_without_the_filter);
    tcase_add_test(tests, a_contaminant_does_not_replace_letters);
    tcase_add_test(tests, a_distant_reference_adds_no_snps);
    tcase_add_test(tests, a_hole_in_one_draft_hides_no_snp_of_the_others);
    tcase_add_test(tests, a_reference_that_is_short_or_foreign_is_blamed);
    tcase_add_test(tests, the_reference_is_finished_whole_and_clean);
}
