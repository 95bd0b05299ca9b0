/* Reading a matrix in each of its spellings. */
#include "support/sandbox.h"
#include "support/suite.h"

static const struct {
    const char *text;
    const char *second_name;
} spellings[] = {
    {"3\na 0 1 2\nb 1 0 3\nc 2 3 0\n", "b"},
    {"3\na\nb 1\nc 2 3", "b"},
    {"3\na 0\nb 1 0\nc 2 3 0\n", "b"},
    {"3\na 1 2\nb 3\nc\n", "b"},
    {"3\na 0 1 2\nb 0 3\nc 0\n", "b"},
    {"\t3\na\nb\t1\nc\t2\t3\n", "b"},
    {"\xef\xbb\xbf    3\r\n\r\na 0 1 2 \r\nb 1 0 3\r\nc 2 3 0\r\n\r\n", "b"},
    {"3\ra\rb 1\rc 2 3\r", "b"},
    {"3\na -0.000 1.0e+00 .2E1\nb 1. 0 +3\nc 2 3 0\n", "b"},
    {"3\n7 0 1\n  2\n536\n1 0 3\n9 2\n3\n0\n", "536"},
    {"3\n7\n536 1\n9 2\n 3\n", "536"},
    {"3\na_name_of_many_letters 0 1 2\nanother_long_name 1 0 3\nc 2 3 0\n", "another_long_name"},
    {"3\nE coli    0 1 2\nstrain 2  1 0 3\nc         2 3 0\n", "strain 2"},
    {"3\nstrain 1\nstrain 2   1\nstrain 3   2 3\n", "strain 2"},
    {"3\nabcdefghij0.0 1 2\nabcdefghi11.0 0 3\nabcdefghi22.0 3 0\n", "abcdefghi1"},
    {"3\nHomo sapiens\t0\t1\t2\nPan troglodytes\t1\t0\t3\nc\t2\t3\t0\n", "Pan troglodytes"},
};

START_TEST(each_spelling_gives_the_same_matrix)
{
    write_file("m", "%s", spellings[_i].text);
    expect_matrix_of_sums("m", spellings[_i].second_name);
}

START_TEST(our_formats_and_neighbors_wrapped_rows_are_read)
{
    write_lineage(9, 500);
    shell_ok("kacs tree -k 2 g >tree; for f in phylip phylip-strict phylip-lower; do"
             "  kacs dist -f $f g | gzip | kacs tree --matrix - | cmp - tree; done;"
             "kacs dist g | fold -s -w 70 | kacs tree --matrix - | cmp - tree");
}

static const struct {
    const char *text;
    const char *words;
} broken[] = {
    {"", "m: line 1: the file is empty"},
    {"2 4\na ACGT\nb ACGA\n", "line 1: this is not a distance matrix"},
    {">a\nACGT\n", "line 1: this looks like FASTA"},
    {"1\na 0\n", "a tree needs from 2"},
    {"99999999999999999999999\n", "a tree needs from 2"},
    {"900000\na 0\n", "too short for 900000 taxa"},
    {"3\na 0 1 2\nb 1 0 3\n", "line 3: the matrix is cut short after 2 of its 3 rows"},
    {"3\na 0 1 2\nb 1 0 3\nc 2 3", "line 4: the square is cut short in the row of 'c'"},
    {"3\na 0 1 2\nb 1 0\nc 2 3 0\n",
     "line 4: the row of 'b' in a square needs another number, not 'c'"},
    {"3\na 0 1 2\nb 1 0 3 4\nc 2 3 0\n", "line 3: the row of 'b' is too long"},
    {"3\na 0 1 nan\nb 1 0 3\nc nan 3 0\n",
     "line 2: the row of 'a' has 'nan', which is not a distance"},
    {"3\na\nb 1\nc 2 -3\n", "line 4: the row of 'c' has '-3'"},
    {"3\na\nb 0.123456789\nc -0.000012345 1\n", "line 4: the row of 'c' has '-0.000012345'"},
    {"2\na 0 0,5\nb 0,5 0\n", "needs another number, not '0,5'"},
    {"3\na 0 1 2\nb 1 0 3\nc 2 4 0\n", "line 4: the matrix is not symmetric for 'c' and 'b'"},
    {"2\na 100 95\nb 95 100\n", "line 2: the distance of 'a' to itself is not 0"},
    {"2\na\nb 1\nc 2 3\n", "line 4: there is more text after the 2 rows"},
    {"2\na\nb 1\n2\nb\na 1\n", "line 5: a replicate must have the same rows as the first matrix"},
    {"3\na\nb 1\na 2 3\n", "duplicate name 'a' in rows 1 and 3"},
};

START_TEST(a_broken_matrix_is_refused_with_its_cause)
{
    write_file("m", "%s", broken[_i].text);
    shell_fails("kacs tree --matrix m", 1, broken[_i].words);
}

/* The second row ends at each place around 4096 bytes, and the third spans several blocks. */
START_TEST(a_line_may_have_any_length)
{
    for (int blanks = 4090; blanks < 4098; blanks++) {
        write_file("m", "3\r\na\r\nb%*s1\r\nc 2%*s3\r\n", blanks, "", 200000, "");
        expect_matrix_of_sums("m", "b");
    }
}

START_TEST(the_halves_of_a_replicate_are_averaged)
{
    write_file("m", "2\na 0 1\nb 1 0\n2\na 0 2\nb 3 0\n");
    kacs_matrix *matrix = NULL;
    ck_assert_int_eq(kacs_matrix_read("m", NULL, &matrix, NULL), KACS_OK);
    ck_assert_double_eq(kacs_matrix_replicate(matrix, 0, 0, 1), 2.5);
    kacs_matrix_free(matrix);
}

START_TEST(the_matrix_is_never_overwritten)
{
    write_file("m", "2\na\nb 1\n");
    shell_fails("kacs tree --matrix m -o m", 1, "refusing to overwrite");
    shell_fails("kacs tree --matrix m --report m", 1, "refusing to overwrite");
}

SUITE("phylip")
{
    tcase_add_loop_test(tests, each_spelling_gives_the_same_matrix, 0, COUNT(spellings));
    tcase_add_test(tests, our_formats_and_neighbors_wrapped_rows_are_read);
    tcase_add_loop_test(tests, a_broken_matrix_is_refused_with_its_cause, 0, COUNT(broken));
    tcase_add_test(tests, a_line_may_have_any_length);
    tcase_add_test(tests, the_halves_of_a_replicate_are_averaged);
    tcase_add_test(tests, the_matrix_is_never_overwritten);
}
