/* Each kind of fault that drafts have, planted in an outbreak whose counts are known. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* The SNPs between i0 and i1. */
static long first_count(const char *arguments)
{
    const outcome *o =
        shell("kacs dist --distance snps -f tsv %s | grep '^i0.i1' | cut -f 3", arguments);
    EXPECT(o->status == 0, "%s: %s", arguments, o->err);
    return strtol(o->out, NULL, 10);
}

static void plant_snps(char *genome, size_t start, size_t count, size_t spacing)
{
    for (size_t n = 0; n < count; n++)
        substitute(genome + start + n * spacing);
}

static void append_record(const char *path, const char *letters, int length)
{
    ck_assert_int_eq(shell("printf '>more\\n%.*s\\n' >>%s", length, letters, path)->status, 0);
}

static void write_relative(outbreak *o, const char *path, double distance)
{
    char *relative = evolved(&o->r, o->ancestor, distance, true);
    write_records(path, relative);
    free(relative);
}

START_TEST(drafts_give_the_true_counts_without_a_warning)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    const char *said = expect_true_counts("o --core 0.5");
    ck_assert(strstr(said, "the reference is 'i") && strstr(said, "and 28 of those vary") &&
              !strstr(said, "warning"));
    ck_assert_ptr_null(strstr(expect_true_counts("o"), "warning"));
    outbreak_free(&o);
}

START_TEST(an_import_is_dropped_for_its_whole_clade)
{
    outbreak o = outbreak_create();
    for (int i = 1; i <= 3; i++)
        plant_snps(o.isolates[i], i == 1 ? 23000 : 91000, 40, 50);
    outbreak_write(&o, false);
    ck_assert_ptr_nonnull(strstr(expect_true_counts("o"), " 80 dense SNPs"));
    ck_assert_int_eq(first_count("o --no-filter"), outbreak_truth(0, 1) + 40);
    outbreak_free(&o);
}

/* Both SNPs lie on the branch between i0 and i1. */
START_TEST(close_snps_count_unless_they_arose_together)
{
    outbreak o = outbreak_create();
    substitute(o.isolates[0] + 23000);
    substitute(o.isolates[_i] + 23020);
    outbreak_write(&o, false);
    ck_assert_int_eq(first_count("o"), outbreak_truth(0, 1) + (_i ? 2 : 0));
    outbreak_free(&o);
}

START_TEST(a_mutation_of_three_adjacent_letters_counts)
{
    outbreak o = outbreak_create();
    plant_snps(o.isolates[1], 23000, 3 + (size_t)_i, 1);
    outbreak_write(&o, false);
    ck_assert_int_eq(first_count("o"), outbreak_truth(0, 1) + (_i ? 0 : 3));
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

START_TEST(a_threshold_is_warned_of_where_other_lineages_shrink_the_core)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    const outcome *with_islands =
        shell("kacs dist --distance snps \"$EXAMPLES\"/outbreak/t[1-4].*");
    ck_assert(with_islands->status == 0 && !strstr(with_islands->err, "outside the core"));
    for (int n = 0; n < 10; n++) {
        char path[24];
        (void)snprintf(path, sizeof path, "o/far%d.fa", n);
        char *far = evolved(&o.r, o.ancestor, 0.01, true);
        far[OUTBREAK_LENGTH * 85 / 100] = '\0';
        write_records(path, far);
        free(far);
    }
    ck_assert_ptr_nonnull(strstr(shell("kacs cluster --distance snps --threshold 5 o")->err,
                                 "warning: most genomes have over 10%"));
    ck_assert_ptr_nonnull(
        strstr(shell("kacs dist --distance snps o")->err, "note: most genomes have over 10%"));
    outbreak_free(&o);
}

/* Each isolate has another eighth of the far lineage's SNPs. Dropping all would make it a twin. */
START_TEST(imports_do_not_use_up_the_distance_between_lineages)
{
    outbreak o = outbreak_create();
    char *far = must_copy(o.ancestor);
    plant_snps(far, 1001, 2300, 50);
    for (size_t i = 0; i < ISOLATES; i++)
        plant_snps(o.isolates[i], 1001 + i * 14000, 280, 50);
    outbreak_write(&o, false);
    write_records("far.fa", far);
    const outcome *run = shell("kacs dist --distance snps o far.fa | tail -n 1 | cut -c 11-");
    ck_assert_int_gt(strtol(run->out, NULL, 10), 1500);
    ck_assert_ptr_nonnull(strstr(run->err, "recombine too much"));
    free(far);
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
    ck_assert_ptr_nonnull(strstr(expect_true_counts("o --no-filter"), " masked, 16"));
    outbreak_free(&o);
}

/* The reference has one copy. i1 has only the other, and i2 and i3 have both. */
START_TEST(a_collapsed_repeat_is_found_in_the_other_drafts)
{
    outbreak o = outbreak_create();
    substitute(o.isolates[1] + 8500);
    outbreak_write(&o, false);
    append_record("o/i2.fa", o.isolates[1] + 8100, 800);
    ck_assert_int_eq(first_count("o --reference o/i0.fa --core 0"), outbreak_truth(0, 1) + 1);
    append_record("o/i3.fa", o.ancestor + 8100, 800);
    expect_true_counts("o --reference o/i0.fa --core 0");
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
    expect_true_counts("o --no-filter --core 0");
    free(other);
    outbreak_free(&o);
}

START_TEST(an_outgroup_is_not_the_reference_and_is_as_far_from_every_draft)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    write_relative(&o, "out.fa", 0.01);
    const outcome *run = shell("kacs dist --distance snps o out.fa | tail -n 1 | cut -c 11-");
    char *row = run->out;
    const long first = strtol(row, &row, 10);
    for (int i = 1; i < ISOLATES; i++)
        ck_assert_int_eq(strtol(row, &row, 10), first);
    ck_assert(first > 800 && strstr(run->err, "the reference is 'i"));
    outbreak_free(&o);
}

/* Gaps hide some of the lineage's SNPs: a few of a short branch, or most of a long one. */
START_TEST(the_gaps_of_others_leave_a_lineage_its_distance)
{
    const size_t snps = _i ? 1000 : 150;
    const size_t gap = _i ? 9000 : 1500;
    outbreak o = outbreak_create();
    char *lineage = must_copy(o.isolates[0]);
    plant_snps(lineage, 301, snps, 110000 / snps);
    write_records("lineage.fa", lineage);
    write_records("twin.fa", o.isolates[0]);
    for (size_t i = 0; i < ISOLATES; i++) {
        memcpy(o.isolates[i], o.ancestor, OUTBREAK_LENGTH);
        memset(o.isolates[i] + 14000 * i + 500, 'N', gap);
    }
    outbreak_write(&o, false);
    const char *count = shell_ok("kacs dist -q --distance snps -f tsv --reference twin.fa "
                                 "lineage.fa twin.fa o | grep ^lineage.twin | cut -f 3");
    ck_assert_uint_eq(strtoul(count, NULL, 10), snps);
    free(lineage);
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
    write_relative(&o, "far.fa", 0.1);
    ck_assert_str_eq(shell_ok("kacs snps --reference far.fa o | sed '/^#/d' | wc -l"), "0\n");
    ck_assert_str_ne(shell_ok("kacs snps --reference far.fa --no-filter o | sed '/^#/d' | wc -l"),
                     "0\n");
    outbreak_free(&o);
}

START_TEST(a_partial_genome_is_named_and_shrinks_no_core)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    o.ancestor[_i ? OUTBREAK_LENGTH / 10 : OUTBREAK_LENGTH * 7 / 10] = '\0';
    write_records("part.fa", o.ancestor);
    ck_assert_ptr_nonnull(
        strstr(expect_true_counts("o part.fa"), _i ? "'part' (9%)" : "'part' (69%)"));
    ck_assert_int_lt(first_count("o part.fa --core 1"), outbreak_truth(0, 1));
    const char *said = shell("kacs dist --distance snps -q --core 1 o part.fa")->err;
    ck_assert(strstr(said, "counts are too low") && !strstr(said, "rest on only") == !_i);
    outbreak_free(&o);
}

/* With no site in common it differs from nobody, which must not chain them all. */
START_TEST(an_unrelated_genome_is_nobodys_neighbour)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    char *other = random_letters(&o.r, DNA, 2 * OUTBREAK_LENGTH);
    write_records("other.fa", other);
    ck_assert_ptr_nonnull(strstr(expect_true_counts("o other.fa"), "'other' (0%)"));
    ck_assert_str_eq(
        shell_ok(
            "kacs cluster --distance snps --threshold 4 o other.fa | cut -f 2 | paste -sd ' '"),
        "cluster 1 1 2 2 3 3 4 4 5\n");
    ck_assert_str_eq(shell_ok("kacs dist --distance snps --query o/i0.fa --nearest 1 other.fa "
                              "o/i[1-7].fa | tail -n +2 | cut -f 1-3"),
                     "i0\ti1\t4\n");
    shell_fails("kacs dist --distance snps --core 1 o other.fa", 1, "is left to compare");
    free(other);
    outbreak_free(&o);
}

/* The mixture has no letter where its two strains differ, and so seems close to both. */
START_TEST(a_mixture_is_named_and_neither_hides_snps_nor_links_clusters)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    shell_ok("cat o/i0.fa o/i7.fa >mix.fa; cp mix.fa mix2.fa; cat o/i0.fa o/i0.fa >twice.fa");
    const char *said = expect_true_counts("o mix.fa mix2.fa twice.fa");
    ck_assert(strstr(said, "2 genomes cover much of a relative twice") && strstr(said, "'mix' (") &&
              !strstr(said, "'twice' ("));
    ck_assert_str_eq(shell_ok("kacs cluster --distance snps --threshold 4 o mix.fa "
                              "| cut -f 2 | paste -sd ' '"),
                     "cluster 1 1 2 2 3 3 4 4 5\n");
    outbreak_free(&o);
}

START_TEST(the_report_names_no_neighbour_on_no_evidence)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    char *other = random_letters(&o.r, DNA, OUTBREAK_LENGTH);
    write_records("other.fa", other);
    const char *rows = shell_ok(
        "kacs tree --distance snps --report r.html o other.fa >t; grep '^<tr><td>' r.html");
    ck_assert(strstr(rows, "<td>i1</td><td class='number'>4</td>") &&
              strstr(rows, "<td></td><td class='number'></td><td class='number'></td></tr>"));
    free(other);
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
    ck_assert_ptr_nonnull(
        strstr(shell("kacs snps --reference other.fa o")->err, "no genome covers half"));
    free(other);
    outbreak_free(&o);
}

/* Each genome has N at another 6% of the sites, so a plain quorum keeps only half. */
START_TEST(runs_of_n_do_not_shrink_the_default_core)
{
    outbreak o = outbreak_create();
    for (size_t i = 0; i < ISOLATES; i++)
        for (size_t run = 0; run < 3; run++)
            memset(o.isolates[i] + (3 * i + run + 1) * SNP_SPACING - 1200, 'N', 2400);
    outbreak_write(&o, false);
    write_records("ancestor.fa", o.ancestor);
    ck_assert_ptr_nonnull(
        strstr(expect_true_counts("o --reference ancestor.fa"), " 200 in too few genomes"));
    ck_assert_ptr_nonnull(
        strstr(expect_true_counts("o --reference ancestor.fa --core 0.95"), "rest on only"));
    outbreak_free(&o);
}

START_TEST(the_reference_is_finished_whole_and_clean)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    write_records("o/i5.fa", o.isolates[5]);
    write_relative(&o, "out.fa", 0.002);
    char *mixed = joined(must_copy(o.ancestor), random_letters(&o.r, DNA, OUTBREAK_LENGTH));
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
    tcase_add_test(tests, an_import_is_dropped_for_its_whole_clade);
    tcase_add_loop_test(tests, close_snps_count_unless_they_arose_together, 0, 2);
    tcase_add_loop_test(tests, a_mutation_of_three_adjacent_letters_counts, 0, 2);
    tcase_add_test(tests, the_same_density_is_kept_between_lineages);
    tcase_add_test(tests, a_threshold_is_warned_of_where_other_lineages_shrink_the_core);
    tcase_add_test(tests, imports_do_not_use_up_the_distance_between_lineages);
    tcase_add_test(tests, the_ends_of_contigs_and_of_scaffold_gaps_are_dropped);
    tcase_add_test(tests, repeats_are_dropped_even_without_the_filter);
    tcase_add_test(tests, a_collapsed_repeat_is_found_in_the_other_drafts);
    tcase_add_test(tests, a_contaminant_does_not_replace_letters);
    tcase_add_test(tests, an_outgroup_is_not_the_reference_and_is_as_far_from_every_draft);
    tcase_add_loop_test(tests, the_gaps_of_others_leave_a_lineage_its_distance, 0, 2);
    tcase_add_test(tests, a_distant_reference_adds_no_snps);
    tcase_add_loop_test(tests, a_partial_genome_is_named_and_shrinks_no_core, 0, 2);
    tcase_add_test(tests, an_unrelated_genome_is_nobodys_neighbour);
    tcase_add_test(tests, a_mixture_is_named_and_neither_hides_snps_nor_links_clusters);
    tcase_add_test(tests, the_report_names_no_neighbour_on_no_evidence);
    tcase_add_test(tests, a_hole_in_one_draft_hides_no_snp_of_the_others);
    tcase_add_test(tests, a_reference_that_is_short_or_foreign_is_blamed);
    tcase_add_test(tests, runs_of_n_do_not_shrink_the_default_core);
    tcase_add_test(tests, the_reference_is_finished_whole_and_clean);
}
