/* A database when its writer is killed, its disk fills, others use it, or it is not what it should
 * be. */
#include "support/bag.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <linux/magic.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define RESULTS "{ kacs qc -q db; kacs dist -q --distance snps -f tsv db; }"

static void write_first_week(void)
{
    write_bag();
    shell_ok("kacs add db g/[ab][12].fa; cp db first; " RESULTS " >before;"
             "kacs add db g; " RESULTS " >after; cp first db");
}

static kacs_status add_all(kacs_progress_fn *on_progress, void *context)
{
    kacs_options options = on_threads(1);
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"g", NULL});
    options.on_progress = on_progress;
    options.context = context;
    const kacs_status status = kacs_database_add("db", genomes, &options, NULL);
    kacs_genomes_free(genomes);
    return status;
}

static bool die_at(void *limit, double share)
{
    return share < *(double *)limit || raise(SIGKILL) != 0;
}

static void kill_add(double share, uint32_t file_system)
{
    const pid_t child = fork();
    if (child == 0) {
        feigned_file_system = file_system;
        _exit((int)add_all(die_at, &share));
    }
    int status = 0;
    ck_assert(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
}

START_TEST(after_a_kill_the_same_command_finishes_the_job)
{
    write_first_week();
    kill_add((_i % 5) / 4.0, _i % 2 ? NFS_SUPER_MAGIC : 0);
    shell_ok(RESULTS " >now; cmp -s now before || cmp now after;"
                     "kacs add db g; " RESULTS " | cmp - after; test \"$(echo db*)\" = db");
}

START_TEST(a_first_add_that_is_killed_or_has_no_room_leaves_an_empty_database)
{
    write_first_week();
    shell_ok("rm db");
    if (_i == 0)
        ck_assert_int_eq(shell("ulimit -f 100; kacs add db g")->status, 1);
    else
        kill_add(0.6, 0);
    shell_ok(
        "kacs search db g/a1.fa | grep -q NA; kacs add db g/[ab][12].fa; kacs add db g;" RESULTS
        " | cmp - after");
}

/* The limit on a file's size stops the log in the first case, and the database in the second. */
START_TEST(after_a_full_disk_the_same_command_finishes_the_job)
{
    write_first_week();
    const outcome *o =
        shell("ulimit -f %s; kacs add db g", _i ? "$(($(wc -c <db) / 1024 + 60))" : "64");
    EXPECT(o->status == 1 && strstr(o->err, "db: "), "%d: %s", o->status, o->err);
    shell_ok(RESULTS " >now; cmp -s now before || cmp now after;"
                     "kacs add db g; " RESULTS " | cmp - after");
}

static bool use_meanwhile(void *has_used, double share)
{
    if (share > 0.5 && !*(bool *)has_used) {
        *(bool *)has_used = true;
        shell_ok(RESULTS " | cmp - before; kacs search db g/a3.fa | grep -q 'a3.a1';"
                         "(kacs remove db c1; touch done) >&- 2>said &"
                         "until grep -q waiting said; do sleep 0.1; done; test ! -e done");
    }
    return true;
}

START_TEST(readers_go_on_beside_a_writer_and_a_second_writer_waits)
{
    write_first_week();
    bool has_used = false;
    ck_assert(add_all(use_meanwhile, &has_used) == KACS_OK && has_used);
    shell_ok("until test -e done; do sleep 0.1; done; grep -q 'which now has 9' said");
}

START_TEST(several_commands_may_make_one_database_at_once)
{
    write_bag();
    ck_assert_str_eq(shell_ok("printf '%s\\n' g/* | xargs -P 10 -n 1 kacs add -t 1 db &&"
                              "kacs qc db | grep -cw ok"),
                     "10\n");
}

/* Byte 18 of the header is 2 for a write-ahead log. */
START_TEST(a_network_file_system_gets_no_shared_memory)
{
    write_first_week();
    ck_assert_str_eq(shell_ok("od -An -tu1 -j18 -N1 db | tr -d ' '"), "2\n");
    feigned_file_system = NFS_SUPER_MAGIC;
    ck_assert_int_eq(add_all(NULL, NULL), KACS_OK);
    ck_assert_str_eq(shell_ok(RESULTS " | cmp - after && od -An -tu1 -j18 -N1 db | tr -d ' '"),
                     "1\n");
}

/* Root may write anywhere, so it takes the part of another user. */
START_TEST(a_database_that_cannot_be_written_is_still_read)
{
    write_first_week();
    const outcome *o = shell(
        "mkdir shelf; mv db shelf; cp \"$(command -v kacs)\" .; chmod -R a+rwX .;"
        "chmod a-w %s; trap 'chmod u+w shelf' EXIT;"
        "as=$([ $UID != 0 ] || echo setpriv --reuid=65534 --regid=65534 --clear-groups);"
        "$as ./kacs search shelf/db g/a3.fa | cut -f 2,6; ls shelf; $as ./kacs add shelf/db g",
        _i ? "shelf" : "shelf/db");
    ck_assert_str_eq(o->out, "genome\tsnps\na1\t4\na2\t5\ndb\n");
    EXPECT(o->status == 1 && strstr(o->err, "cannot write to the database and its folder"), "%s",
           o->err);
}

static const struct {
    const char *command;
    const char *sql;
    const char *words;
} refusals[] = {
    {"rm db", "CREATE TABLE genomes(name)", "the SQLite file of another program"},
    {"rm db", "PRAGMA journal_mode = WAL; CREATE TABLE t(x)", "the SQLite file of another program"},
    {":", "PRAGMA user_version = 2",
     "has format 2, and this version of kacs reads only up to format 1"},
    {":", "DROP TABLE genomes", "damaged"},
    {"truncate -s 50000 db", NULL, "damaged"},
    {"dd if=/dev/zero of=db bs=4096 seek=1 count=3 conv=notrunc", NULL, "damaged"},
};

START_TEST(a_file_that_is_not_a_sound_database_is_refused_untouched)
{
    write_first_week();
    shell_ok(refusals[_i].command);
    if (refusals[_i].sql)
        run_sql("db", refusals[_i].sql);
    shell_ok("cp db copy");
    const char *const commands[] = {"kacs add db g", "kacs remove db a1", "kacs search db g/a3.fa",
                                    "kacs qc db", "kacs add other db"};
    for (int c = 0; c < COUNT(commands); c++) {
        shell_fails(commands[c], 1, refusals[_i].words);
        shell_ok("cmp db copy && test \"$(echo db*)\" = db");
    }
}

START_TEST(a_genome_or_a_result_never_takes_the_place_of_a_database)
{
    write_first_week();
    shell_ok("cp g/a1.fa copy");
    shell_fails("kacs add g/a1.fa g/a2.fa", 1, "give the database first, before the genomes");
    shell_fails("kacs add g g/a2.fa", 1, "give the database first, before the genomes");
    shell_fails("kacs remove missing a1", 1, "missing: cannot open the database");
    ck_assert_int_ne(shell("kacs qc -o db g")->status, 0);
    ck_assert_int_ne(shell("kacs search -o db db g/a3.fa")->status, 0);
    shell_warns(
        "cp db lab.kacs; kacs dist --store . g/a[12].fa; kacs store --compact .; cmp db lab.kacs",
        0, NULL);
    shell_ok("cmp g/a1.fa copy && cmp db first && test ! -e missing");
}

/* SQLite cannot see such damage, since its pages are still well formed. */
static const char *const flips[] = {
    "UPDATE letters SET data = (SELECT data FROM letters WHERE genome = 2) WHERE genome = 1",
    "UPDATE sketches SET data = substr(data, 2)",
    "UPDATE projections SET data = CAST(x'01' || substr(data, 2) AS BLOB)",
    "UPDATE genomes SET name = 'a9' WHERE name = 'a1'",
    "UPDATE genomes SET layout = zeroblob(length(layout))",
    "UPDATE letters SET data = x''"};

START_TEST(damage_within_a_row_gives_no_wrong_result)
{
    write_first_week();
    run_sql("db", flips[_i]);
    shell_ok("cp db copy");
    shell_fails("kacs search db g/a3.fa", 1, "the database is damaged");
    shell_fails("kacs add db g/c1.fa", 1, "the database is damaged");
    shell_fails("kacs remove db b1", 1, "the database is damaged");
    shell_ok("cmp db copy");
}

START_TEST(the_intact_genomes_of_a_damaged_database_can_be_saved)
{
    write_first_week();
    run_sql("db", flips[0]);
    run_sql("db", flips[2]);
    shell_fails("kacs add new db", 1, "with --skip-bad to save what is intact");
    shell_warns("kacs add --skip-bad new db", 1, "the genome 'a1' is damaged");
    ck_assert_str_eq(shell_ok("kacs qc new | cut -f 1 | paste -sd ' '"), "genome a2 b1 b2\n");
}

START_TEST(a_changed_byte_gives_the_same_result_or_an_error)
{
    write_first_week();
    size_t size = 0;
    char *bytes = read_file("db", &size);
    rng r = {(uint64_t)_i};
    int refused = 0;
    for (int n = 0; n < 30; n++) {
        size_t place = random_below(&r, size);
        while (bytes[place] == 0)
            place = random_below(&r, size);
        const char old = bytes[place];
        bytes[place] = (char)(old ^ 1 << random_below(&r, 8));
        write_bytes("db", bytes, size);
        bytes[place] = old;
        const outcome *o = shell("kacs dist -q -t 1 --distance snps -f tsv db >now &&"
                                 "{ tail -n 7 before | cmp - now || exit 9; }");
        EXPECT(o->status <= 1, "byte %zu: status %d: %s", place, o->status, o->err);
        refused += o->status;
    }
    ck_assert_int_gt(refused, 0);
    free(bytes);
}

SUITE("database-safety")
{
    tcase_add_loop_test(tests, after_a_kill_the_same_command_finishes_the_job, 0, 10);
    tcase_add_loop_test(tests, a_first_add_that_is_killed_or_has_no_room_leaves_an_empty_database,
                        0, 2);
    tcase_add_loop_test(tests, after_a_full_disk_the_same_command_finishes_the_job, 0, 2);
    tcase_add_test(tests, readers_go_on_beside_a_writer_and_a_second_writer_waits);
    tcase_add_test(tests, several_commands_may_make_one_database_at_once);
    tcase_add_loop_test(tests, a_database_that_cannot_be_written_is_still_read, 0, 2);
    tcase_add_test(tests, a_network_file_system_gets_no_shared_memory);
    tcase_add_loop_test(tests, a_file_that_is_not_a_sound_database_is_refused_untouched, 0,
                        COUNT(refusals));
    tcase_add_test(tests, a_genome_or_a_result_never_takes_the_place_of_a_database);
    tcase_add_loop_test(tests, damage_within_a_row_gives_no_wrong_result, 0, COUNT(flips));
    tcase_add_test(tests, the_intact_genomes_of_a_damaged_database_can_be_saved);
    tcase_add_loop_test(tests, a_changed_byte_gives_the_same_result_or_an_error, 0, 2);
}
