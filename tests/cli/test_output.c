/* -o: the result appears whole or not at all. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

/* Each writes the matrix of a.fa and b.fa somewhere, and prints it from there. */
static const char *const destinations[] = {
    "kacs dist a.fa b.fa -o out; cat out",
    "echo old >o; chmod 640 o; kacs dist a.fa b.fa -o o; [ $(stat -c %a o) = 640 ]; cat o",
    "mkdir d; ln -s d/real link; kacs dist a.fa b.fa -o link; test -L link; cat d/real",
    "kacs dist a.fa b.fa -o /dev/stdout",
    "mkfifo pipe; kacs dist a.fa b.fa -o pipe & cat pipe; wait $!; test -p pipe",
    "kacs dist a.fa b.fa -o >(cat); wait $!",
    "kacs dist a.fa b.fa -o /dev/null; test -c /dev/null; kacs dist a.fa b.fa",
};

START_TEST(every_destination_gets_the_same_bytes)
{
    write_three();
    char *expected = must_copy(shell_ok("kacs dist a.fa b.fa"));
    ck_assert_str_eq(shell_ok(destinations[_i]), expected);
    ck_assert_str_eq(shell_ok("find . -name '.kacs*'"), "");
    free(expected);
}

static const struct {
    const char *command;
    const char *words;
} refusals[] = {
    /* Reading the pipe would block, so these fail before any input is read. */
    {"mkfifo never; kacs dist a.fa never -o no/out", "no/out: cannot write: No such file"},
    {"mkfifo never; kacs dist a.fa never -o .", ".: cannot write: Is a directory"},
    {"kacs dist a.fa b.fa -o ./a.fa", "refusing to overwrite the input a.fa"},
    {"ln a.fa hard; kacs dist a.fa b.fa -o hard", "refusing to overwrite the input a.fa"},
    {"ln -s a.fa soft; kacs dist . -o soft", "refusing to overwrite the input ./a.fa"},
    {"ls ?.fa >list; kacs dist -l list -o list", "refusing to overwrite the input list"},
    {"kacs dist - b.fa -o a.fa <a.fa", "refusing to overwrite the input -"},
    {"kacs dist a.fa b.fa >>a.fa", "refusing to overwrite the input a.fa"},
    {"kacs dist a.fa b.fa -o /dev/full", "/dev/full: cannot write: No space left"},
    {"kacs dist a.fa b.fa >/dev/full", "standard output: cannot write: No space left"},
    {"kacs --help >/dev/full", "standard output: cannot write: No space left"},
};

START_TEST(an_output_that_cannot_be_written_is_refused)
{
    write_three();
    shell_fails(refusals[_i].command, 1, refusals[_i].words);
    ck_assert_str_eq(shell_ok("cat a.fa"), ">a\nACGTACGGT\n");
}

#define MITOCHONDRIA "\"$EXAMPLES\"/mitochondria/{human,mouse}.fa"

START_TEST(a_failed_write_leaves_the_old_file)
{
    shell_fails("echo old >out; ulimit -f 8; kacs lambda " MITOCHONDRIA " -o out", 1,
                "out: cannot write: File too large");
    ck_assert_str_eq(shell_ok("cat out; find . -name '.kacs*'"), "old\n");
}

/* A long record name makes the table large. The process is stopped once some of it is written, so
 * that the signal is sure to come in the middle. */
START_TEST(an_interrupt_leaves_no_half_written_file)
{
    const outcome *o =
        shell("set -m; { printf '>%%0100000d\\n' 0; tail -n +2 \"$EXAMPLES\"/mitochondria/fugu.fa; "
              "} >x.fa;"
              "echo old >out; kacs lambda x.fa x.fa -o out & until [ -s .kacs-* ]; do :; done;"
              "kill -STOP $!; kill -%s $!; kill -CONT $!; while kill -0 $!; do sleep 0.01; done;"
              "head -c 9 out; find . -name '.kacs*'",
              _i ? "TERM" : "INT");
    ck_assert_str_eq(o->out, "old\n");
}

SUITE("output")
{
    tcase_add_loop_test(tests, every_destination_gets_the_same_bytes, 0, COUNT(destinations));
    tcase_add_loop_test(tests, an_output_that_cannot_be_written_is_refused, 0, COUNT(refusals));
    tcase_add_test(tests, a_failed_write_leaves_the_old_file);
    tcase_add_loop_test(tests, an_interrupt_leaves_no_half_written_file, 0, 2);
}
