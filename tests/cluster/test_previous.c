/* Clusters that keep their numbers from week to week. */
#include "support/sandbox.h"
#include "support/suite.h"

/* `week NAME:PLACE...` clusters points on a line, of which neighbours are linked. */
#define WEEK                                                                                       \
    "week() { printf '%s\\n' \"$@\" | awk -F : '{ name[NR] = $1; at[NR] = $2 } END {"              \
    "  print \"x\\ty\\tdistance\"; for (x = 1; x <= NR; x++) for (y = 1; y < x; y++)"              \
    "    print name[y] \"\\t\" name[x] \"\\t\" (at[x] - at[y]) }' >m;"                             \
    "  kacs cluster --matrix m --threshold 1 $flags; };"

static const struct {
    const char *genomes;
    const char *clusters;
} weeks[] = {
    {"a:0 b:1 c:2 d:4 e:5 f:9", "a 1 same b 1 same c 1 same d 2 same e 2 same f 3 same"},
    {"a:0 d:4 f:9 g:10 h:11", "a 1 same d 2 same f 3 grown g 3 grown h 3 grown"},
    {"c:2 g:3 d:4 e:5 f:9", "c 1 merged g 1 merged d 1 merged e 1 merged f 3 same"},
    {"d:4 g:20 h:30 i:31", "d 2 same g 5 new h 4 new i 4 new"},
    {"a:0 b:2 c:3 f:9", "a 4 new b 1 same c 1 same f 3 same"},
};

START_TEST(a_cluster_keeps_its_number_and_says_what_changed)
{
    write_file("expected", "genome cluster change %s\n", weeks[_i].clusters);
    write_file("next", "%s", weeks[_i].genomes);
    shell_ok(WEEK "week a:0 b:1 c:2 d:4 e:5 f:9 >last; flags='--previous last';"
                  "week $(<next) | cut -f 1,2,7 | xargs | diff - expected >&2");
}

/* Each turns the table into what a user may bring back. */
static const char *const forms[] = {
    "gzip",
    "sed 's/$/\\r/' | iconv -t UTF-16",
    "printf '\\xef\\xbb\\xbf'; tr '\\t' ,",
    "sed 's/\\t/\";\"/g; s/.*/\"&\"/'; echo ';;;'",
    "awk -F '\\t' -v OFS=, 'BEGIN { print \"Week 7,,\" } { print \"North\", $2, $1 }'",
    "sed '1s/genome.cluster/Genome\\tCluster/; 2,$s/\\t[0-9]*/&.0/'",
    "sed \"s/^'//; s/^007/7/\"",
};

START_TEST(a_table_reads_as_a_spreadsheet_saves_it)
{
    write_file("form", "%s", forms[_i]);
    ck_assert_str_eq(shell_ok(WEEK "week 007:0 =b:5 c_1:9 | bash -e form >last;"
                                   "flags='--previous last';"
                                   "week new:0 c_1:3 =b:6 007:9 | cut -f 2,7 | xargs"),
                     "cluster change 4 new 3 same 2 same 1 same\n");
}

static const struct {
    const char *table;
    const char *words;
} refusals[] = {
    {"name\tward\na\tNorth\n", "whose header has the columns 'genome' and 'cluster'"},
    {"genome\tcluster\na\tB7\n", "line 2: the cluster of 'a' is 'B7'"},
    {"genome\tcluster\na\t0\n", "a whole number from 1"},
    {"genome\tcluster\na\t1\na\t2\n", "line 3: 'a' is in cluster 2 here, and in cluster 1 above"},
};

START_TEST(a_table_that_cannot_be_followed_is_refused)
{
    write_file("last", "%s", refusals[_i].table);
    shell_fails(WEEK "flags='--previous last'; week a:0 b:1", 1, refusals[_i].words);
}

START_TEST(a_table_that_names_no_genome_of_the_run_is_remarked)
{
    write_file("last", "genome\tcluster\nold\t7\n");
    ck_assert_str_eq(
        shell_warns(WEEK "flags='--previous last'; week a:0 b:1 | cut -f 2 | xargs", 1, "'old'"),
        "cluster 8 8\n");
}

SUITE("previous")
{
    tcase_add_test(tests, a_table_that_names_no_genome_of_the_run_is_remarked);
    tcase_add_loop_test(tests, a_cluster_keeps_its_number_and_says_what_changed, 0, COUNT(weeks));
    tcase_add_loop_test(tests, a_table_reads_as_a_spreadsheet_saves_it, 0, COUNT(forms));
    tcase_add_loop_test(tests, a_table_that_cannot_be_followed_is_refused, 0, COUNT(refusals));
}
