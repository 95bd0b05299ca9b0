/* Several results from one run, and names that other programs get back. */
#include "support/sandbox.h"
#include "support/suite.h"

#define RUN " --distance subs --bootstrap 3 g "

START_TEST(one_run_writes_what_separate_runs_would)
{
    write_lineage(5, 2000);
    shell_ok("set -e; kacs dist" RUN ">m; kacs dist --distance subs -f tsv g >p;"
             "kacs tree --midpoint --figure f" RUN ">t");
    shell_ok(_i ? "kacs dist --tree-out t2 --midpoint --pairs-out p2 --figure f2 --report r" RUN
                  ">m2"
                : "kacs tree --matrix-out m2 --midpoint --pairs-out p2 --figure f2 --report r" RUN
                  ">t2");
    shell_ok("cmp m m2 && cmp p p2 && cmp t t2 && cmp f f2 && grep -q '</html>' r");
}

START_TEST(max_distance_cuts_the_pairs_and_leaves_the_matrix_whole)
{
    write_lineage(5, 2000);
    ck_assert_str_eq(shell_ok("kacs dist --distance subs --max-distance 0.045 --pairs-out p -f tsv "
                              "g | wc -l; wc -l <p"),
                     "11\n5\n");
}

START_TEST(a_square_has_the_names_above_and_to_the_left_and_is_read_back)
{
    write_three();
    write_file("list", "a.fa\tx y\nb.fa\t=1+1\n");
    ck_assert_str_eq(
        shell_ok("kacs dist -f square --list list | tee s | sed 's/\\t0\\.[0-9]*[1-9]"
                 "[0-9]*/\\tD/'; kacs tree --matrix s --quote-names | tr -d :.0"
                 " | tr -d 1-9"),
        "\tx y\t'=1+1\nx y\t0.0000000000\tD\n'=1+1\tD\t0.0000000000\n('x y','''=+');\n");
}

START_TEST(newick_quotes_just_the_names_that_need_it)
{
    write_three();
    write_file("list", "a.fa\tK-12.b\nb.fa\tO'Neil (a:b)\nc.fa\tc_d\n");
    const outcome *o = shell("kacs tree -k 2 --quote-names --list list | sed 's/:[0-9.]\\+//g'");
    ck_assert_str_eq(o->out, "(K-12.b,'O''Neil (a:b)','c_d');\n");
    ck_assert_str_eq(o->err, "");
}

START_TEST(snps_keeps_the_drafts_of_reads_in_a_store)
{
    shell_ok(
        "set -e; k() { kacs snps --distance snps --store s \"$EXAMPLES\"/reads "
        "\"$EXAMPLES\"/outbreak/t1.fasta.gz; }; k >first; test -n \"$(ls s)\"; k | cmp - first");
}

SUITE("results")
{
    tcase_add_loop_test(tests, one_run_writes_what_separate_runs_would, 0, 2);
    tcase_add_test(tests, max_distance_cuts_the_pairs_and_leaves_the_matrix_whole);
    tcase_add_test(tests, a_square_has_the_names_above_and_to_the_left_and_is_read_back);
    tcase_add_test(tests, newick_quotes_just_the_names_that_need_it);
    tcase_add_test(tests, snps_keeps_the_drafts_of_reads_in_a_store);
}
