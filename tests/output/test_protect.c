/* No output replaces a user's data. */
#include "support/sandbox.h"
#include "support/suite.h"

/* Each writes what a user may have, as `kept`. */
static const char *const users_files[] = {
    "cat g/0.fa",
    "gzip <g/0.fa",
    "xz <g/0.fa",
    "iconv -t UTF-16 g/0.fa",
    "printf '\\xef\\xbb\\xbf\\r\\n'; cat g/0.fa",
    "cat g/*.fa | sed 's/^>.*/&_sampled/' | cut -c -900",
    "printf '>p\\nMKVLEQ\\n>q\\nMKVLEF\\n'",
    "printf '@r\\nACGT\\n+\\nIIII\\n'",
    "printf '@r\\nACGT\\n+\\nIIII\\n' | samtools import -0 - -O bam",
    "printf 'LOCUS x 4 bp\\nORIGIN\\n 1 acgt\\n//\\n'",
    "printf '##gff-version 3\\nc\\t.\\tgene\\t1\\t9\\t.\\t+\\t.\\tID=g\\n'",
    "printf '##fileformat=VCFv4.2\\n##source=freebayes\\n#CHROM\\tPOS\\tID\\n'",
    "printf 'sample,file\\nA,a.fa\\nB,b.fa\\n'",
    "printf '2 20\\na ACGTACGTAC GGATTACAGG\\nb ACGTACGTAC GGATTACAGC\\n'",
    "printf 'genome\\tcluster\\trepresentative\\tward\\n0\\t1\\t0\\tNorth\\n'",
    "ls g/*",
    "zip -q - g/0.fa",
    "kacs dist -q --store s g >m; cat s/*.kacs",
};

static const char *const outputs[] = {
    "dist g -o",
    "dist g --pairs-out",
    "dist g --name-map",
    "snps g -f fasta -o",
    "snps g -o",
    "tree g --figure",
    "tree g --report",
    "tree g --matrix-out",
    "plcp g/1.fa -o",
    "lcs g/[12].fa -o",
    "cluster --threshold 5 g -o",
    "snps g -f fasta-full -o",
    "qc g -o",
};

START_TEST(no_output_replaces_what_a_user_has)
{
    write_lineage(3, 2000);
    write_file("make", "%s", users_files[_i]);
    shell_ok("bash -e make >kept; cp kept copy");
    for (int o = 0; o < COUNT(outputs); o++) {
        write_file("run", "kacs %s kept", outputs[o]);
        shell_fails(". ./run", 1, "kept: refusing to overwrite this file, which holds");
    }
    shell_ok("cmp kept copy");
}

static const char *const slips[] = {
    "kacs snps -f fasta -o g/*.fa",
    "kacs snps -o g/0.fa g/[12].fa",
    "kacs tree --report g/*.fa",
    "kacs snps -f fasta -o g/0.fa g",
    "ln -s g/0.fa link; kacs dist -o link g/[12].fa",
    "printf 'name\\tx\\n0\\t1\\n' >m; kacs tree --metadata m --figure m g",
};

START_TEST(a_slip_on_the_command_line_costs_no_genome)
{
    write_lineage(3, 2000);
    shell_ok("cp -r g copy");
    shell_fails(slips[_i], 1, "refusing to overwrite");
    shell_ok("diff -r g copy");
}

static const struct {
    const char *command;
    const char *path;
} reruns[] = {
    {"dist g -o", "m.phy"},
    {"dist g -f nexus -o", "m.nex"},
    {"dist g -f tsv -o", "p.csv"},
    {"dist g -o", "m.tsv.gz"},
    {"dist g --name-map", "names"},
    {"tree g -o", "t.nwk"},
    {"tree g --figure", "f.svg"},
    {"tree g --report", "r.html"},
    {"cluster --threshold 5 g -o", "c.csv"},
    {"cluster --ani 95 g -o", "c.tsv"},
    {"qc g -o", "q.csv"},
    {"dist --distance snps -f tsv g -o", "p.tsv"},
    {"snps g -f constant -o", "sites.txt"},
    {"snps g -o", "s.vcf.gz"},
    {"snps g -o", "s.bcf"},
    {"snps g -f fasta -o", "s.fa"},
    {"snps g -f fasta-full -o", "s.fasta.gz"},
    {"plcp g/1.fa -o", "p.bedgraph"},
    {"mappability --length 12 g/1.fa -o", "u.bed"},
    {"lcs --alignment g/[12].fa -o", "a.txt"},
    {"lcs g/[12].fa -o", "l.tsv"},
};

START_TEST(a_result_replaces_that_of_an_earlier_run)
{
    write_lineage(3, 2000);
    const outcome *o = shell("run() { kacs %s %s; }; run; touch -d 2001-01-01 %s; run;"
                             "find %s -mtime -1",
                             reruns[_i].command, reruns[_i].path, reruns[_i].path, reruns[_i].path);
    EXPECT(o->status == 0 && *o->out, "status %d: %s", o->status, o->err);
}

START_TEST(consensus_sequences_are_no_earlier_alignment)
{
    write_lineage(1, 2000);
    shell_ok(
        "for n in 1 2 3; do sed \"1s/.*/>p$n/; 2s/^...../NNNNN/; 2s/A/C/${n}00\" g/0.fa >p$n.fa;"
        "done; cat p?.fa >all.fa");
    shell_fails("kacs snps -f fasta -o *.fa", 1, "all.fa: refusing to overwrite");
    shell_fails("kacs snps -f fasta-full -o all.fa p[12].fa", 1, "all.fa: refusing to overwrite");
    shell_ok("cp all.fa copy; kacs snps -f fasta-full -o *.fa; cmp all.fa copy");
}

START_TEST(compaction_leaves_a_foreign_file_alone)
{
    write_lineage(3, 2000);
    shell_ok("kacs dist --store s g/[01].fa; kacs dist --store s g; cp g/0.fa s/mine.kacs;"
             "kacs store --compact s; cmp g/0.fa s/mine.kacs");
}

SUITE("protect")
{
    tcase_add_loop_test(tests, no_output_replaces_what_a_user_has, 0, COUNT(users_files));
    tcase_add_loop_test(tests, a_slip_on_the_command_line_costs_no_genome, 0, COUNT(slips));
    tcase_add_loop_test(tests, a_result_replaces_that_of_an_earlier_run, 0, COUNT(reruns));
    tcase_add_test(tests, consensus_sequences_are_no_earlier_alignment);
    tcase_add_test(tests, compaction_leaves_a_foreign_file_alone);
}
