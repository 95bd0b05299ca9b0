/* Every command keeps to its memory, and gives way to a signal. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

#define BUDGET " --max-memory 30M "
#define ENDLESS(first, line) "{ " first "; yes " line "; } 2>noise | kacs "
#define LETTERS "ACGTTGCATGCAGTCAGTCGATCGATGCTAGC"

static const struct {
    const char *command;
    const char *words;
} refusals[] = {
    {ENDLESS("echo '>x'", LETTERS) "dist" BUDGET "- a.fa", "reading the first"},
    {ENDLESS("echo '>x'", LETTERS) "snps" BUDGET "--reference - a.fa b.fa", "reading the first"},
    {ENDLESS("true", "$'>x\\n'" LETTERS) "tree" BUDGET "-", "reading the first"},
    {ENDLESS("true", "$'>x\\n'" LETTERS) "overlaps" BUDGET "-", "reading the first"},
    {"{ echo '>x'; head -c 4000000 <(yes AN); } | kacs plcp --alphabet dna" BUDGET "-",
     "reading the first"},
    {"{ echo '>x'; head -c 12000000 <(yes " LETTERS "); } | zstd --long=27 >z; kacs lcs" BUDGET
     "z a.fa",
     "reading the first"},
    {ENDLESS("echo 9000", "'a 0'") "tree" BUDGET "--matrix -", "the distances of 9000 taxa need"},
    {ENDLESS("echo 3", "''") "cluster --threshold 1" BUDGET "--matrix -",
     "reading this file needs"},
    {"kacs lambda" BUDGET "a.fa large.fa", "a search of 'large' needs at least"},
    {"kacs lcs" BUDGET "a.fa large.fa", "a search of 'large' needs at least"},
    {"kacs plcp" BUDGET "large.fa", "a search of 'large' needs at least"},
    {"kacs mappability --mu 1" BUDGET "large.fa", "a search of 'large' needs at least"},
    {"for i in $(seq 1500); do echo \">$i\"; echo " LETTERS "; done | kacs overlaps --all" BUDGET
     "-",
     "this search needs at least"},
    {"awk 'BEGIN { print 1600; for (i = 0; i < 1600; i++) { printf \"t%d\", i; for (j = 0; j < i; "
     "j++) printf \" 2\"; print \"\" } }' | kacs tree" BUDGET "--matrix -",
     "building a tree of 1600 taxa needs"},
};

static void write_large(void)
{
    char *letters = random_letters(&(rng){1}, DNA, 500000);
    write_records("large.fa", letters);
    free(letters);
    write_three();
}

START_TEST(a_refusal_says_what_is_needed_and_the_limit)
{
    write_large();
    shell_fails(refusals[_i].command, 1, refusals[_i].words);
    shell_fails(refusals[_i].command, 1,
                "M of memory, but the limit is 30M; raise it with --max-memory");
}

START_TEST(the_amount_that_is_named_will_do)
{
    write_large();
    shell_ok("need=$(kacs plcp" BUDGET
             "large.fa 2>&1 | grep -o '[0-9]*M of' | cut -d ' ' -f 1 || true);"
             "kacs plcp -t 2 --max-memory $need large.fa | cut -f 1-3 | cmp - <(kacs plcp large.fa "
             "| cut -f 1-3)");
}

/* The text is four times the memory, and the name that decides its layout comes last. */
START_TEST(a_matrix_is_read_without_holding_its_text)
{
    shell_ok(
        "awk 'BEGIN { n = 300; print n; for (i = 0; i < n; i++) { printf \"t%s%d\", i == n - 1 "
        "? \" \" : \"\", i; for (j = 0; j < n; j++) printf \"\\t%.600f\", (i > j ? i - j : j - i)"
        "; print \"\" } }' >m; kacs tree -q --max-memory 13M --matrix m | grep -c t_299");
    shell_fails("sed '250s/$/ 7/' m | kacs tree --max-memory 13M --matrix -", 1,
                "line 250: the row of 't248' is too long");
    shell_fails("cat m | kacs tree --max-memory 13M --matrix -", 1, "give the matrix as a file");
}

/* Its first message blocks for ever on a full pipe. The signal comes once it is being caught. */
START_TEST(a_signal_ends_even_a_run_that_is_stuck)
{
    write_three();
    const outcome *o =
        shell("mkdir s; mkfifo pipe; exec 3<>pipe; head -c 65536 /dev/zero >&3;"
              "set -m; kacs dist -v --store s a.fa b.fa 2>&3 & pid=$!;"
              "until grep -q 'SigCgt:.*[4-7]...$' /proc/$pid/status; do sleep 0.01; done;"
              "kill -TERM $pid; wait $pid || echo $?");
    ck_assert_str_eq(o->out, "143\n");
}

SUITE("limits")
{
    tcase_add_loop_test(tests, a_refusal_says_what_is_needed_and_the_limit, 0, COUNT(refusals));
    tcase_add_test(tests, the_amount_that_is_named_will_do);
    tcase_add_test(tests, a_matrix_is_read_without_holding_its_text);
    tcase_add_test(tests, a_signal_ends_even_a_run_that_is_stuck);
}
