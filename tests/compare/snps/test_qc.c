/* The verdict on each kind of bad sample, and what clusters make of it. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* Each writes the sample `bad` from i0 and i7, which are 12 SNPs apart. */
static void write_partial(outbreak *o)
{
    o->isolates[0][OUTBREAK_LENGTH / 3] = '\0';
    write_records("bad.fa", o->isolates[0]);
}

static void write_mixed_draft(outbreak *o)
{
    (void)o;
    shell_ok("cat o/i0.fa o/i7.fa >bad.fa");
}

static void write_consensus(outbreak *o)
{
    for (size_t p = 0; p < OUTBREAK_LENGTH; p++)
        if (o->isolates[0][p] != o->isolates[7][p])
            o->isolates[0][p] = 'Y';
    write_bacterium("bad.fa", o->isolates[0]);
}

static void write_mixed_reads(outbreak *o)
{
    write_read_pairs("first", o->isolates[0], 15, 0.002);
    write_read_pairs("second", o->isolates[7], 15, 0.002);
    shell_ok("cat first_R?.fq second_R?.fq >bad.fq");
}

static void write_contaminated(outbreak *o)
{
    (void)o;
    shell_ok("cat o/i0.fa x.fa >bad.fa");
}

static void write_with_unknown_contaminant(outbreak *o)
{
    char *foreign = random_letters(&o->r, DNA, OUTBREAK_LENGTH / 2);
    write_records("foreign", foreign);
    shell_ok("cat o/i0.fa foreign >bad.fa");
    free(foreign);
}

static void write_thin_reads(outbreak *o)
{
    write_read_pairs("bad", o->isolates[0], 5, 0.005);
}

static const struct {
    void (*write)(outbreak *o);
    const char *verdict;
} samples[] = {
    {write_partial, "partial\tcovers only 33% of its relative 'i"},
    {write_mixed_draft, "mixed\thas two different copies of 100% of its relative 'i"},
    {write_consensus, "mixed\thas ambiguous bases at 12 sites where its relatives differ"},
    {write_mixed_reads, "mixed\tthe reads have two alleles at about 1"},
    {write_contaminated, "contaminated\tcontains most of '"},
    {write_with_unknown_contaminant,
     "contaminated\t33% of its DNA is not found in its relative 'i"},
    {write_thin_reads, "poor\tlow read depth"},
};

/* The outbreak, and x and y of another species. */
static outbreak write_week(void)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    char *other = random_letters(&o.r, DNA, OUTBREAK_LENGTH);
    write_records("x.fa", other);
    plant_snps(other, 10000, 3, 30000);
    write_records("y.fa", other);
    free(other);
    return o;
}

START_TEST(only_the_bad_sample_is_blamed_and_it_joins_no_two_clusters)
{
    outbreak o = write_week();
    samples[_i].write(&o);
    const char *blamed =
        shell_ok("kacs qc --store s o ?.fa bad* >qc; tail -n +2 qc | grep -v '\tok\t'");
    EXPECT(strncmp(blamed, "bad\t", 4) == 0 && strstr(blamed, samples[_i].verdict) &&
               !strchr(blamed, '\n')[1],
           "%s", blamed);
    shell_ok("partition() { kacs cluster --store s \"$@\" o ?.fa >table; awk '$1 != \"bad\" {"
             "  if (!($2 in first)) first[$2] = $1; print first[$2] }' table; };"
             "for limit in '--threshold 8' '--ani 95'; do"
             "  partition $limit >clean; partition $limit bad* | cmp - clean;"
             "  cut -f 1,4 table | sort | cmp - <(cut -f 1,2 qc | sort); done;"
             "test $(sort -u clean | wc -l) = 3");
    outbreak_free(&o);
}

enum {
    HOST_LENGTH = 300000,
    PIECES = 30
};

/* Writes the pieces whose bits are set, as contigs. */
static void write_pieces(const char *path, const char *genome, uint32_t pieces)
{
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    for (size_t p = 0; p < PIECES; p++)
        if (pieces >> p & 1)
            ck_assert_int_gt(fprintf(file, ">%s%zu\n%.*s\n", path, p, HOST_LENGTH / PIECES,
                                     genome + p * (HOST_LENGTH / PIECES)),
                             0);
    ck_assert_int_eq(fclose(file), 0);
}

/* a and b are 30 SNPs apart, and e is of a species with more G and C. */
static void write_ingredients(void)
{
    rng r = {11};
    char *other = random_letters(&r, DNA, HOST_LENGTH);
    char *genome = random_letters(&r, "AACGTT", HOST_LENGTH);
    write_pieces("e", other, UINT32_MAX);
    write_pieces("a", genome, UINT32_MAX);
    write_pieces("p1", genome, 0x0003ffff);
    write_pieces("p2", genome, 0x3ffff000);
    write_pieces("p3", genome, 0x3fe001ff);
    plant_snps(genome, 5000, PIECES, HOST_LENGTH / PIECES);
    write_pieces("b", genome, UINT32_MAX);
    write_pieces("third", genome, 0x3ff);
    free(other);
    free(genome);
}

static const struct {
    const char *run;
    const char *verdicts; /* with the species */
} bad_majorities[] = {
    {"cat a b >m; kacs qc m e | cut -f 1,2", "m mixed e ok"},
    {"cat a b >m; kacs qc a m", "a ok 1 m mixed 1"},
    {"cat a b | tee m n >o; kacs qc a b m n o", "a ok 1 b ok 1 m mixed 1 n mixed 1 o mixed 1"},
    {"cat a third | tee m >n; kacs qc a m n", "a ok 1 m mixed 1 n mixed 1"},
    {"cat a e >c; kacs qc a c", "a ok 1 c contaminated 1"},
    {"cat a e >c; cat b e >d; kacs qc a b c d", "a ok 1 b ok 1 c contaminated 1 d contaminated 1"},
    {"cat a e >c; cat b e >d; kacs qc a e c d | cut -f 1,2",
     "a ok e ok c contaminated d contaminated"},
    {"kacs qc a b p?", "a ok 1 b ok 1 p1 partial 1 p2 partial 1 p3 partial 1"},
};

START_TEST(bad_samples_do_not_outvote_the_sound_ones)
{
    write_ingredients();
    write_file("run", "%s", bad_majorities[_i].run);
    write_file("expected", "%s\n", bad_majorities[_i].verdicts);
    shell_ok(". ./run | tail -n +2 | cut -f 1,2,9 | xargs | diff - expected");
}

/* `part FROM TO` writes those bases of a, in contigs of 20,000 or of a third argument. */
#define PART                                                                                       \
    "part() { grep -v '>' ${of:-a} | tr -d '\n' | cut -c $(($1 + 1))-$2 | fold -w ${3:-20000} |"   \
    "  sed 's/^/>c\\n/'; };"

static const struct {
    const char *run;
    const char *verdicts;
} joins[] = {
    /* Most lack the same part, and a contig of the others goes on into it. */
    {"part 0 170000 | tee p q r >s; part 0 300000 | tee w >x; kacs qc p q r s w x",
     "p partial q partial r partial s partial w ok x ok"},
    {"part 0 230000 | tee p q r >s; part 0 300000 | tee w >x; kacs qc p q r s w x",
     "p partial q partial r partial s partial w ok x ok"},
    {"part 0 180000 | tee p q r >s; part 0 300000 300000 | tee w >x; kacs qc p q r s w x",
     "p partial q partial r partial s partial w ok x ok"},
    {"part 0 170000 | tee p q >r; part 0 300000 | tee v >w; { cat w; of=e part 0 150000; } >x;"
     "kacs qc p q r v w x",
     "p partial q partial r partial v ok w ok x contaminated"},
    {"part 0 170000 | tee p q r >s; part 0 300000 | tee w >x; kacs add d p q r s; kacs add d w x;"
     "kacs qc d",
     "p partial q partial r partial s partial w ok x ok"},

    /* One genome alone may have been misassembled. */
    {"part 0 180000 180000 | tee p q r >s; part 0 300000 300000 >w; kacs qc p q r s w",
     "p ok q ok r ok s ok w ok"},

    /* None is whole. */
    {"part 0 190000 >p; part 55000 245000 >q; part 110000 300000 >r; kacs qc p q r",
     "p partial q partial r partial"},

    /* An insertion is no contaminant, and those that lack it are whole. */
    {"part 0 200000 200000 | tee p q >r; { part 0 100000 100000; part 200000 290000 90000 | sed 1d;"
     "  part 100000 200000 100000 | sed 1d; part 290000 300000; } >w; kacs qc p q r w",
     "p ok q ok r ok w ok"},

    /* A contaminant of like composition that shares a repeat with the end of a contig. */
    {"part 0 180000 | tee p >q; { cat p; part 175000 300000; } >x; kacs qc p q x",
     "p ok q ok x contaminated"},
};

START_TEST(dna_that_is_joined_to_the_shared_part_is_no_contaminant)
{
    write_ingredients();
    write_file("run", PART "%s", joins[_i].run);
    write_file("expected", "%s\n", joins[_i].verdicts);
    shell_ok(". ./run | tail -n +2 | cut -f 1,2 | xargs | diff - expected >&2");
}

/* Copies that agree do the sample's own counts no harm. */
START_TEST(a_genome_that_holds_itself_twice_hides_no_snp_of_others)
{
    write_ingredients();
    shell_ok("cat b third >twice; cat a b | tee m >n");
    ck_assert_int_eq(count_between("a", "twice", "a twice"), PIECES);
    ck_assert_int_eq(count_between("a", "b", "a b twice m n"), PIECES);
    ck_assert_int_eq(count_between("m", "n", "m n"), -1);
}

START_TEST(a_partial_sample_is_not_drawn_towards_the_outgroup)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, false);
    outbreak_write_relative(&o, "out.fa", 0.01);
    o.isolates[7][3 * OUTBREAK_LENGTH / 4] = '\0';
    write_records("part.fa", o.isolates[7]);
    write_file("flags", "%s", _i ? "--distance snps" : "--matrix-out m");
    shell_ok("kacs tree $(cat flags) --bootstrap 10 --outgroup out o out.fa part.fa |"
             "  sed 's/:[0-9.]*//g' | grep -E '[(](i7,part|part,i7)[)]'");
    outbreak_free(&o);
}

START_TEST(the_table_has_the_sizes_the_species_and_the_lineages)
{
    outbreak o = write_week();
    outbreak_write_relative(&o, "far.fa", 0.01);
    write_read_pairs("r", o.isolates[0], 20, 0.002);
    write_file("=z.fa", ">a\nGATTACANNGGCTTAGC\n>b\nGATTC\n");
    ck_assert_str_eq(
        shell_warns("kacs qc o/i[01].fa ?.fa =z.fa far.fa r_R?.fq >qc; head -n 2 qc; grep =z qc", 1,
                    "ambiguous"),
        "genome\tstatus\treason\tbases\tcontigs\tn50\tambiguous\tdepth\tspecies\tlineage\n"
        "i0\tok\tNA\t121200\t3\t120000\t0\tNA\t1\t1\n"
        "'=z\tok\tNA\t20\t2\t17\t2\tNA\t3\t3\n");
    ck_assert_str_eq(shell_ok("tail -n +2 qc | cut -f 9,10 | tr -d '\t' | xargs"),
                     "11 11 22 22 33 14 11\n");
    ck_assert_double_eq_tol(strtod(shell_ok("tail -n 1 qc | cut -f 8"), NULL), 20, 1);
    outbreak_free(&o);
}

START_TEST(a_lone_draft_is_one_sample_and_protein_is_refused)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    ck_assert_str_eq(shell_ok("kacs qc o/i0.fa | tail -n +2 | cut -f 1,2,5"), "i0\tok\t4\n");
    shell_fails("printf '>p\\nMKVLEQFPIL\\n' | tee p >q; kacs qc p q", 1, "protein");
    outbreak_free(&o);
}

START_TEST(the_records_of_a_lone_file_are_genomes_only_if_they_are_related)
{
    ck_assert_str_eq(shell_ok("kacs qc \"$EXAMPLES\"/outbreak/t1.fasta.gz | sed 1d | cut -f 1,2,5"),
                     "t1\tok\t3\n");
    shell_ok("xz -dc \"$EXAMPLES\"/viruses/mers.fasta.xz | sed 's/^>/>contig_/' >many;"
             "test $(kacs qc many | sed 1d | wc -l) = $(grep -c '>' many)");
    shell_fails("cat \"$EXAMPLES\"/mitochondria/* >four; kacs qc four", 1, "give --records");
    ck_assert_str_eq(shell_ok("kacs qc --records four | sed 1d | wc -l"), "4\n");
    ck_assert_str_eq(shell_ok("echo four | kacs qc --list - | sed 1d | cut -f 1,5"), "four\t4\n");
}

SUITE("qc")
{
    tcase_add_loop_test(tests, only_the_bad_sample_is_blamed_and_it_joins_no_two_clusters, 0,
                        COUNT(samples));
    tcase_add_loop_test(tests, bad_samples_do_not_outvote_the_sound_ones, 0, COUNT(bad_majorities));
    tcase_add_loop_test(tests, dna_that_is_joined_to_the_shared_part_is_no_contaminant, 0,
                        COUNT(joins));
    tcase_add_test(tests, a_genome_that_holds_itself_twice_hides_no_snp_of_others);
    tcase_add_loop_test(tests, a_partial_sample_is_not_drawn_towards_the_outgroup, 0, 2);
    tcase_add_test(tests, the_table_has_the_sizes_the_species_and_the_lineages);
    tcase_add_test(tests, a_lone_draft_is_one_sample_and_protein_is_refused);
    tcase_add_test(tests, the_records_of_a_lone_file_are_genomes_only_if_they_are_related);
}
