/* Reading labelled squares, tables of pairs and NEXUS. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

#define NEXUS(block) "#NEXUS\nBEGIN DISTANCES; DIMENSIONS NTAX=3;\n" block ";\nEND;\n"

/* Taxa x and y are x + y apart. */
static const struct {
    const char *text;
    const char *second_name;
} spellings[] = {
    {"\ta\tb\tc\na\t0\t1\t2\nb\t1\t0\t3\nc\t2\t3\t0\n", "b"},
    {"snp-dists 0.8.2\ta\tb\tc\na\t0\t1\t2\nb\t1\t0\t3\nc\t2\t3\t0", "b"},
    {"\"a\" \"b 2\" \"c\"\n\"a\" 0 1 2\n\"b 2\" 1 0 3\n\"c\" 2 3 0\n", "b 2"},
    {"    a   b   c\na 0.0 1.0 2.0\nb 1.0 0.0 3.0\nc 2.0 3.0 0.0\n", "b"},
    {"\"\",\"a\",\"b,\"\"2\"\"\",\"c\"\r\n\"a\",0,1,2\r\n\"b,\"\"2\"\"\",1,0,3\r\n\"c\",2,3,0\r\n",
     "b,\"2\""},
    {"\xef\xbb\xbfSample distances;;;\n;;;\nSample;a;b;c;\na;0;1,0;2,0;\n;;;\nb;1,0;0;3;\nc;2;3;0;",
     "b"},
    {",a,b,c\na,0,\"1,0\",2\nb,\"1,0\",0,3\nc,2,3,0\n", "b"},
    {";a;K\xf6ln;c\na;0;1;2\nK\xf6ln;1;0;3\nc;2;3;0\n", "K\xc3\xb6ln"},
    {"\"Distances,\nin SNPs\",,,\n,a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", "b"},
    {"# a b c\na 0 1 2\nb 1 0 3\nc 2 3 0\n", "b"},
    {",1,2,3\n1,0,1,2\n2,1,0,3\n3,2,3,0\n", "2"},
    {"id,a,b,c\nc,2,3,0\na,0,1,2\nb,1,0,3\n", "b"},
    {"a,b,c\nc,2,3,0\na,0,1,2\nb,1,0,3\n", "b"},
    {",a,b,c\na\nb,1\nc,2,3\n", "b"},
    {",a,b,c\na,NA,NA,NA\nb,1,NA,NA\nc,2,3,NA\n", "b"},
    {",,a,b,c\n,a,0,1,2\n,b,1,0,3\n,c,2,3,0\n", "b"},
    {",a,b,c\na,-,1,2\nb,,-,3\nc,,,-\n", "b"},
    {"x\ty\tdistance\na\t'=b\t1\na\tc\t2\n'=b\tc\t3\n", "=b"},
    {"x;y;distance;sites\r\na;b;1,0;9\r\nc;a;2;9\r\nb;b;0;9\r\nb;c;3;9\r\nc;b;3;9\r\n", "b"},
    {"run,site,2026,x,y,distance\nr,s,1,a,b,1\nr,s,1,a,c,2\nr,s,1,b,c,3\n", "b"},
    {",Distance,X,Y\n0,1,a,b\n1,2,a,c\n2,3,b,c\n", "b"},
    {"a\ta\t0\na\tb\t1\na\tc\t2\nb\ta\t1\nb\tb\t0\nb\tc\t3\nc\ta\t2\nc\tb\t3\nc\tc\t0\n", "b"},
    {"a\tb\t1\t0\t9/1000\na\tc\t2\t0\t8/1000\nb\tc\t3\t0\t7/1000\n", "b"},
    {"Sample1\tSample2\tDistance\tMismatches\na\tb\t1.00\t0.1\na\tc\t2.00\t0.1\nb\tc\t3.00\t0.1\n",
     "b"},
    {",Var1,Var2,value\n1,a,b,1\n2,a,c,2\n3,b,c,3\n", "b"},
    {NEXUS("FORMAT no diagonal; MATRIX a b 1 c 2 3"), "b"},
    {NEXUS("MATRIX a 0 b_1 1 0 c 2 3 0"), "b_1"},
    {NEXUS("FORMAT NODIAGONAL; MATRIX [1] a [2 [of\n3] ;] 'b''s; 2' 1 [3] c 2\n3"), "b's; 2"},
    {NEXUS("format triangle = upper missing=? labels=left; matrix a 0 1 2 b 0 3 c 0"), "b"},
    {"#nexus\nbegin taxa; dimensions ntax=3; taxlabels a b c; end;\n"
     "begin characters; dimensions ntax=1 nchar=2; matrix z AC; end;\n"
     "begin distances; format nolabels triangle=both; matrix 0 1 2 1 0 3 2 3 0; end;\n"
     "begin trees; tree t = (a,b,c); end;",
     "b"},
};

START_TEST(each_spelling_gives_the_same_matrix)
{
    write_file("m", "%s", spellings[_i].text);
    expect_matrix_of_sums("m", spellings[_i].second_name);
}

START_TEST(our_own_formats_give_the_tree_and_the_clusters_of_phylip)
{
    write_lineage(70, 300);
    shell_warns("kacs dist -k 0 g >m; kacs tree --matrix m >tree;"
                "kacs cluster --threshold 0.05 --matrix m >clusters; for f in tsv nexus; do"
                "  kacs dist -k 0 -f $f g | gzip >m; kacs tree --matrix - <m | cmp - tree;"
                "  kacs cluster --threshold 0.05 --matrix m | cmp - clusters; done",
                0, NULL);
}

START_TEST(a_table_keeps_its_missing_pairs_missing)
{
    write_lineage(4, 6000);
    rng r = {8};
    char *stranger = random_letters(&r, DNA, 6000);
    write_file("g/stranger.fa", ">s\n%s\n", stranger);
    free(stranger);
    shell_ok("head -c 2900 g/0.fa >g/left.fa; (echo '>r'; tail -c 2900 g/1.fa) >g/right.fa;"
             "kacs dist --distance subs -f tsv g >m; kacs tree --distance subs g >tree");
    shell_warns("kacs tree --matrix m | cmp - tree", 1, "2 groups with no distance between them");
    kacs_matrix *matrix = NULL;
    ck_assert_int_eq(kacs_matrix_read("m", NULL, &matrix, NULL), KACS_OK);
    ck_assert(kacs_matrix_is_measured(matrix, 0, 4) && !kacs_matrix_is_measured(matrix, 4, 5));
    kacs_matrix_free(matrix);
}

START_TEST(the_symbol_for_missing_data_is_no_distance)
{
    write_file("m", "%s",
               _i ? NEXUS("FORMAT MISSING=9; MATRIX a 0 b 9.0 0 c 2 3 0")
                  : NEXUS("MATRIX a 0 b ? 0 c 2 3 0"));
    shell_warns("kacs tree --matrix m", 0, "1 pair has no distance, so the tree estimates it");
}

START_TEST(a_comma_is_a_decimal_mark_unless_it_may_mark_thousands)
{
    write_file("m", "\ta\tb\na\t0\t0,234\nb\n");
    ck_assert_ptr_nonnull(strstr(shell_warns("kacs tree --matrix m", 0, NULL), "a:0.117"));
    write_file("m", "\ta\tb\na\t0\t1,234\nb\n");
    shell_fails("kacs tree --matrix m", 1, "either decimals or thousands");
}

START_TEST(an_endless_line_or_run_of_empty_rows_is_refused)
{
    shell_fails("{ yes | tr -d '\\n'; } 2>noise | kacs tree --max-memory 30M --matrix -", 1,
                "reading this file needs");
    shell_fails("yes , 2>noise | kacs tree --matrix -", 1,
                "4 million consecutive lines have no data");
}

static const struct {
    const char *text;
    const char *words;
} broken[] = {
    {"name,place\na,Oslo\n", "line 1: this is not a distance matrix"},
    {",a,b\na,NaN,1\nb,1,0\n", "line 2: the row of 'a' has 'NaN'"},
    {"PK\3\4", "this looks like an Excel or LibreOffice workbook"},
    {",a,b\na,0,1\n\"b,1,0\n", "line 3: a quote is never closed"},
    {"#mega\n!Title: x;\n[1] #a\n[2] #b\n", "MEGA"},
    {",a,b,c\na,0,1,2\nb,1,0,3\n", "line 3: the square ends without a row for 'c'"},
    {",a,b\na,0,1\nc,1,0\n", "line 3: the row of 'c' has no column of that name"},
    {",X1,X2\n1,0,1\n2,1,0\n", "line 2: the row of '1' has no column of that name"},
    {",a,b\na,0,1\na,0,1\n", "line 3: 'a' has a second row"},
    {",a,a\na,0,1\na,1,0\n", "the header has 'a' twice"},
    {",a,,b\na,0,1,2\n", "column 3 of the header has no name"},
    {",a,b\na,0,1\nb,1,0,7\n", "line 3: the row of 'b' is too long"},
    {",a,b\na,0,\nb,,0\n", "there is no distance for 'a' and 'b'"},
    {",a,b\na,0,n/a\n", "line 2: the row of 'a' has 'n/a', which is not a distance"},
    {",a,b\na,0,-1\nb,-1,0\n", "line 2: the row of 'a' has '-1'"},
    {",a,b\na,100,97\nb,97,100\n", "line 2: the distance of 'a' to itself is not 0"},
    {",a,b\na,0,1\nb,2,0\n", "line 3: the matrix is not symmetric for 'b' and 'a'"},
    {",a,b,c\na,0,1\nb,1,0,3\nc,,3,0\n", "there is no distance for 'a' and 'c'"},
    {";a;b;c\na;0;1.5;1,234\n", "line 2: some values have a point and some a comma"},
    {"a,b,1\na,c,n/a\nb,c,3\n", "line 2: the row of 'a' has 'n/a'"},
    {"a,b,NA\na,c,\nb,c,3\n", "line 2: the row has 2 of the 3 columns"},
    {"x\ty\tdistance\n", "the table has no pair"},
    {"x\ty\tdistance\na\tb\t1\na\tc\t2\n", "no distance for 'b' and 'c'; the table is cut short"},
    {"x\ty\tdistance\tsites\na\tb\t0.1", "line 2: the row has 3 of the 4 columns"},
    {"x\ty\tdistance\n\tb\t1\n", "line 2: the pair lacks a name"},
    {"#NEXUS\nbegin trees; end;", "no DISTANCES block"},
    {"#NEXUS\nbegin distances; dimensions ntax=2; matrix a 0 b 1 0;", "is cut short"},
    {"#NEXUS\nbegin distances; matrix a 0 b 1 0; end;", "DIMENSIONS NTAX must first give"},
    {"#NEXUS\nbegin taxa; dimensions ntax=900000; taxlabels a;", "too short for 900000 taxa"},
    {NEXUS("MATRIX a 0 b x 0 c 2 3 0"), "line 3: the row of 'b' has 'x'"},
    {NEXUS("MATRIX a 0 b 1 0"), "taxon 3 of the 3 has no name"},
    {NEXUS("MATRIX a 0 b 1 0 c 2 3 0 d"), "the 3 taxa are followed by 'd'"},
    {NEXUS("MATRIX a 0 'b 1 0 c 2 3 0"), "a quote is not closed"},
    {NEXUS("MATRIX a 0 b 1 0 a 2 3 0"), "duplicate name 'a'"},
    {NEXUS("FORMAT INTERLEAVE"), "the matrix is interleaved"},
    {NEXUS("FORMAT TRIANGLE=HALF"), "TRIANGLE is LOWER, UPPER or BOTH"},
    {NEXUS("FORMAT NOLABELS; MATRIX 0 1 0 2 3 0"), "needs TAXLABELS"},
    {NEXUS("MATRIX a 0 b 1 0 c 2 3 0; END; BEGIN DISTANCES"), "a second DISTANCES block"},
};

START_TEST(a_broken_matrix_is_refused_with_its_cause)
{
    write_file("m", "%s", broken[_i].text);
    shell_fails("kacs tree --matrix m", 1, broken[_i].words);
}

SUITE("tables")
{
    tcase_add_loop_test(tests, each_spelling_gives_the_same_matrix, 0, COUNT(spellings));
    tcase_add_test(tests, our_own_formats_give_the_tree_and_the_clusters_of_phylip);
    tcase_add_test(tests, a_table_keeps_its_missing_pairs_missing);
    tcase_add_loop_test(tests, the_symbol_for_missing_data_is_no_distance, 0, 2);
    tcase_add_test(tests, a_comma_is_a_decimal_mark_unless_it_may_mark_thousands);
    tcase_add_test(tests, an_endless_line_or_run_of_empty_rows_is_refused);
    tcase_add_loop_test(tests, a_broken_matrix_is_refused_with_its_cause, 0, COUNT(broken));
}
