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

START_TEST(an_option_taken_for_a_flag_destroys_no_genome)
{
    write_three();
    shell_ok(_i ? "gzip a.fa; cp a* kept" : "cp a.fa kept");
    shell_fails("kacs tree --report ?.fa*", 1, "refusing to overwrite what looks like a genome");
    shell_fails("kacs dist -o ?.fa* c.fa.gz", 1, "refusing to overwrite what looks like a genome");
    shell_ok("cmp a.fa* kept");
}

START_TEST(an_alignment_replaces_that_of_an_earlier_run)
{
    write_lineage(3, 2000);
    ck_assert_str_eq(shell_ok("echo '>old' >old.fa;"
                              "kacs snps -f fasta -o old.fa g/*; grep -c '>' old.fa"),
                     "3\n");
}

START_TEST(a_name_that_promises_another_format_gets_a_warning)
{
    write_three();
    ck_assert_str_eq(
        shell_ok("kacs tree -q -o t.svg --figure f.PNG --report r.html ?.fa 2>&1 |"
                 "grep 'the format'"),
        "kacs: warning: t.svg: the name does not choose the format; kacs writes its usual plain "
        "text there\n"
        "kacs: warning: f.PNG: the name does not choose the format; kacs writes SVG there\n");
}

START_TEST(the_metadata_is_an_input_too)
{
    write_three();
    write_file("m", "name\tx\na\t1\n");
    shell_fails("kacs tree --metadata m --figure m ?.fa", 1, "refusing to overwrite the input m");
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
    const outcome *o = shell("kacs tree --quote-names --list list | sed 's/:[0-9.]\\+//g'");
    ck_assert_str_eq(o->out, "(K-12.b,'O''Neil (a:b)','c_d');\n");
    ck_assert_str_eq(o->err, "");
}

START_TEST(snps_keeps_the_drafts_of_reads_in_a_store)
{
    shell_ok(
        "set -e; k() { kacs snps --distance snps --reads --store s \"$EXAMPLES\"/reads "
        "\"$EXAMPLES\"/outbreak/t1.fasta.gz; }; k >first; test -n \"$(ls s)\"; k | cmp - first");
}

SUITE("results")
{
    tcase_add_loop_test(tests, one_run_writes_what_separate_runs_would, 0, 2);
    tcase_add_test(tests, max_distance_cuts_the_pairs_and_leaves_the_matrix_whole);
    tcase_add_loop_test(tests, an_option_taken_for_a_flag_destroys_no_genome, 0, 2);
    tcase_add_test(tests, an_alignment_replaces_that_of_an_earlier_run);
    tcase_add_test(tests, a_name_that_promises_another_format_gets_a_warning);
    tcase_add_test(tests, the_metadata_is_an_input_too);
    tcase_add_test(tests, a_square_has_the_names_above_and_to_the_left_and_is_read_back);
    tcase_add_test(tests, newick_quotes_just_the_names_that_need_it);
    tcase_add_test(tests, snps_keeps_the_drafts_of_reads_in_a_store);
}
