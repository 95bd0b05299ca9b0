/* The sites that a whole run shares: those of `kacs snps`, of a tree and of `--core`. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

static void append_record(const char *path, const char *letters, int length)
{
    ck_assert_int_eq(shell("printf '>more\\n%.*s\\n' >>%s", length, letters, path)->status, 0);
}

/* The differences of two rows in the alignment of `kacs snps ARGUMENTS`. */
static long aligned_count(const char *x, const char *y, const char *arguments)
{
    const outcome *o =
        shell("kacs snps -f fasta %s >a; row() { grep -A 1 -x \">$1\" a | tail -n 1 | fold -w 1; };"
              "paste <(row %s) <(row %s) | awk '$1 != $2 && !/N/' | wc -l",
              arguments, x, y);
    EXPECT(o->status == 0, "%s: %s", arguments, o->err);
    return strtol(o->out, NULL, 10);
}

START_TEST(an_import_is_dropped_for_its_whole_clade)
{
    outbreak o = outbreak_create();
    for (int i = 1; i <= 3; i++)
        plant_snps(o.isolates[i], i == 1 ? 23000 : 91000, 40, 50);
    outbreak_write(&o, true);
    const char *said = expect_true_counts("o --core 0.5 -v");
    ck_assert(strstr(said, " 80 dense SNPs") && strstr(said, "and 28 of those have a SNP"));
    outbreak_free(&o);
}

/* Both SNPs lie on the branch between i0 and i1. */
START_TEST(close_snps_count_unless_they_arose_together)
{
    outbreak o = outbreak_create();
    substitute(o.isolates[0] + 23000);
    substitute(o.isolates[_i] + 23020);
    outbreak_write(&o, false);
    ck_assert_int_eq(aligned_count("i0", "i1", "o"), outbreak_truth(0, 1) + (_i ? 2 : 0));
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
    write_bacterium("far.fa", far);
    const outcome *run =
        shell("kacs dist --distance snps --core 0.95 o far.fa | tail -n 1 | cut -c 11-");
    ck_assert_int_gt(strtol(run->out, NULL, 10), 1500);
    ck_assert_ptr_nonnull(strstr(run->err, "recombine too much"));
    ck_assert_ptr_nonnull(
        strstr(shell("kacs tree --report r o far.fa")->err, "recombine too much"));
    free(far);
    outbreak_free(&o);
}

/* The reference has one copy. i1 has only the other, and i2 and i3 have both. */
START_TEST(a_collapsed_repeat_is_found_in_the_other_drafts)
{
    outbreak o = outbreak_create();
    substitute(o.isolates[1] + 8500);
    outbreak_write(&o, false);
    append_record("o/i2.fa", o.isolates[1] + 8100, 800);
    ck_assert_int_eq(count_between("i0", "i1", "o --reference o/i0.fa --core 0"),
                     outbreak_truth(0, 1) + 1);
    append_record("o/i3.fa", o.ancestor + 8100, 800);
    expect_true_counts("o --reference o/i0.fa --core 0");
    outbreak_free(&o);
}

START_TEST(an_outgroup_is_not_the_reference_and_is_as_far_from_every_draft)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    outbreak_write_relative(&o, "out.fa", 0.01);
    ck_assert_ptr_nonnull(strstr(shell("kacs snps o out.fa")->err, "the reference is 'i"));
    const long first = aligned_count("i0", "out", "o out.fa");
    ck_assert_int_gt(first, 800);
    for (int i = 1; i < ISOLATES; i += 2)
        ck_assert_int_eq(aligned_count((char[]){'i', (char)('0' + i), '\0'}, "out", "o out.fa"),
                         first);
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
    write_bacterium("lineage.fa", lineage);
    write_bacterium("twin.fa", o.isolates[0]);
    for (size_t i = 0; i < ISOLATES; i++) {
        memcpy(o.isolates[i], o.ancestor, OUTBREAK_LENGTH);
        memset(o.isolates[i] + 14000 * i + 500, 'N', gap);
    }
    outbreak_write(&o, false);
    ck_assert_int_eq(aligned_count("lineage", "twin", "--reference twin.fa lineage.fa twin.fa o"),
                     (long)snps);
    free(lineage);
    outbreak_free(&o);
}

START_TEST(a_partial_genome_shrinks_only_a_core_that_is_asked_for)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    o.ancestor[_i ? OUTBREAK_LENGTH / 10 : OUTBREAK_LENGTH * 7 / 10] = '\0';
    write_records("part.fa", o.ancestor);
    ck_assert_int_eq(aligned_count("i0", "i1", "o part.fa"), outbreak_truth(0, 1));
    ck_assert_int_lt(count_between("i0", "i1", "o part.fa --core 1"), outbreak_truth(0, 1));
    const char *said = shell("kacs dist --distance snps -q --core 1 o part.fa")->err;
    ck_assert(strstr(said, "1 genome is partial") && !strstr(said, "counted in only") == !_i);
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
    write_bacterium("ancestor.fa", o.ancestor);
    const char *said = shell("kacs snps -v o --reference ancestor.fa")->err;
    EXPECT(strstr(said, " 0 present in too few genomes"), "%s", said);
    ck_assert_ptr_nonnull(
        strstr(expect_true_counts("o --reference ancestor.fa --core 0.95"), "counted in only"));
    outbreak_free(&o);
}

START_TEST(the_constant_sites_and_the_alignment_make_up_the_core)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    outbreak_write_relative(&o, "far.fa", 0.01);
    shell_ok(
        "run() { kacs snps --reference far.fa -f $1 o; }; run constant >constant;"
        "run fasta-full | awk '!/^>/ { for (p = 1; p <= length; p++) {"
        "    b = substr($0, p, 1); if (b != \"N\" && !index(bases[p], b)) bases[p] = bases[p] b } }"
        "  END { for (p in bases) n[bases[p]]++; OFS = \",\";"
        "    print n[\"A\"], n[\"C\"], n[\"G\"], n[\"T\"] }' | cmp - constant");
    outbreak_free(&o);
}

START_TEST(several_species_have_no_alignment)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    char *other = random_letters(&o.r, DNA, OUTBREAK_LENGTH);
    write_records("other.fa", other);
    shell_fails(_i ? "kacs snps --reference o/i0.fa o/i[01].fa other.fa"
                   : "kacs snps o/i[01].fa other.fa",
                1, "to 2 species, but SNPs can be called within only one: ('i0', 'i1'), ('other')");
    free(other);
    outbreak_free(&o);
}

SUITE("snp-core")
{
    tcase_add_test(tests, an_import_is_dropped_for_its_whole_clade);
    tcase_add_loop_test(tests, close_snps_count_unless_they_arose_together, 0, 2);
    tcase_add_test(tests, imports_do_not_use_up_the_distance_between_lineages);
    tcase_add_test(tests, a_collapsed_repeat_is_found_in_the_other_drafts);
    tcase_add_test(tests, an_outgroup_is_not_the_reference_and_is_as_far_from_every_draft);
    tcase_add_loop_test(tests, the_gaps_of_others_leave_a_lineage_its_distance, 0, 2);
    tcase_add_loop_test(tests, a_partial_genome_shrinks_only_a_core_that_is_asked_for, 0, 2);
    tcase_add_test(tests, runs_of_n_do_not_shrink_the_default_core);
    tcase_add_test(tests, the_constant_sites_and_the_alignment_make_up_the_core);
    tcase_add_loop_test(tests, several_species_have_no_alignment, 0, 2);
}
