/* The suffix of an output is honoured, or refused. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

#define RECORDS " | grep -v '^#'"

/* Each pair prints the same. */
static const struct {
    const char *by_suffix;
    const char *plain;
} promises[] = {
    {"kacs snps -o x.vcf.gz g; tabix x.vcf.gz; bgzip -dc x.vcf.gz" RECORDS, "kacs snps g" RECORDS},
    {"kacs snps -o x.bcf g; bcftools index x.bcf; bcftools view x.bcf" RECORDS,
     "kacs snps g" RECORDS},
    {"kacs snps -o X.FASTA g; cat X.FASTA", "kacs snps -f fasta g"},
    {"kacs snps -o core.aln g; cat core.aln", "kacs snps -f fasta g"},
    {"kacs dist -o x.phy.gz g; bgzip -t x.phy.gz; zcat x.phy.gz", "kacs dist g"},
    {"kacs dist -o x.nex g; cat x.nex", "kacs dist -f nexus g"},
    {"kacs dist -o x.tsv g; cat x.tsv", "kacs dist -f square g"},
    {"kacs dist -f tsv -o x.csv.gz g; zcat x.csv.gz", "kacs dist -f tsv g | tr '\\t' ,"},
    {"kacs cluster --threshold 5 -o x.csv g; cat x.csv",
     "kacs cluster --threshold 5 g | tr '\\t' ,"},
    {"kacs plcp -o x.bedgraph g/0.fa; cat x.bedgraph", "kacs plcp -f bedgraph g/0.fa"},
    {"kacs tree -o x.tre g; cat x.tre", "kacs tree g"},
};

START_TEST(a_file_holds_what_its_name_promises)
{
    write_lineage(3, 2000);
    const outcome *o = shell("{ %s; } >named; %s >plain; test -s plain; cmp named plain",
                             promises[_i].by_suffix, promises[_i].plain);
    EXPECT(o->status == 0, "status %d: %s%s", o->status, o->out, o->err);
}

START_TEST(a_name_stays_one_cell_of_csv)
{
    write_three();
    write_file("list", "a.fa\tOslo, \"N\"\nb.fa\t=1+1\nc.fa\tx;y\n");
    ck_assert_str_eq(shell_ok("kacs dist -o m.csv --list list; head -n 1 m.csv"),
                     ",\"Oslo, \"\"N\"\"\",'=1+1,\"x;y\"\n");
    ck_assert_ptr_nonnull(strstr(shell_ok("kacs tree --quote-names --matrix m.csv"), "'x;y'"));
}

static const char *const broken_promises[] = {
    "tree --figure x.png",    "tree --figure x.pdf",     "tree -o x.svg",
    "tree --report x.svg",    "dist -o x.xlsx",          "dist -o x.phy.xz",
    "dist -o x.vcf",          "dist -f phylip -o x.csv", "snps -f fasta -o x.bcf",
    "snps -f vcf -o x.fasta", "snps -o x.fq.gz",
};

START_TEST(any_other_promise_is_refused_before_the_genomes_are_read)
{
    write_file("run", "kacs %s absent.fa missing.fa", broken_promises[_i]);
    shell_fails(". ./run", 2, "the file extension does not fit this output");
    ck_assert_str_eq(shell_ok("ls"), "run\n");
}

SUITE("suffix")
{
    tcase_add_loop_test(tests, a_file_holds_what_its_name_promises, 0, COUNT(promises));
    tcase_add_test(tests, a_name_stays_one_cell_of_csv);
    tcase_add_loop_test(tests, any_other_promise_is_refused_before_the_genomes_are_read, 0,
                        COUNT(broken_promises));
}
