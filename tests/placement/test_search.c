/* The hits of `kacs search`. */
#include "support/bag.h"
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define HITS "| tail -n +2 | cut -f 2,6 | tr '\\t' : | paste -sd ' '"

static void write_database(void)
{
    write_bag();
    write_newcomer("new.fa", 'a', 1);
    shell_ok("kacs add db g");
}

START_TEST(the_values_of_a_hit_are_those_of_its_pair)
{
    write_database();
    ck_assert_str_eq(shell_ok("kacs search --nearest 3 db new.fa" HITS), "a1:2 a2:3 a3:4\n");
    shell_ok("kacs search --nearest 9 db new.fa >hits; test $(wc -l <hits) = 7;"
             "kacs dist --query new.fa --nearest 9 g | cut -f 1,2,10-12 |"
             "  awk -v OFS='\t' 'NR > 1 { print $1, $2, $5, $3, $4 }' >ani;"
             "kacs dist --distance snps -f tsv db new.fa | awk '$2 == \"new\" && $3 != \"NA\" {"
             "  print $3 }' | paste ani - | diff - <(tail -n +2 hits)");
}

START_TEST(a_folder_or_a_file_of_records_is_searched_as_its_database_is)
{
    write_database();
    shell_ok("for f in g/*; do echo \">$(basename $f .fa)\"; tail -n +2 $f; done >all.fa;"
             "kacs search -t 1 db new.fa g/b2.fa >hits; cp db before;"
             "kacs search -t 3 g new.fa g/b2.fa | cmp - hits;"
             "kacs search all.fa new.fa g/b2.fa | cmp - hits; cmp db before;"
             "kacs search db g/b2.fa | tail -n +2 | cmp - <(grep ^b2 hits)");
}

START_TEST(a_stranger_has_one_row_of_na_and_a_distant_relative_no_count)
{
    write_database();
    rng r = {5};
    char *genome = bag_ancestor('c');
    char *relative = evolved(&r, genome, 0.2, true);
    char *stranger = random_letters(&r, DNA, BAG_LENGTH);
    write_records("relative.fa", relative);
    write_records("stranger.fa", stranger);
    ck_assert_str_eq(shell_ok("kacs search db stranger.fa | tail -n +2"),
                     "stranger\tNA\tNA\tNA\tNA\tNA\n");
    ck_assert_str_eq(shell_ok("kacs search db relative.fa" HITS), "c1:NA\n");
    free(genome);
    free(relative);
    free(stranger);
}

/* The query is 2% from species a. It shares its plasmid, letter for letter, with a strain of b, and
 * its chromosome with a mixture and with a fragment. */
START_TEST(the_best_hit_is_a_whole_relative)
{
    write_bag();
    rng r = {6};
    char *ancestor = bag_ancestor('a');
    char *query = evolved(&r, ancestor, 0.02, false);
    char *plasmid = random_letters(&r, DNA, 2500);
    write_records("chromosome.fa", query);
    write_records("plasmid.fa", plasmid);
    const char *const decoys[] = {"cat g/b1.fa plasmid.fa", "cat plasmid.fa",
                                  "cat g/b1.fa chromosome.fa", "cut -c -9000 chromosome.fa"};
    const outcome *o = shell("cat chromosome.fa plasmid.fa >query.fa; %s >g/decoy.fa;"
                             "kacs add db g; kacs search --nearest 9 db query.fa" HITS,
                             decoys[_i]);
    EXPECT(o->out[0] == 'a' && (_i < 2 || strstr(o->out, "decoy")), "%s%s", o->out, o->err);
    ck_assert_int_eq(*shell_ok("kacs search --nearest 1 db query.fa" HITS), 'a');
    free(ancestor);
    free(query);
    free(plasmid);
}

START_TEST(a_plasmid_or_a_gene_is_found_in_its_hosts)
{
    write_bag();
    char *plasmid = random_letters(&(rng){7}, DNA, _i ? 300 : 2000);
    write_records("plasmid.fa", plasmid);
    ck_assert_str_eq(shell_ok("cat plasmid.fa >>g/a5.fa; cat plasmid.fa >>g/b2.fa; kacs add db g;"
                              "kacs search db plasmid.fa | tail -n +2 | cut -f 2-4 | sort"),
                     "a5\t100.000000\t1.000000\nb2\t100.000000\t1.000000\n");
    free(plasmid);
}

/* Several are 0 SNPs apart, and differ only in their ends or their N. */
START_TEST(each_real_virus_finds_its_own_copy_first)
{
    ck_assert_str_eq(
        shell_ok("xz -dc \"$EXAMPLES\"/viruses/mers.fasta.xz >v.fa; kacs add --records db v.fa;"
                 "kacs search --nearest 1 --query-records db v.fa >hits;"
                 "awk -F '\t' 'NR > 1 && ($3 != 100 || $4 != $5 || $6 != 0)' hits | wc -l"),
        "0\n");
}

START_TEST(of_two_hits_with_no_snp_the_more_alike_is_first)
{
    outbreak o = outbreak_create();
    write_bacterium("z.fa", o.ancestor);
    o.ancestor[OUTBREAK_LENGTH - 500] = '\0';
    write_bacterium("query.fa", o.ancestor);
    plant_snps(o.ancestor, 50000, 30, 20);
    write_bacterium("import.fa", o.ancestor);
    ck_assert_str_eq(shell_ok("kacs add db import.fa z.fa; kacs search db query.fa" HITS),
                     "z:0 import:0\n");
    outbreak_free(&o);
}

START_TEST(the_library_gives_the_rows)
{
    write_database();
    kacs_genomes *queries = read_genomes(NULL, (const char *[]){"new.fa", "g/c1.fa", NULL});
    kacs_hits *hits = NULL;
    ck_assert_int_eq(kacs_hits_compute("db", queries, NULL, &hits, NULL), KACS_OK);
    ck_assert_uint_eq(kacs_hits_count(hits), KACS_DEFAULT_HITS + 1);
    kacs_hit hit;
    kacs_hits_get(hits, KACS_DEFAULT_HITS, &hit);
    ck_assert(hit.query == 1 && strcmp(hit.genome, "c1") == 0 && hit.ani == 100 && hit.snps == 0);
    kacs_hits_get(hits, KACS_DEFAULT_HITS + 1, &hit);
    ck_assert(!hit.genome && isnan(hit.ani));
    kacs_hits_free(hits);
    kacs_genomes_free(queries);
}

SUITE("hits")
{
    tcase_add_test(tests, the_values_of_a_hit_are_those_of_its_pair);
    tcase_add_test(tests, a_folder_or_a_file_of_records_is_searched_as_its_database_is);
    tcase_add_test(tests, a_stranger_has_one_row_of_na_and_a_distant_relative_no_count);
    tcase_add_loop_test(tests, the_best_hit_is_a_whole_relative, 0, 4);
    tcase_add_loop_test(tests, a_plasmid_or_a_gene_is_found_in_its_hosts, 0, 2);
    tcase_add_test(tests, each_real_virus_finds_its_own_copy_first);
    tcase_add_test(tests, of_two_hits_with_no_snp_the_more_alike_is_first);
    tcase_add_test(tests, the_library_gives_the_rows);
}
