/* A database of each format that was released. Every later release must open each, whole. */
#include "support/bag.h"
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* Each was made from the files of write_samples, by these commands:
 *
 *   kacs add db g o/i[0-2].fa; kacs remove db a1 a2 a4 a5
 *
 * So it has drafts with their repeats, reads, a bad sample, and references that were removed. */
static const char *const fixtures[] = {"format-1.kacs"};

static void write_samples(void)
{
    write_bag();
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    outbreak_free(&o);
    char *genome = bag_ancestor('b');
    write_read_pairs("g/reads", genome, 30, 0.002);
    free(genome);
    shell_ok("cut -c -12000 g/a2.fa | sed '2s/^\\(.\\{500\\}\\)..../\\1NNNN/' >g/half.fa");
}

static void copy_fixture(int number)
{
    write_samples();
    ck_assert_int_eq(shell("cp \"$SOURCES\"/tests/database/%s db", fixtures[number])->status, 0);
}

START_TEST(it_has_the_letters_the_verdicts_and_the_counts)
{
    copy_fixture(_i);
    shell_ok("files='g/a[36].fa g/b?.fa g/c1.fa g/half.fa o/i[0-2].fa';"
             "kacs dist -k 0 -f tsv db | grep -v reads >stored;"
             "kacs dist -k 0 -f tsv $files | cmp - stored");
    ck_assert_str_eq(shell_ok("kacs qc db | tail -n +2 | grep -vw ok | grep -ow 'half\\|partial'"),
                     "half\npartial\n");
    ck_assert_int_eq(count_between("reads", "b3", "db"), 3);
    ck_assert_int_eq(count_between("i0", "i2", "db"), outbreak_truth(0, 2));
    ck_assert_ptr_null(strstr(shell("kacs cluster -v --threshold 5 db")->err, "aligning"));
}

START_TEST(it_can_be_searched_and_can_grow)
{
    copy_fixture(_i);
    ck_assert_str_eq(shell_ok("kacs search --nearest 1 db g/a[15].fa o/i3.fa | cut -f 2,6"),
                     "genome\tsnps\na3\t4\na6\t11\ni2\t4\n");
    shell_ok("kacs add db g o; kacs remove db half");
    ck_assert_int_eq(count_between("a4", "a6", "db"), 10);
    ck_assert_int_eq(count_between("i0", "i7", "db"), outbreak_truth(0, 7));
    ck_assert_int_eq(run_sql("db", "SELECT count(*) FROM species"), 4);
}

SUITE("database-formats")
{
    tcase_add_loop_test(tests, it_has_the_letters_the_verdicts_and_the_counts, 0, COUNT(fixtures));
    tcase_add_loop_test(tests, it_can_be_searched_and_can_grow, 0, COUNT(fixtures));
}
