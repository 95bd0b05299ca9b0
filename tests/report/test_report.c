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
        "<tr><td>&#60;b&#62;&#38;&#34;</td><td class='number'>12</td><td class='number'>2</td>"
        "<td class='number'>3</td><td>c</td>",
        "has 3 ambiguous letters among 15",
        " -k 0 --report r.html a.fa c.fa "
        "&#39;&#60;b&#62;&#38;&#34;.fa&#39;</pre>\n<p>kacs " KACS_VERSION};
    for (int p = 0; p < COUNT(parts); p++)
        EXPECT(strstr(o->out, parts[p]), "the report lacks %s", parts[p]);
    ck_assert(!strstr(o->out, "<b>") && !strstr(o->out, "://"));
}

START_TEST(copies_of_one_genome_give_a_figure_of_finite_numbers)
{
    write_three();
    const char *page = shell_ok("cp a.fa b.fa; kacs tree --report r a.fa b.fa >tree; cat r");
    ck_assert(strstr(page, "<svg") && !strstr(page, "nan") && !strstr(page, "inf"));
}

START_TEST(a_large_heat_map_is_sampled)
{
    shell_ok("awk 'BEGIN { print 1001; for (x = 0; x <= 1000; x++) { printf \"t%d\", x;"
             "  for (y = 0; y < x; y++) printf \" %d\", x - y; print \"\" } }' >m");
    ck_assert_str_eq(
        shell_ok("kacs tree --matrix m --report r >tree 2>notes;"
                 "grep -c 'one genome in 2' notes; grep -c 'one genome in 2' r;"
                 "grep -c '^<tr><td>' r; sed -n '/^\"distances/,/]]}$/p' r | grep -c '^\\['"),
        "1\n4\n1001\n501\n");
}

START_TEST(a_wide_table_of_metadata_keeps_the_chosen_column)
{
    write_three();
    shell_ok("for n in name a b c; do echo $n,$(seq -s , -f \"$n%g\" 30); done >m");
    ck_assert_str_eq(shell_ok("kacs tree --metadata m --color-by name30 --report r ?.fa >t;"
                              "grep -o '<option' r | wc -l; grep -o '<option selected>[^<]*' r;"
                              "grep -c '20 of the metadata.s 30 columns' r"),
                     "20\n<option selected>name30\n1\n");
}

SUITE("report")
{
    tcase_add_loop_test(tests, the_report_has_the_genomes_the_warnings_and_the_command, 0, 2);
    tcase_add_test(tests, copies_of_one_genome_give_a_figure_of_finite_numbers);
    tcase_add_test(tests, a_wide_table_of_metadata_keeps_the_chosen_column);
    tcase_add_test(tests, a_large_heat_map_is_sampled);
}
