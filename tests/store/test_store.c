#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

/* `run` is the command under test, and `todo` says how many pairs it has left. */
#define SET_UP(options)                                                                            \
    "run() { kacs dist " options " \"$@\"; }; run g >plain;"                                       \
    "todo() { run --store s --dry-run \"$@\" | awk '/^pairs/ { printf \"%%s \", $2 }'; };"

static void expect_output(const outcome *o, const char *expected)
{
    EXPECT(o->status == 0 && strcmp(o->out, expected) == 0, "status %d, '%.200s': %.1000s",
           o->status, o->out, o->err);
}

static const char *const settings[] = {"",
                                       "-m edit -k 1 -f tsv",
                                       "--method greedy",
                                       "--distance subs",
                                       "--bootstrap 3",
                                       "--distance subs --bootstrap 3"};

START_TEST(a_store_resumes_adds_genomes_and_merges_shards)
{
    write_lineage(6, 2000);
    expect_output(shell(SET_UP("%s") "todo g; test ! -e s; run --store s g/[0-3].fa >four; todo g;"
                                     "run --store s g | cmp - plain; todo g; run --store s g | cmp "
                                     "- plain; rm -r s;"
                                     "for i in 1 2 3 4; do run --store s --shard $i/4 g & done; "
                                     "wait; ls s | wc -l;"
                                     "todo g; run --store s g | cmp - plain",
                        settings[_i]),
                  "15 9 0 4\n0 ");
}

START_TEST(shards_share_out_every_cell_once)
{
    write_lineage(4, 300);
    const outcome *o = shell("for i in $(seq %d); do kacs dist --store s --shard $i/%d %s g; done;"
                             "kacs store s | cut -f 9 | tail -n 1; size=$(cat s/* | wc -c);"
                             "kacs dist --store s %s g >out; test $(cat s/* | wc -c) = $size",
                             1 + 4 * _i, 1 + 4 * _i, _i % 2 ? "--query g/0.fa" : "",
                             _i % 2 ? "--query g/0.fa" : "");
    expect_output(o, _i % 2 ? "7\n" : "12\n");
}

START_TEST(results_are_kept_under_content_and_every_setting)
{
    write_lineage(3, 500);
    expect_output(
        shell(
            SET_UP("") "run --store s --bootstrap 4 g >out; mkdir h; cp g/0.fa h/copy.fa;"
                       "tr ACGT acgt <g/1.fa | sed 's/^>.*/>new/' | gzip >h/renamed.fa.gz; todo h;"
                       "todo g --method yfast -t 1; todo g --bootstrap 2;"
                       "run --store s --bootstrap 2 g | cmp - <(run --bootstrap 2 g);"
                       "for other in '-k 3' '-m edit' '--strand forward' '--method greedy' "
                       "'--distance subs'"
                       "  '--alphabet protein' '--bootstrap 5' '--bootstrap 4 --seed 7'; do todo g "
                       "$other; done;"
                       "sed -i '2s/^\\(.........\\)/\\1N/' g/0.fa; todo g"),
        "0 0 0 3 3 3 3 3 3 3 3 2 ");
}

/* One thread writes a block of 52 + 2 * 26 bytes for each row, after a header of 16. */
static const struct {
    const char *damage;
    const char *todo;
} damages[] = {
    {"truncate -s -1 s/*", "2 "},
    {"truncate -s 7 s/*", "3 "},
    {"printf x | dd of=$(echo s/*) bs=1 seek=190 conv=notrunc status=none", "2 "},
    {"printf x | dd of=$(echo s/*) bs=1 seek=8 conv=notrunc status=none", "3 "},
    {"head -c 5000 /dev/zero >>$(echo s/*)", "0 "},
};

START_TEST(damage_is_reported_and_recomputed)
{
    write_lineage(3, 500);
    const outcome *o =
        shell(SET_UP("-t 1") "run --store s g >out; %s; todo g; run --store s g | cmp - plain;"
                             "kacs store -q --compact s >out; run --store s g 2>&1 | cmp - plain; "
                             "test $(ls s | wc -l) = 1",
              damages[_i].damage);
    expect_output(o, damages[_i].todo);
    ck_assert_ptr_nonnull(strstr(o->err, "partly damaged or unfinished"));
}

START_TEST(a_store_that_cannot_be_written_is_an_error)
{
    write_lineage(12, 300);
    shell_fails("kacs dist --store g/0.fa g", 1, "g/0.fa: cannot open the store: Not a directory");
    shell_fails("kacs store none", 1, "none: cannot open the store");
    shell_fails("ulimit -f 2; kacs dist -t 1 --store s g", 1,
                "s: cannot write to the store: File too large");
    expect_output(shell(SET_UP("") "todo g; run --store s g | cmp - plain"), "51 ");
}

#define FIXTURE "cp -r \"$SOURCES\"/tests/store/store-v1 s; cp -r \"$EXAMPLES\"/mitochondria g;"

/* Written by the first release. Every later one must open it, whole. Its `subs` has an old
 * revision, and so is listed but not used. */
START_TEST(the_fixture_of_version_1_opens)
{
    expect_output(
        shell(FIXTURE SET_UP(
            "") "todo g; run --store s g | cmp - plain; todo g -k 1 -m edit --bootstrap 2;"
                "todo g --distance subs; todo g -k 9 --method greedy --strand forward; kacs store "
                "s"),
        "0 0 6 0 "
        "distance\tk\tmodel\tmethod\tstrand\tbootstrap\tseed\tindexed_genomes\tordered_pairs\n"
        "acs\t2\thamming\texact\tboth\t0\t0\t4\t12\n"
        "acs\t9\thamming\tgreedy\tforward\t0\t0\t4\t12\n"
        "acs\t1\tedit\texact\tboth\t2\t1\t4\t12\n"
        "subs\tNA\tNA\tNA\tboth\t0\t0\t4\t12\n");
}

/* It has `subs` twice: in an old revision, which is only listed, and in the present one. */
START_TEST(the_fixture_of_version_2_opens)
{
    expect_output(shell(FIXTURE "rm s/*; cp -r \"$SOURCES\"/tests/store/store-v2/* s;" SET_UP(
                      "") "todo g; todo g -k 1 -m edit --bootstrap 2; todo g --distance subs "
                          "--bootstrap 2; todo g -k 9 --method greedy --strand forward;"
                          "kacs store s | cut -f 1,9 | tail -n +2 | paste -sd ' '"),
                  "0 0 0 0 acs\t12 acs\t12 acs\t12 subs\t12 subs\t12 subs\t12 subs\t12\n");
}

/* It fails when a change alters results that a fixture has; such a change needs a new revision. */
START_TEST(stored_results_are_those_of_this_release)
{
    const outcome *o = shell(
        "cp -r \"$SOURCES\"/tests/store/store-v%d s; cp -r \"$EXAMPLES\"/mitochondria g;"
        "for o in '-k 1 -m edit --bootstrap 2' '--distance subs --bootstrap 2' '-k 9 --method "
        "greedy --strand forward';"
        "do kacs dist $o --store s g | cmp - <(kacs dist $o g); done",
        _i);
    expect_output(o, "");
}

START_TEST(compaction_brings_version_1_up_to_date_and_loses_nothing)
{
    const outcome *o =
        shell(FIXTURE SET_UP("") "kacs store s >before; kacs store --compact s | cmp "
                                 "- before; od -An -tu1 -j8 -N1 s/*; todo g; "
                                 "run --store s g | cmp - plain; run --distance subs "
                                 "--store s g >out; kacs store s | grep -c ^subs");
    expect_output(o, "   2\n0 2\n");
    ck_assert_ptr_nonnull(
        strstr(o->err, "12 results were saved by an older kacs (store format 1)"));
    ck_assert_ptr_nonnull(strstr(o->err, "kept, but not used: row 4 (subs, revision 1)"));
}

/* gzip ends its output with the CRC-32 of its input. */
START_TEST(a_newer_version_is_refused)
{
    shell_ok(FIXTURE "printf '\\x89kacs\\r\\n\\x1a\\3\\0\\0\\0' >h; gzip <h | tail -c 8 >end; head "
                     "-c 4 end | cat h - >s/z.kacs; ls s >before");
    shell_fails("kacs dist --store s g", 1, "s/z.kacs: this store has format version 3");
    shell_fails("kacs store --compact s", 1, "update kacs");
    shell_ok("ls s | cmp - before");
}

#define IN_BACKGROUND                                                                              \
    "set -m; kacs dist -t 1 -k 8 --store s g >out & until [ $(cat s/* 2>&- | wc -c) -gt 16 ]; do " \
    ":; done;"

/* The process is stopped, so that the signal is sure to come in the middle. */
START_TEST(a_killed_run_keeps_its_finished_pairs)
{
    static const char *const signals[] = {"TERM", "INT", "KILL"};
    write_lineage(24, 4000);
    const outcome *o = shell(SET_UP("-k 8") IN_BACKGROUND
                             "kill -STOP $!; kill -%s $!; kill -CONT $! || true;"
                             "while kill -0 $! 2>&-; do sleep 0.01; done; test ! -s out;"
                             "kacs store s | awk 'NR == 2 { print ($9 >= 23 && $9 < 24 * 23) }'; "
                             "run --store s g | cmp - plain",
                             signals[_i]);
    expect_output(o, "1\n");
    ck_assert(_i == 2 || strstr(o->err, "the same command resumes"));
}

START_TEST(compaction_loses_nothing_of_a_live_writer)
{
    write_lineage(24, 4000);
    expect_output(shell(SET_UP("-k 8") IN_BACKGROUND
                        "while kill -0 $! 2>&-; do kacs store -q --compact s >table; done;"
                        "cmp out plain; todo g"),
                  "0 ");
}

SUITE("store")
{
    tcase_add_loop_test(tests, a_store_resumes_adds_genomes_and_merges_shards, 0, COUNT(settings));
    tcase_add_loop_test(tests, shards_share_out_every_cell_once, 0, 6);
    tcase_add_test(tests, results_are_kept_under_content_and_every_setting);
    tcase_add_loop_test(tests, damage_is_reported_and_recomputed, 0, COUNT(damages));
    tcase_add_test(tests, a_store_that_cannot_be_written_is_an_error);
    tcase_add_test(tests, the_fixture_of_version_1_opens);
    tcase_add_test(tests, the_fixture_of_version_2_opens);
    tcase_add_loop_test(tests, stored_results_are_those_of_this_release, 1, 3);
    tcase_add_test(tests, compaction_brings_version_1_up_to_date_and_loses_nothing);
    tcase_add_test(tests, a_newer_version_is_refused);
    tcase_add_loop_test(tests, a_killed_run_keeps_its_finished_pairs, 0, 3);
    tcase_add_test(tests, compaction_loses_nothing_of_a_live_writer);
}
