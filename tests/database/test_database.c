/* What a database keeps, and how it stands for its genomes. */
#include "support/bag.h"
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

#define COUNTS "kacs dist -q --distance snps -f tsv "
#define NAMES "| tail -n +2 | cut -f 1 | paste -sd ' '"

static const char *const commands[] = {"dist -f tsv",
                                       "dist -m edit -k 1 --strand forward",
                                       "dist --distance subs -f tsv",
                                       "dist --distance subs --max-distance 0.005",
                                       "dist --distance snps -f tsv",
                                       "dist --distance snps -f tsv --no-filter",
                                       "dist --distance snps -f tsv --reference ref",
                                       "dist --query new.fa --nearest 3",
                                       "tree",
                                       "cluster --threshold 5",
                                       "cluster --ani 99.5",
                                       "qc"};

START_TEST(a_database_gives_what_its_files_give)
{
    write_bag();
    write_newcomer("new.fa", 'a', 2);
    const outcome *o = shell("cp g/a2.fa ref; kacs %s g >files;"
                             "kacs add -t %d db g; rm g/*; kacs %s db | diff files -",
                             commands[_i], 1 + _i % 3, commands[_i]);
    EXPECT(o->status == 0, "%s: %s%s", commands[_i], o->out, o->err);
}

START_TEST(it_keeps_contigs_their_names_and_their_gaps)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    shell_ok("sed -i '2s/^\\(.\\{900\\}\\).\\{50\\}/\\1NNNNNRYNNNNNNNNNNNNN/' o/i3.fa;"
             "kacs add db o; kacs snps -q o >files; kacs snps -q db | cmp - files;"
             "kacs snps -q -f fasta-full o >files; kacs snps -q -f fasta-full db | cmp - files");
    expect_true_counts("db");
    outbreak_free(&o);
}

START_TEST(proteins_are_kept_and_dna_is_translated_on_demand)
{
    rng r = {1};
    char *x = random_letters(&r, PROTEIN, 500);
    char *y = mutated(&r, x, PROTEIN, 0.1, 0);
    write_records("x.fa", x);
    write_records("y.fa", y);
    shell_ok("kacs add p x.fa y.fa; kacs dist x.fa y.fa >files; kacs dist p | cmp - files;"
             "m=$EXAMPLES/mitochondria; kacs add d \"$m\"; kacs dist --translate \"$m\" >files;"
             "kacs dist --translate d | cmp - files");
    shell_fails("kacs add d x.fa", 1, "keep each kind in a database of its own");
    shell_fails("kacs search p \"$EXAMPLES\"/mitochondria/human.fa", 1, "search needs DNA");
    free(x);
    free(y);
}

START_TEST(adding_again_changes_nothing)
{
    write_bag();
    shell_ok("kacs add db g; cp db before");
    shell_warns("kacs add db g/a1.fa g/c1.fa", 0,
                "added 0 genomes to db, which now has 10; 2 were");
    shell_ok("kacs add db db && cmp db before");
    ck_assert_ptr_nonnull(strstr(shell("kacs qc db g/a1.fa")->err, "is used only once"));
}

START_TEST(another_genome_under_a_known_name_is_refused_with_its_batch)
{
    write_bag();
    write_newcomer("a1.fa", 'a', 2);
    write_newcomer("new.fa", 'a', 3);
    shell_ok("kacs add db g; cp db before");
    shell_fails("kacs add db new.fa a1.fa", 1, "db has another genome named 'a1'");
    shell_fails("kacs remove db a2 a7", 1, "no genome named 'a7', so nothing was removed");
    shell_ok("cmp db before && kacs remove db a1 && kacs add db a1.fa");
    ck_assert_int_eq(count_between("a1", "a2", "db"), 4);
}

/* The references are among those that go. */
START_TEST(counts_stay_as_genomes_come_and_go)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    for (int n = 0; n < 3; n++)
        outbreak_write_relative(&o, (char[]){'r', (char)('0' + n), '\0'}, 0.002 * (n + 1));
    const outcome *result =
        shell("pairs() { " COUNTS "db | cut -f 1-3,9 | sort; };"
              "kacs add db o/i[%d-4].fa r0; pairs >first; kacs add db o r1 r2; pairs >second;"
              "test -z \"$(comm -23 first second)\"; for name in i%d i4 r0 i2 i3 i5; do"
              "  kacs remove db $name; pairs >rest; test -z \"$(comm -23 rest second)\"; done;"
              "kacs add db o r0; " COUNTS "db | grep -c '^i.\ti'",
              _i, _i);
    EXPECT(result->status == 0 && strcmp(result->out, "28\n") == 0, "%s", result->err);
    ck_assert_int_eq(count_between("i2", "i5", "db"), outbreak_truth(2, 5));
    outbreak_free(&o);
}

START_TEST(no_old_genome_is_projected_again)
{
    write_bag();
    write_newcomer("new.fa", 'a', 1);
    shell_ok("kacs add db g; kacs cluster --threshold 5 db >last");
    const char *said = shell("kacs add -v db new.fa")->err;
    EXPECT(strstr(said, "aligning 1 of 7") && !strstr(said, "aligning 7"), "%s", said);
    const outcome *o = shell("kacs cluster -v --threshold 5 --previous last db");
    EXPECT(strstr(o->out, "grown") && !strstr(o->err, "aligning"), "%s%s", o->out, o->err);
}

START_TEST(removing_all_genomes_leaves_nothing_of_them)
{
    write_bag();
    shell_ok(
        "kacs add db g; mv g/c1.fa patient77.fa; kacs add db patient77.fa;"
        "kacs remove db a{1..6} b{1..3} c1 patient77 a1; if grep -q patient77 db; then exit 1; fi");
    ck_assert_int_eq(run_sql("db",
                             "SELECT count(*) FROM (SELECT 1 FROM genomes UNION SELECT 1 FROM "
                             "letters UNION SELECT 1 FROM sketches UNION SELECT 1 FROM "
                             "projections UNION SELECT 1 FROM markers)"),
                     0);
    ck_assert_str_eq(shell_ok("kacs search db g/a1.fa | tail -n 1"), "a1\tNA\tNA\tNA\tNA\tNA\n");
    ck_assert_str_eq(shell_ok("kacs add db g/b?.fa; kacs qc db" NAMES), "b1 b2 b3\n");
}

/* There are more shards than genomes in the second case. */
START_TEST(merged_shards_are_the_database_of_all)
{
    write_bag();
    const outcome *o = shell(
        "n=%d; kacs add plain g; for i in $(seq $n); do kacs add --shard $i/$n s$i g;"
        "done; kacs add merged s*; rm -r g s*; for db in plain merged; do " COUNTS
        "$db | awk '{ print $1 < $2 ? $1 $2 : $2 $1, $3, $9 }' | sort >$db.counts;"
        "kacs qc $db | cut -f 1,4- | sort >>$db.counts; done; diff plain.counts merged.counts",
        _i ? 12 : 3);
    EXPECT(o->status == 0, "%s%s", o->out, o->err);
}

START_TEST(reads_and_verdicts_are_kept)
{
    write_bag();
    char *genome = bag_ancestor('a');
    write_read_pairs("g/reads", genome, 30, 0.002);
    shell_ok("cut -c -12000 g/a2.fa >g/half.fa; cat g/a1.fa g/b1.fa >g/dirty.fa;"
             "kacs qc g >files; kacs add db g; rm -r g; kacs qc db | diff files -");
    ck_assert_int_eq(count_between("reads", "a3", "db"), 3);
    ck_assert_int_eq(run_sql("db", "SELECT count(*) FROM genomes WHERE (name, status) IN "
                                   "(VALUES ('half', 'partial'), ('dirty', 'contaminated'))"),
                     2);
    free(genome);
}

/* It could not be known for bad while it had no relatives. */
START_TEST(a_bad_first_genome_does_not_stay_the_reference)
{
    write_bag();
    shell_ok("cut -c -12000 g/a2.fa >half.fa; cut -c -11000 g/a1.fa >half2.fa;"
             "kacs add db half.fa half2.fa; kacs add db g");
    ck_assert_int_eq(count_between("a5", "a6", "db"), 11);
    ck_assert_int_eq(count_between("a1", "a3", "db"), 4);
}

#define GROUPS "| tail -n +2 | cut -f 1,2,9 | sort | tr '\\t' : | paste -sd ' '"

/* Two halves pass for two species, and the first whole genome for their mixture. */
START_TEST(partial_drafts_that_came_first_do_not_part_a_species)
{
    write_bag();
    shell_ok("cut -c -11000 g/a1.fa >head.fa; (echo '>t'; tail -c 12000 g/a1.fa) >tail.fa;"
             "for file in head.fa tail.fa g/a[1-3].fa; do kacs add db $file; done");
    ck_assert_str_eq(shell_ok("kacs qc db" GROUPS),
                     "a1:ok:1 a2:ok:1 a3:ok:1 head:partial:1 tail:partial:1\n");
    ck_assert_int_eq(count_between("a2", "a3", "db"), 5);
    ck_assert_int_eq(run_sql("db", "SELECT count(*) FROM species"), 1);
}

START_TEST(a_mixture_that_came_first_does_not_join_two_species)
{
    write_bag();
    shell_ok(_i ? "cut -c -24000 g/a1.fa | cat g/b1.fa - >x.fa"
                : "cut -c -24000 g/b1.fa | cat g/a1.fa - >x.fa");
    shell_ok("for file in x.fa g/{a1,b1,a2,b2,a3,b3}.fa; do kacs add db $file; done");
    ck_assert_str_eq(shell_ok("kacs qc db | cut -f 1,2 | tail -n +2 | paste -sd ' ' | tr '\\t' :"),
                     "x:contaminated a1:ok b1:ok a2:ok b2:ok a3:ok b3:ok\n");
    ck_assert_int_eq(count_between("a1", "a3", "db"), 4);
    ck_assert_int_eq(count_between("b1", "b3", "db"), 4);
    ck_assert_int_eq(count_between("a1", "b1", "db"), -1);
}

/* The bad samples are the majority for as long as they are there. */
START_TEST(a_bad_reference_goes_with_the_bad_samples)
{
    write_bag();
    shell_ok(_i ? "mkdir bad; for n in 1 2 3; do cat g/a$n.fa g/b1.fa >bad/x$n.fa; done"
                : "mkdir bad; for n in 1 2 3; do cut -c -12000 g/a$n.fa >bad/x$n.fa; done");
    shell_ok("kacs add db bad; kacs add db g/a2.fa; kacs add db g/a3.fa; kacs remove db x1 x2 x3");
    ck_assert_str_eq(shell_warns("kacs qc db" GROUPS, 0, NULL), "a2:ok:1 a3:ok:1\n");
    ck_assert_int_eq(count_between("a2", "a3", "db"), 5);
}

/* Each genome has a large plasmid, or else the first of one species has a part of the other. */
START_TEST(species_that_share_a_large_part_stay_apart)
{
    write_bag();
    shell_ok(_i % 2 ? "cut -c -13000 g/a1.fa >>g/b1.fa"
                    : "for file in g/[ab]?.fa; do cut -c -19000 g/c1.fa >>$file; done");
    shell_ok(_i / 2 ? "for file in g/[ab][1-3].fa; do kacs add db $file; done"
                    : "mkdir db; cp g/[ab][1-3].fa db");
    ck_assert_str_eq(shell_ok("kacs qc db | grep -v ^b1" GROUPS),
                     "a1:ok:1 a2:ok:1 a3:ok:1 b2:ok:2 b3:ok:2\n");
    ck_assert_int_eq(count_between("a2", "a3", "db"), 5);
    ck_assert_int_eq(count_between("b2", "b3", "db"), 5);
    ck_assert_int_eq(count_between("a2", "b3", "db"), -1);
    shell_fails("kacs snps -q db", 1, "the genomes belong to 2 species");
}

START_TEST(a_removed_reference_is_not_taken_for_its_namesake)
{
    write_bag();
    shell_ok("kacs add db g/a[1-3].fa; name=$(kacs snps db | sed -n 's/^##reference=//p');"
             "kacs remove db $name; cp g/a4.fa $name.fa; kacs add db $name.fa;"
             "kacs snps db | grep \"^##reference=$name.*removed\"");
}

START_TEST(names_and_paths_stay_text)
{
    write_bag();
    write_file("list", "g/a1.fa\tx'); DROP TABLE genomes;--\ng/a2.fa\tMüller 50%%\n");
    ck_assert_str_eq(shell_ok("for db in ':memory:' 'file:d b?mode=memory#%41'; do"
                              "  kacs add \"$db\" --list list; test -s \"$db\"; done;"
                              "kacs search \"$db\" g/a3.fa | cut -f 2,6;"
                              "kacs remove \"$db\" \"x'); DROP TABLE genomes;--\";"
                              "kacs qc \"$db\" g/a3.fa" NAMES),
                     "genome\tsnps\nx'); DROP TABLE genomes;--\t4\nMüller 50%\t5\nMüller 50% a3\n");
    shell_ok("cp g/a1.fa =x.fa; kacs add db =x.fa; kacs remove db \"$(kacs qc db | tail -n 1 | cut "
             "-f 1)\"");
}

SUITE("database")
{
    tcase_add_loop_test(tests, a_database_gives_what_its_files_give, 0, COUNT(commands));
    tcase_add_test(tests, it_keeps_contigs_their_names_and_their_gaps);
    tcase_add_test(tests, proteins_are_kept_and_dna_is_translated_on_demand);
    tcase_add_test(tests, adding_again_changes_nothing);
    tcase_add_test(tests, another_genome_under_a_known_name_is_refused_with_its_batch);
    tcase_add_loop_test(tests, counts_stay_as_genomes_come_and_go, 0, 2);
    tcase_add_test(tests, no_old_genome_is_projected_again);
    tcase_add_test(tests, removing_all_genomes_leaves_nothing_of_them);
    tcase_add_loop_test(tests, merged_shards_are_the_database_of_all, 0, 2);
    tcase_add_test(tests, reads_and_verdicts_are_kept);
    tcase_add_test(tests, a_bad_first_genome_does_not_stay_the_reference);
    tcase_add_test(tests, partial_drafts_that_came_first_do_not_part_a_species);
    tcase_add_loop_test(tests, a_mixture_that_came_first_does_not_join_two_species, 0, 2);
    tcase_add_loop_test(tests, a_bad_reference_goes_with_the_bad_samples, 0, 2);
    tcase_add_loop_test(tests, species_that_share_a_large_part_stay_apart, 0, 4);
    tcase_add_test(tests, a_removed_reference_is_not_taken_for_its_namesake);
    tcase_add_test(tests, names_and_paths_stay_text);
}
