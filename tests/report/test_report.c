/* The text of the report. tests/report has what only a browser can show. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

START_TEST(the_report_has_the_genomes_the_warnings_and_the_command)
{
    write_three();
    write_file("<b>&\".fa", ">1\nTTACGNNNTCGG\n>2\nAAC\n");
    const outcome *o = shell("kacs %s -k 0 --report r.html a.fa c.fa '<b>&\".fa' >out; cat r.html",
                             _i ? "tree" : "dist");
    const char *const parts[] = {
        "[\"\\u003cb\\u003e\\u0026\\u0022\",\"ok\",\"ambiguous\",\"20.0% of its sequence",
        ",12,2,3,0]", "(3 of 15 positions)",
        " -k 0 --report r.html a.fa c.fa "
        "&#39;&#60;b&#62;&#38;&#34;.fa&#39;</pre>\n<p>kacs " KACS_VERSION};
    for (int p = 0; p < COUNT(parts); p++)
        EXPECT(strstr(o->out, parts[p]), "the report lacks %s", parts[p]);
    ck_assert(!strstr(o->out, "<b>") && !strstr(o->out, "://"));
}

START_TEST(copies_of_one_genome_give_a_figure_of_finite_numbers)
{
    write_three();
    const char *page =
        shell_ok("cp a.fa b.fa; kacs tree --report r a.fa b.fa >tree; sed '/^<script type/q' r");
    ck_assert(strstr(page, "<svg") && !strstr(page, "nan") && !strstr(page, "inf"));
}

/* The rows of a list of the data, each of which has a line. */
#define ROWS_OF(field) "sed -n '/^\"" field "/,/^\"/p' r | grep '^\\['"

START_TEST(a_large_page_has_every_genome_and_its_neighbours_but_not_every_pair)
{
    shell_ok("awk 'BEGIN { print 1001; for (x = 0; x <= 1000; x++) { printf \"t%d\", x;"
             "  for (y = 0; y < x; y++) printf \" %d\", x - y; print \"\" } }' >m");
    ck_assert_str_eq(
        shell_ok(
            "kacs tree --matrix m --report r >tree 2>notes;"
            "grep -c 'one genome in 3' notes; grep -c 'one genome in 3' "
            "r;" ROWS_OF("samples") " | wc -l;" ROWS_OF("neighbours") " | grep -c '^.1,';" ROWS_OF(
                "pairs") " | awk -F , "
                         "'{ n += "
                         "int(NF / 3) "
                         "} END { "
                         "print (n < "
                         "200000) "
                         "}';" ROWS_OF("history") " | cut -d "
                                                  ", -f "
                                                  "1,3,4"),
        "1\n4\n1001\n999\n1\n[1,1,1000\n");
}

static const struct {
    const char *options;
    const char *message;
} refusals[] = {{"tree --threshold 5", "need --report"},
                {"tree --previous last --figure f", "need --report"},
                {"tree --report r --threshold 0.01", "with --distance subs"},
                {"dist -k 2 --report r --threshold 15", "not numbers of SNPs"},
                {"tree --report r --previous a.fa", "earlier table of clusters"},
                {"tree --report last --previous last", "last"}};

START_TEST(a_threshold_or_an_earlier_table_that_cannot_serve_is_refused_before_the_work)
{
    write_three();
    write_file("last", "genome,cluster\na,1\n");
    const outcome *o = shell("kacs %s ?.fa", refusals[_i].options);
    EXPECT(o->status != 0 && !*o->out && strstr(o->err, refusals[_i].message), "%s", o->err);
    ck_assert_str_eq(shell_ok("ls; cat last"), "a.fa\nb.fa\nc.fa\nlast\ngenome,cluster\na,1\n");
}

static const char *const countings[] = {"", "--distance subs", "--core 1", "--no-filter",
                                        "--reference \"$EXAMPLES\"/outbreak/t1.*"};

START_TEST(the_species_and_lineages_are_those_of_qc_however_the_pairs_are_counted)
{
    const outcome *o = shell(
        "set -- \"$EXAMPLES\"/outbreak/[ot]?[.t]* \"$EXAMPLES\"/mitochondria/human.fa;"
        "kacs tree %s --report r \"$@\" >t; kacs qc \"$@\" | sed 1d | cut -f 1,9,10 | tr '\\t' , | "
        "sort >qc;"
        "%s | tr -d '[\"' | cut -d , -f 1,5,6 | sort | cmp - qc; cut -d , -f 2,3 qc | sort -u",
        countings[_i], ROWS_OF("samples"));
    ck_assert_str_eq(o->out, "1,1\n1,3\n2,2\n");
}

/* Single genes, whose tree is made with substitutions per site. */
START_TEST(a_report_counts_snps_where_kacs_chose_the_distance_and_changes_no_other_output)
{
    shell_ok("head -c 3000 \"$EXAMPLES\"/mitochondria/human.fa >g1.fa; sed '9y/A/C/' g1.fa >g2.fa");
    ck_assert_str_eq(
        shell_ok("kacs tree --pairs-out p g?.fa 2>notes >t; grep -c 'distance subs' notes;"
                 "kacs dist --threshold 5 --report r g?.fa >m; kacs dist g?.fa | cmp - m; grep "
                 "'^{.unit' r | cut -d , -f 1,2;"
                 "kacs tree --pairs-out q --report r g?.fa | cmp - t; cmp p q; grep '^{.unit' r | "
                 "cut -d , -f 1,2"),
        "1\n{\"unit\": \"SNPs\", \"treeUnit\": \"ACS units\"\n"
        "{\"unit\": \"SNPs\", \"treeUnit\": \"substitutions per site\"\n");
}

START_TEST(a_wide_table_of_metadata_keeps_the_chosen_column)
{
    write_three();
    shell_ok("for n in name a b c; do echo $n,$(seq -s , -f \"$n%g\" 30); done >m");
    ck_assert_str_eq(
        shell_ok("kacs tree --metadata m --color-by name30 --report r ?.fa >t;" ROWS_OF(
            "metadata") " | wc -l;" ROWS_OF("metadata") " | tail -n 1 | cut -d , -f 1;"
                                                        "grep -c '^.column.: 19,' r; grep -c '20 "
                                                        "of the metadata.s 30 columns' r"),
        "20\n[\"name30\"\n1\n1\n");
}

SUITE("report")
{
    tcase_add_loop_test(tests, the_report_has_the_genomes_the_warnings_and_the_command, 0, 2);
    tcase_add_test(tests, copies_of_one_genome_give_a_figure_of_finite_numbers);
    tcase_add_test(tests, a_wide_table_of_metadata_keeps_the_chosen_column);
    tcase_add_test(tests, a_large_page_has_every_genome_and_its_neighbours_but_not_every_pair);
    tcase_add_loop_test(
        tests, a_threshold_or_an_earlier_table_that_cannot_serve_is_refused_before_the_work, 0,
        COUNT(refusals));
    tcase_add_loop_test(tests,
                        the_species_and_lineages_are_those_of_qc_however_the_pairs_are_counted, 0,
                        COUNT(countings));
    tcase_add_test(tests,
                   a_report_counts_snps_where_kacs_chose_the_distance_and_changes_no_other_output);
}
