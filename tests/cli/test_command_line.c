#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

START_TEST(lambda_writes_the_position_table)
{
    write_file("x.fa", ">x1 first\nGGNAC\n");
    write_file("y.fa", ">y1\nNTT\n>y2\nNNGT\n");
    ck_assert_str_eq(shell_ok("kacs lambda -k 0 x.fa y.fa | grep -v ^x1.4"),
                     "record\tposition\tlength\tmatch_record\tmatch_start\tmatch_end\tstrand\n"
                     "x1\t0\t1\ty2\t2\t3\t+\n"
                     "x1\t1\t1\ty2\t2\t3\t+\n"
                     "x1\t3\t2\ty2\t2\t4\t-\n");
    ck_assert_str_eq(shell_ok("kacs lambda -k 0 --strand forward x.fa y.fa | tail -n 1"),
                     "x1\t4\t0\t.\t.\t.\t.\n");
}

static const struct {
    const char *options;
    const char *lengths;
} worked_examples[] = {
    {"-k 0 --strand forward", "3 2 1 4 4 3 2 1 1\n"},
    {"-k1 --strand=forward -t2", "5 4 5 5 5 4 3 2 1\n"},
    {"--errors 1 --method yfast --alphabet dna", "5 5 5 5 5 4 3 2 1\n"},
    {"-qk 1 -m edit --strand forward -o -", "8 7 6 5 5 4 3 2 1\n"},
};

START_TEST(options_give_the_worked_examples)
{
    write_three();
    const outcome *o = shell("kacs lambda a.fa %s b.fa | tail -n +2 | cut -f 3 | paste -sd ' '",
                             worked_examples[_i].options);
    ck_assert_str_eq(o->out, worked_examples[_i].lengths);
}

static const struct {
    const char *command;
    const char *words;
} mistakes[] = {
    {"kacs dits a.fa b.fa", "unknown command 'dits'; did you mean 'dist'?"},
    {"kacs --verison", "did you mean '--version'?"},
    {"kacs dist", "expected GENOME..."},
    {"kacs lambda a.fa", "expected X Y"},
    {"kacs dist --thread 2 a.fa b.fa", "did you mean '--threads'?"},
    {"kacs dist -output x a.fa b.fa", "did you mean '--output'?"},
    {"kacs dist -Z a.fa b.fa", "unknown option '-Z'; see 'kacs dist --help'"},
    {"kacs dist -m haming a.fa b.fa", "not 'haming'; did you mean 'hamming'?"},
    {"kacs dist -f PHYLIP a.fa b.fa", "did you mean 'phylip'?"},
    {"kacs dist -k -1 a.fa b.fa", "--errors takes a whole number from 0 to 1000, not '-1'"},
    {"kacs dist -k 1001 a.fa b.fa", "from 0 to 1000"},
    {"kacs dist -k 2x a.fa b.fa", "not '2x'"},
    {"kacs dist -t 0 a.fa b.fa", "--threads takes a whole number from 1"},
    {"kacs dist a.fa b.fa -k", "--errors needs a value"},
    {"kacs dist --records=yes a.fa", "--records takes no value"},
    {"kacs lambda --records a.fa b.fa", "--records does not apply to 'kacs lambda'"},
    {"kacs dist --distance ANI a.fa b.fa", "a column of 'kacs dist --distance subs -f tsv'"},
    {"kacs dist --ani a.fa b.fa", "does not apply to 'kacs dist'; the ANI is a column"},
    {"kacs aai a.fa b.fa", "a column of 'kacs dist --distance subs --translate -f tsv'"},
    {"kacs mappability a.fa", "give either --mu or --length"},
    {"kacs mappability --mu 3,,4 a.fa", "--mu takes whole numbers of 1 or more"},
    {"kacs overlaps --error-rate nan a.fa", "--error-rate takes a number from 0 to 0.5"},
    {"kacs plcp -f phylip a.fa", "--format takes tsv|bedgraph"},
    {"kacs dist --shard 3/2 --store s a.fa b.fa", "--shard takes I/N, with I from 1 to N"},
    {"kacs dist --shard 1/2 a.fa b.fa", "--shard needs --store"},
    {"kacs dist --max-memory 5X a.fa b.fa", "--max-memory takes a size such as 500M"},
    {"kacs dist --seed -1 a.fa b.fa", "--seed takes a whole number"},
    {"kacs dist --nearest 1 a.fa b.fa", "--nearest needs --query"},
    {"kacs dist --query a.fa -f phylip b.fa", "it writes only tsv"},
    {"kacs dist --query a.fa --query b.fa", "the queries need other genomes"},
    {"kacs dist --bootstrap 5 -f tsv a.fa b.fa", "only in the phylip formats"},
    {"kacs tree --matrix m a.fa", "give either genomes or --matrix"},
    {"kacs tree --matrix m --bootstrap 5", "--bootstrap needs genomes"},
    {"kacs tree --matrix m -k 9", "--errors needs genomes"},
    {"kacs tree --outgroup a --outgroup b ?.fa", "give --outgroup once"},
    {"kacs tree --midpoint --outgroup a ?.fa", "give either --midpoint or --outgroup"},
    {"kacs dist --max-distance 1 -f nexus ?.fa", "it writes only tsv"},
    {"kacs dist --max-distance -1 ?.fa", "--max-distance takes a number of 0 or more, not '-1'"},
    {"kacs dist --outgroup a ?.fa", "need --tree-out, --report or --figure"},
    {"kacs dist --quote-names ?.fa", "--quote-names needs --tree-out"},
    {"kacs dist --query a.fa --tree-out t b.fa", "--query compares only some of the pairs"},
    {"kacs dist --store s --shard 1/2 --pairs-out p ?.fa", "--shard writes only to the store"},
    {"kacs tree -f square ?.fa", "needs --matrix-out"},
    {"kacs tree --max-distance 1 ?.fa", "needs --pairs-out"},
    {"kacs tree --matrix m --pairs-out p", "--pairs-out needs genomes"},
    {"kacs tree --metadata m ?.fa", "--metadata needs --report or --figure"},
    {"kacs tree --color-by x --figure f ?.fa", "--color-by needs --metadata"},
    {"kacs tree --to-scale ?.fa", "--to-scale needs --report or --figure"},
    {"kacs tree --overview --report r ?.fa", "--overview needs --figure"},
    {"kacs tree --matrix - --metadata - --figure f", "can be read only once"},
    {"kacs tree --figure x --pairs-out ./x ?.fa", "named for two different outputs"},
    {"ln -s x link; kacs tree --figure x --pairs-out link ?.fa", "named for two different outputs"},
    {"kacs cluster ?.fa", "give either --threshold or --ani"},
    {"kacs cluster --ani 0.95 ?.fa", "--ani takes a number from 50 to 100"},
    {"kacs cluster --ani 95 --distance acs ?.fa", "--ani works only with --distance subs"},
    {"kacs cluster --ani 95 --matrix m", "--ani needs genomes"},
    {"kacs dist - -", "can be read only once"},
    {"kacs dist --alphabet protein --strand both a.fa b.fa", "only the forward strand"},
    {"KACS_KERNEL=mmx kacs dist a.fa b.fa", "KACS_KERNEL is 'mmx'"},
};

START_TEST(a_wrong_command_line_gets_status_2_and_one_line)
{
    write_three();
    shell_fails(mistakes[_i].command, 2, mistakes[_i].words);
}

#define COMMANDS "$(kacs --help | sed -n '/^Commands:/,/^$/s/^  \\([a-z]*\\) .*/\\1/p')"

START_TEST(each_command_has_help_with_an_example)
{
    shell_ok("test -n \"" COMMANDS "\"; for c in " COMMANDS "; do"
             "  kacs $c --help | grep -A 1 '^Example:' | grep -F \"kacs $c \"; done");
    ck_assert_int_eq(shell("kacs")->status, 2);
}

START_TEST(the_man_page_has_every_command_and_option)
{
    ck_assert_str_eq(
        shell_ok("sed 's/\\\\-/-/g' \"$SOURCES/docs/kacs.1\" >page; for c in " COMMANDS "; do"
                 "  for word in \"kacs $c\" $(kacs $c --help | grep -o -- '--[a-z-]*'); do"
                 "    grep -qF -- \"$word\" page || echo \"$word\"; done; done;"
                 "grep -q '^.TH.*kacs " KACS_VERSION "' page"),
        "");
}

START_TEST(help_has_a_heading_only_where_the_command_has_options)
{
    ck_assert_str_eq(shell_ok("kacs store --help | grep '^[A-Z][a-z ]*:$'"),
                     "Output:\nLarge runs:\nMessages:\nExample:\n");
    ck_assert_str_eq(shell_ok("kacs tree --help | grep -A 1 '^Report and figure:' | cut -c 1-14"),
                     "Report and fig\n      --report\n");
}

START_TEST(help_fits_a_terminal)
{
    ck_assert_str_eq(
        shell_ok("for c in '' " COMMANDS "; do kacs $c --help; done | awk 'length > 80'"), "");
}

START_TEST(version_names_the_kernel_in_use)
{
    ck_assert_str_eq(shell_ok("KACS_KERNEL=portable kacs --version"),
                     "kacs " KACS_VERSION "\nkernel: portable\n");
}

START_TEST(verbose_says_how_the_work_was_divided)
{
    write_three();
    const outcome *o = shell("kacs dist -v a.fa b.fa");
    ck_assert(strstr(o->err, "19 positions") && strstr(o->err, "y-fast trie: "));
    ck_assert_str_eq(shell_ok("kacs dist a.fa b.fa 2>&1 >out"), "");
}

/* Waits for the words, and then stops the run. The wait lets `script` pass the signal on, since a
 * run under nohup would outlive its terminal. */
#define UNTIL(words) " & until grep -q '" words "' log; do sleep 0.05; done; kill $!; wait; cat log"
#define SLOW_RUN "kacs dist -t 1 -k 150 -m edit \"$EXAMPLES\"/helicobacter"

START_TEST(a_run_of_hours_says_so_at_the_start)
{
    ck_assert_ptr_nonnull(strstr(shell_ok(SLOW_RUN " 2>log" UNTIL("hours")), "--method greedy"));
}

START_TEST(a_terminal_shows_the_time_left)
{
    ck_assert_ptr_nonnull(strstr(
        shell_ok("script -qfc 'exec " SLOW_RUN "' /dev/null >log" UNTIL("left")), "% done, "));
}

static const struct {
    const char *words;
    const char *offers;
} completions[] = {
    {"di", "dist\n"},
    {"dist --meth", "--method\n"},
    {"dist -m ''", "hamming edit\n"},
    {"dist --format = phylip-", "phylip-strict phylip-lower\n"},
    {"dist -o ''", "\n"},
    {"dist -f sq", "square\n"},
    {"tree --col", "--color-by\n"},
    {"tree --distance s", "subs snps\n"},
    {"snps --sa", "--samples\n"},
    {"cluster --linkage ''", "single complete average representative\n"},
};

START_TEST(bash_completes_commands_options_and_values)
{
    const outcome *o =
        shell(". \"$SOURCES/scripts/completion.bash\"; COMP_WORDS=(kacs %s);"
              "COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
              "_kacs kacs \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; echo \"${COMPREPLY[@]}\"",
              completions[_i].words);
    ck_assert_str_eq(o->out, completions[_i].offers);
}

SUITE("command-line")
{
    tcase_add_test(tests, lambda_writes_the_position_table);
    tcase_add_loop_test(tests, options_give_the_worked_examples, 0, COUNT(worked_examples));
    tcase_add_loop_test(tests, a_wrong_command_line_gets_status_2_and_one_line, 0, COUNT(mistakes));
    tcase_add_test(tests, each_command_has_help_with_an_example);
    tcase_add_test(tests, the_man_page_has_every_command_and_option);
    tcase_add_test(tests, help_has_a_heading_only_where_the_command_has_options);
    tcase_add_test(tests, help_fits_a_terminal);
    tcase_add_test(tests, version_names_the_kernel_in_use);
    tcase_add_test(tests, verbose_says_how_the_work_was_divided);
    tcase_add_test(tests, a_run_of_hours_says_so_at_the_start);
    tcase_add_test(tests, a_terminal_shows_the_time_left);
    tcase_add_loop_test(tests, bash_completes_commands_options_and_values, 0, COUNT(completions));
}
