/* Names, and the messages about input that is not what it seems. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

#define RECORDS(first, second)                                                                     \
    "printf '>" first "\\nACGTACGGT\\n>" second "\\nTTACGACGGA\\n' >r.fa;"
#define NAMES " -f tsv | tail -n +2 | cut -f 1,2"
#define SHAPE " | sed 's/:[0-9.]*//g'"
#define MATRIX(text) "printf '" text "' | kacs tree --matrix -"

static const warning_case cases[] = {
    {RECORDS("v/New Town/1 \\r", "v/New Town/2") "kacs dist r.fa" NAMES,
     "v/New Town/1\tv/New Town/2\n", 0, "2 records are named by the whole header"},
    {RECORDS("v/New Town/1", "w strain") "kacs dist r.fa" NAMES, "v/New\tw\n", 0,
     "1 name ends at the first space of the header: 'v/New' for 'v/New Town/1'"},
    {RECORDS("x 1", "y 2") "kacs dist --records --query-records --query r.fa r.fa" NAMES
                           " | head -n 1",
     "x\tx\n", 0, NULL},
    {RECORDS("a=b{c}", "d\\\\e") "kacs tree -k 2 r.fa" SHAPE, "(a_b_c_,d_e);\n", 0,
     "2 names were changed to suit the output format: 'a=b{c}' is written as 'a_b_c_'"},
    {RECORDS(
         "a\\xed\\xa0\\x80",
         "\\xc3\\xa9\\xc0\\xaf") "kacs tree -k 2 --report p r.fa >t; iconv -f UTF-8 -t UTF-16 p >q;"
                                 "grep -c '^.\"\\(a___\\|\xc3\xa9__\\)\"' p",
     "2\n", 0, "2 names are not valid UTF-8"},
    {"for n in {1..12}; do cp a.fa \"x ($n).fa\"; done;"
     "kacs dist --verbose x*.fa 2>&1 >t | grep -v 'were changed' | grep -c \"' is written as '\"",
     "12\n", 0, NULL},
    {"kacs dist --query a.fa --name-map m a.fa b.fa >t; cut -f 1 m", "written\na\na\nb\n", 0, NULL},
    {"cp c.fa 'x (y).fa'; kacs tree -k 2 --outgroup x__y_ a.fa b.fa x*" SHAPE, "(x__y_,(a,b));\n",
     0, NULL},

    {RECORDS("c1", "c2") "mkdir d; mv r.fa d; kacs dist --records d", NULL, 0, NULL},
    {"mkdir d; cp a.fa b.fa d; touch d/{a.gbk,a.gff,c.cram,notes.txt}; kacs dist --skip-bad d",
     NULL, 1, "skipped d/c.cram"},
    {"for f in a b c; do printf '>empty\\n>n\\nNNA\\n' >>$f.fa; done; kacs dist --distance subs "
     "?.fa",
     NULL, 3, "3 files have empty records"},

    {MATRIX("4\\nA\\nB 72\\nC 95 96\\nD 97 96 75\\n"), NULL, 0, NULL},
    {MATRIX("4\\nA\\nB .52\\nC .95 .96\\nD .97 .96 .55\\n"), NULL, 0, NULL},
    {MATRIX("3\\nA\\nB 1\\nC 1 0\\n"), NULL, 0, NULL},
};

START_TEST(it_goes_on_and_says_why)
{
    write_three();
    check_warning_case(&cases[_i]);
}

static const struct {
    const char *command;
    const char *words;
} refusals[] = {
    {RECORDS("x same", "x same") "kacs dist -q r.fa", "duplicate name 'x same'"},
    {"printf 'A\\ta.fa\\nB\\tb.fa\\n' | kacs dist --list -",
     "line 1: this looks like a row of a sample sheet"},
    {"printf 'a.fa,A\\nb.fa,B\\n' | kacs dist --list -", "a row of a sample sheet"},
    {"printf 'A,a.fa\\nB,b.fa\\n' | kacs dist --list -", "a row of a sample sheet"},
    {MATRIX("3\\na 1 2 3\\nb 2 0 4\\nc 3 4 0\\n"),
     "line 2: the distance of 'a' to itself is not 0"},
    {MATRIX("3\\na 100\\nb 97 100\\nc 90 91 100\\n"), "these are identities"},
    {MATRIX("4\\nA\\nB 99.9\\nC 85.1 85\\nD 85.2 85.1 99.8\\n"), "look like identities"},
    {MATRIX("4\\nA\\nB .999\\nC .851 .85\\nD .852 .851 .998\\n"), "look like identities"},
    {MATRIX(
         "6\\nA\\nB .8\\nC .02 .03\\nD .02 .02 .7\\nE .01 .02 .03 .02\\nF .02 .01 .02 .02 .9\\n"),
     "look like identities"},
    {MATRIX("4\\nA\\nB 68.3\\nC 60.3 48.3\\nD 56.3 44.3 52.3\\n"), "look like identities"},
    {MATRIX("4\\nA\\nB 95\\nC 41 40\\nD 42 41 98\\n"), "look like identities"},
    {MATRIX("4\\nA\\nB 99.12\\nC 0.00 0.00\\nD 0.00 0.00 98.70\\n"), "look like identities"},
    {RECORDS("c1", "c2") "mkdir d; mv r.fa d; kacs dist d", "give --records if each sequence"},
    {RECORDS("c1", "c2") "echo r.fa | kacs dist --list -", "the list has only the file r.fa"},
    {"mkdir d; cp a.fa b.fa d; touch d/c.cram; kacs dist -q d",
     "d/c.cram: this holds sequence in a format that kacs does not read"},
};

START_TEST(it_stops_and_names_the_cause)
{
    write_three();
    shell_fails(refusals[_i].command, 1, refusals[_i].words);
}

static const struct {
    const char *command;
    int lines;
    const char *words;
} clean_runs[] = {
    {"kacs dist mitochondria", 0, NULL},
    {"kacs dist --distance snps outbreak reads", 2, "assembled 1 sample from 2 files"},
    {"kacs tree mitochondria", 1, "chose --distance acs"},
    {"kacs tree outbreak", 2, "chose --distance snps"},
    {"kacs tree outbreak reads", 3, "chose --distance snps"},
    {"kacs tree viruses/mers.fasta.xz", 3, "chose --distance snps"},
    {"kacs cluster --threshold 15 outbreak", 2, "a number of SNPs"},
    {"kacs cluster --ani 95 outbreak", 0, NULL},
    {"kacs qc outbreak", 0, NULL},
    {"kacs snps outbreak", 1, "the reference is"},
    {"kacs add db outbreak; kacs search db outbreak/t1.fasta.gz", 1, "added 13 genomes"},

    /* The lines do not grow with the number of samples. */
    {"{ echo sample,r1,r2; for s in a b c; do echo $s,$(for m in 1 2; do"
     "  cp reads/t13_R$m.fq.xz $s$m.fq.xz; echo $s$m.fq.xz; done | paste -sd ,); done; } >s;"
     "kacs qc --samples s",
     1, "assembled 3 samples from 6 files"},
    {"for f in mitochondria/*; do cp $f \"a (${f#*/}).fa\"; done; kacs dist a*.fa", 1,
     "4 names were changed"},
};

START_TEST(a_clean_run_prints_a_few_lines_at_most)
{
    shell_ok("ln -s \"$EXAMPLES\"/* .");
    const outcome *o = shell("%s", clean_runs[_i].command);
    int lines = 0;
    for (const char *c = o->err; *c; c++)
        lines += *c == '\n';
    EXPECT(o->status == 0 && lines == clean_runs[_i].lines && !strstr(o->err, "warning") &&
               (!clean_runs[_i].words || strstr(o->err, clean_runs[_i].words)),
           "%s: status %d: %s", clean_runs[_i].command, o->status, o->err);
}

SUITE("messages")
{
    tcase_add_loop_test(tests, a_clean_run_prints_a_few_lines_at_most, 0, COUNT(clean_runs));
    tcase_add_loop_test(tests, it_goes_on_and_says_why, 0, COUNT(cases));
    tcase_add_loop_test(tests, it_stops_and_names_the_cause, 0, COUNT(refusals));
}
