/* The matrix formats, and the real tree programs that read them. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* The sums are 21 of 9 and 22 of 10 letters, and the self sums 45 and 55. So the distance is
 * (1 / (21/9) - log10(9) / 5 + log10(9) / 2.2 - 1 / 5.5) / 2. */
#define D "0.2448256700"
#define O "0.0000000000"

static const struct {
    const char *format;
    const char *text;
} formats[] = {
    {"phylip", "2\na          " O " " D "\nb_long_name " D " " O "\n"},
    {"phylip-strict", "2\na          " O " " D "\nb_long_nam " D " " O "\n"},
    {"phylip-lower", "2\na         \nb_long_name " D "\n"},
    {"tsv", "x\ty\tdistance\tacs_xy\tacs_yx\tlength_x\tlength_y\n"
            "a\tb_long_name\t" D "\t2.3333333333\t2.2000000000\t9\t10\n"},
    {"nexus", "#NEXUS\n\nBEGIN TAXA;\n  DIMENSIONS NTAX=2;\n  TAXLABELS\n    'a'\n"
              "    'b_long_name'\n  ;\nEND;\n\nBEGIN DISTANCES;\n  DIMENSIONS NTAX=2;\n"
              "  FORMAT TRIANGLE=BOTH DIAGONAL LABELS;\n  MATRIX\n    'a' " O " " D "\n"
              "    'b_long_name' " D " " O "\n  ;\nEND;\n"},
};

START_TEST(each_format_has_its_exact_bytes)
{
    write_three();
    const outcome *o =
        shell("mv b.fa b_long_name.fa; kacs dist -k 0 --strand forward -f %s a.fa b_*",
              formats[_i].format);
    ck_assert_str_eq(o->out, formats[_i].text);
}

/* Three pairs of close relatives, with the names that break tree programs. */
static void write_awkward_genomes(void)
{
    static const char *const names[] = {"Escherichia coli K-12",
                                        "Escherichia coli O157:H7",
                                        "strain (a) [b], c; 'd'",
                                        "strain_(a)_[b],_c;_'d'",
                                        "Müller-été",
                                        "=1+1"};
    rng r = {3};
    char *root = random_letters(&r, DNA, 2000);
    FILE *list = fopen("list", "w");
    for (int pair = 0; pair < 3; pair++) {
        char *parent = mutated(&r, root, DNA, 0.1, 0);
        for (int g = 2 * pair; g < 2 * pair + 2; g++) {
            char *child = mutated(&r, parent, DNA, 0.01, 0);
            write_records((char[]){(char)('0' + g), '\0'}, child);
            (void)fprintf(list, "%d\t%s\n", g, names[g]);
            free(child);
        }
        free(parent);
    }
    ck_assert_int_eq(fclose(list), 0);
    free(root);
}

/* Prints the pairs of leaves that are neighbours in the file `tree`, by their rows in `map`. The
 * pair at the root of an unrooted tree is what remains when the others are cut out. */
#define CHERRIES                                                                                   \
    "tr -d '\\n' <tree | sed -E 's/:[-0-9.]+//g; s/^\\(//; s/\\);$//' >bare;"                      \
    "{ grep -oE '\\([^()]*\\)' bare; sed -E 's/\\([^()]*\\)//g' bare; } | tr '(),' ' ' |"          \
    "awk 'NR == FNR { sub(/^\\047/, \"\"); row[$1] = NR - 2; next }"                               \
    "  NF == 2 { print int(row[$1] / 2) int(row[$2] / 2), row[$1] + row[$2] }' map - | sort"

static const char *const readers[] = {
    "kacs dist -l list --name-map map -f phylip-strict >infile;"
    "echo Y | phylip neighbor >screen; mv outtree tree;" CHERRIES,
    "kacs dist -l list --name-map map >m; quicktree -in m m >tree;" CHERRIES,
    "kacs dist -l list --name-map map -f phylip-strict >m; quicktree -in m m >tree;" CHERRIES,
    "kacs dist -l list --name-map map -f phylip-lower >m; quicktree -in m m >tree;" CHERRIES,
};

START_TEST(real_programs_build_the_right_tree_from_awkward_names)
{
    write_awkward_genomes();
    ck_assert_str_eq(shell_ok(readers[_i]), "00 1\n11 5\n22 9\n");
}

START_TEST(neighbor_reads_the_default_and_the_lower_triangle_with_short_names)
{
    write_three();
    shell_ok("kacs dist ?.fa >infile; echo Y | phylip neighbor; mv outtree square; rm outfile;"
             "kacs dist ?.fa -f phylip-lower >infile; printf 'L\\nY\\n' | phylip neighbor;"
             "cmp square outtree; grep c: square");
}

/* That is all that FastME and RapidNJ need. */
START_TEST(a_row_is_one_line_of_ascii_with_plain_decimals)
{
    write_awkward_genomes();
    const outcome *o =
        shell("kacs dist -l list | LC_ALL=C grep -E '^[!-~]+ *( [0-9]\\.[0-9]{10}){6}$' |"
              "cut -d ' ' -f 1");
    ck_assert_str_eq(o->out,
                     "Escherichia_coli_K-12\nEscherichia_coli_O157_H7\n"
                     "strain__a___b___c___d_\nstrain__a___b___c___d__4\nMuller-ete\n=1+1\n");
    ck_assert_ptr_nonnull(strstr(o->err, "'Müller-été' is written as 'Muller-ete'"));
}

START_TEST(a_name_too_long_for_fastme_is_kept_with_a_note)
{
    write_three();
    const outcome *o = shell("printf 'a.fa\\t%%065d' 0 | kacs dist b.fa -l - | grep -cE '^0{65} '");
    ck_assert_str_eq(o->out, "1\n");
    ck_assert_ptr_nonnull(strstr(o->err, "FastME"));
}

START_TEST(a_name_is_never_a_formula_and_never_breaks_a_row)
{
    write_three();
    ck_assert_str_eq(shell_ok("mv a.fa ./'=SUM(1).fa'; mv b.fa $'t\\tn\\né.fa'; mv c.fa ./'\"q.fa';"
                              "kacs dist -f tsv . | cut -f 1,2"),
                     "x\ty\n'\"q\t'=SUM(1)\n'\"q\tt_n_é\n'=SUM(1)\tt_n_é\n");
    write_file("x.fa", ">@x\nA\n");
    ck_assert_str_eq(shell_ok("kacs lambda x.fa x.fa | tail -n 1"), "'@x\t0\t1\t'@x\t0\t1\t+\n");
}

START_TEST(nexus_names_differ_in_more_than_case)
{
    write_three();
    ck_assert_str_eq(shell_ok("cp b.fa A.fa; kacs dist -f nexus a.fa A.fa | sed -n 6,7p"),
                     "    'a'\n    'A_2'\n");
}

SUITE("matrix-formats")
{
    tcase_add_loop_test(tests, each_format_has_its_exact_bytes, 0, COUNT(formats));
    tcase_add_loop_test(tests, real_programs_build_the_right_tree_from_awkward_names, 0,
                        COUNT(readers));
    tcase_add_test(tests, neighbor_reads_the_default_and_the_lower_triangle_with_short_names);
    tcase_add_test(tests, a_row_is_one_line_of_ascii_with_plain_decimals);
    tcase_add_test(tests, a_name_too_long_for_fastme_is_kept_with_a_note);
    tcase_add_test(tests, a_name_is_never_a_formula_and_never_breaks_a_row);
    tcase_add_test(tests, nexus_names_differ_in_more_than_case);
}
