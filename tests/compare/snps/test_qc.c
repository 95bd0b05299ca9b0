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
    {write_partial, "partial\tcovers only 33% of 'i"},
    {write_mixed_draft, "mixed\thas 100% of 'i"},
    {write_consensus, "mixed\tis ambiguous at 12 sites where its relatives differ"},
    {write_mixed_reads, "mixed\tthe reads have two alleles at about 1"},
    {write_contaminated, "contaminated\talso holds most of '"},
    {write_with_unknown_contaminant, "contaminated\thas 33% of its bases in DNA that 'i"},
    {write_thin_reads, "poor\tthin reads"},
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

SUITE("qc")
{
    tcase_add_loop_test(tests, only_the_bad_sample_is_blamed_and_it_joins_no_two_clusters, 0,
                        COUNT(samples));
    tcase_add_test(tests, the_table_has_the_sizes_the_species_and_the_lineages);
    tcase_add_test(tests, a_lone_draft_is_one_sample_and_protein_is_refused);
}
