/* From folders, downloads and sheets to samples. */
#include "support/sandbox.h"
#include "support/suite.h"

/* `samples ARGUMENTS` prints the name and the length of each genome.
 * `genbank` prints a file of four letters, and `fasta PATH LENGTH` writes one. */
#define FUNCTIONS                                                                                  \
    "samples() { kacs dist -f tsv \"$@\" | awk -F '\\t' 'NR == 2 { first = $1; printf \"%s=%d\", " \
    "$1, $6 } NR > 1 && $1 == first { printf \" %s=%d\", $2, $7 }'; };"                            \
    "genbank() { printf 'LOCUS x 4 bp\\nORIGIN\\n 1 acgt\\n//\\n'; };"                             \
    "fasta() { mkdir -p \"$(dirname \"$1\")\"; printf '>r\\n%.*s\\n' $2 ACGTTGCATG >\"$1\"; };"

#define DOWNLOAD                                                                                   \
    "D=n/ncbi_dataset/data; fasta $D/GCF_2.1/GCF_2.1_ASM2v1_genomic.fna 6;"                        \
    "fasta $D/GCA_1.1/GCA_1.1_x_genomic.fna 5; fasta $D/GCA_1.1/cds_from_genomic.fna 3;"           \
    "fasta $D/GCA_1.1/rna.fna 3; fasta $D/GCA_1.1/protein.faa 3; genbank "                         \
    ">$D/GCA_1.1/genomic.gbff;"                                                                    \
    "echo '##gff-version 3' >$D/GCA_1.1/genomic.gff; touch n/README.md $D/dataset_catalog.json;"
#define ZIP "(cd n; zip -qr ../d.zip .);"
#define THREE "fasta x.fa 5; fasta y.fa 6; fasta z.fa 7;"
#define SHEET(text) THREE "printf '" text "' >s; samples --samples s"

static const warning_case cases[] = {
    {"fasta d/x.fna 5; genbank >d/x.gbk; genbank | gzip >d/y.gbff.gz; echo x >d/y.gff; samples d",
     "x=5 y=4", 0, "the same samples are read from other files"},
    {"for s in p q; do for e in fna ffn fsa faa; do fasta d/$s.$e $((${#s} + 5)); done;"
     "genbank >d/$s.gbk; touch d/$s.{gff,tbl,sqn,log}; done; samples d",
     "p=6 q=6", 0, NULL},
    {"for s in p q; do fasta d/${s}_genomic.fna 5; touch d/${s}_genomic.g{bff,ff}.gz;"
     "for e in {cds,rna}_from_genomic.fna protein.faa; do fasta d/${s}_$e 3; done; done; samples d",
     "p_genomic=5 q_genomic=5", 0, NULL},
    {"fasta d/x.fa 5; fasta d/y.fa 6; echo '##gff-version 3' >d/genes.gff; samples d", "x=5 y=6", 1,
     "1 annotation file has no sequence"},

    {DOWNLOAD "samples n", "GCA_1.1=5 GCF_2.1=6", 0, NULL},
    {DOWNLOAD "samples n/ncbi_dataset/", "GCA_1.1=5 GCF_2.1=6", 0, NULL},
    {DOWNLOAD "cd $D; samples .", "GCA_1.1=5 GCF_2.1=6", 0, NULL},
    {DOWNLOAD "samples --recursive n", "GCA_1.1=5 GCF_2.1=6", 0, NULL},
    {DOWNLOAD ZIP "rm -r n; mkdir t; TMPDIR=t samples d.zip; ls t", "GCA_1.1=5 GCF_2.1=6", 0, NULL},
    {DOWNLOAD "zip -qr d.zip n; samples d.zip", "GCA_1.1=5 GCF_2.1=6", 0, NULL},
    {DOWNLOAD "rm $D/GCA_1.1/GCA*;" ZIP "samples d.zip", "GCA_1.1=4 GCF_2.1=6", 0, NULL},
    {DOWNLOAD "rm $D/GCF_2.1/*; fasta $D/GCF_2.1/chr1.fna 6; fasta $D/GCF_2.1/chr2.fna 3;" ZIP
              "samples d.zip",
     "GCA_1.1=5 GCF_2.1=9", 1, "(2 pieces)"},
    {DOWNLOAD "rm $D/GCF_2.1/*; fasta $D/GCF_2.1/chr1.fna 6; gzip -k $D/GCF_2.1/*; samples n",
     "GCA_1.1=5 GCF_2.1=6", 0, NULL},
    {DOWNLOAD "fasta $D/GCA_2.2/GCA_2.2_genomic.fna 7; samples n", "GCA_1.1=5 GCF_2.1=6", 0,
     "GCF_2.1 instead of GCA_2.2"},
    {"D=n/ncbi_dataset/data; fasta $D/cds.fna 3; fasta x.fa 5;"
     "printf '>V1.1 a\\nACGTAC\\n>V2.1 b\\nACGTACG\\n' >$D/genomic.fna;" ZIP "samples d.zip x.fa",
     "V1.1=6 V2.1=7 x=5", 0, NULL},

    {"fasta d/x.fa 5; fasta d/e/f/y.fa 6; ln -s .. d/e/up; samples --recursive d", "y=6 x=5", 0,
     NULL},
    {"fasta d/p/contigs.fa 5; fasta d/q/contigs.fa 6; samples --recursive --names folder d",
     "p=5 q=6", 0, NULL},
    {"printf '>p 1\\nACGT\\n>q 2\\nACGTA\\n' >r.fa; samples --names header r.fa", "p 1=4 q 2=5", 0,
     NULL},
    {"printf '>p\\nACGT\\n>q\\nACGTA\\n' | tee query >all; kacs dist -k 0 --query query --nearest "
     "2 "
     "all | cut -f 1,2 | sort | xargs",
     "query p query q x y\n", 1, NULL},
    {"fasta Z\xc3\xbcrich.fa 5; fasta \xe9.fa 6;"
     "printf 'Z\\xfcrich.fa\\r\\n\\xe9.fa\\tK\\xf6ln\\r\\n' | samples --list -",
     "Z\xc3\xbcrich=5 K\xc3\xb6ln=6", 0, NULL},
    {"printf '>%s virus segment %s\\nACGT\\n' A 4 B HA >v; samples v", "A=4 B=4", 0, NULL},
    {THREE "touch empty.fa; samples --skip-bad x.fa empty.fa missing.fa y.fa", "x=5 y=6", 2,
     "skipped empty.fa: the file is empty"},
    {THREE "printf '>p\\nMKVLEQFPILE\\n' >p.fa; samples --skip-bad p.fa x.fa y.fa", "x=5 y=6", 1,
     "'p' is protein, and most genomes are not"},
    {THREE "touch e.fa; samples --skip-bad --query e.fa --query x.fa y.fa z.fa", "x=5 y=6 z=7", 1,
     NULL},

    {SHEET("A\\tx.fa\\nB 2\\ty.fa\\tz.fa\\n"), "A=5 B 2=13", 1, "(2 pieces)"},
    {SHEET(
         "\\xef\\xbb\\xbfsample,file,place\\r\\nA,x.fa,Oslo\\r\\n,,\\r\\n\"B, 2\",y.fa,\\r\\n") " -"
                                                                                                "v",
     "A=5 B, 2=6", 0, "the samples begin at line 2"},
    {SHEET("Run "
           "7;;\\r\\n;;\\r\\nProbe;Datei;Notiz\\r\\nK\\xf6ln;x.fa;\"1,5\\nng\"\\r\\nB;y.fa;\\r\\n"),
     "K\xc3\xb6ln=5 B=6", 0, NULL},
    {SHEET("\"id\" \"a\" \"b\"\\n\"1\" \"x.fa\" NA\\n\"2\" \"y.fa\" \"z.fa\"\\n"), "1=5 2=13", 1,
     "(2 pieces)"},
    {SHEET(",sample,file\\n0,A,x.fa\\n1,B,y.fa\\n"), "A=5 B=6", 0, NULL},
    {SHEET("sample file\\n1 A x.fa\\n2 B y.fa\\n"), "A=5 B=6", 0, NULL},
    {SHEET("ward,file,sample\\nN,x.fa,A\\nS,y.fa,B\\n"), "A=5 B=6", 0, "named by column 3"},
    {SHEET(",ward,file\\nA,N,x.fa\\nB,N,y.fa\\n"), "A=5 B=6", 0, NULL},
    {SHEET("No,Sample ID,file\\n1,A,x.fa\\n2,B,y.fa\\n"), "A=5 B=6", 0, "named by column 2"},
    {SHEET("ward,isolate,assembly\\nN,A,x.fa\\nS,B,y.fa\\n"), "A=5 B=6", 0, NULL},
    {SHEET("sample,file\\nP1,x.fa\\n#12,y.fa\\n# as sent in May\\nP3,z.fa\\n"), "P1=5 #12=6 P3=7",
     0, NULL},
    {SHEET("\"id\",\"file\",\"md5\"\\n\"A\",\"x.fa\",\"a;b;c\"\\n\"B\",\"y.fa\",\"d;e;f\"\\n"),
     "A=5 B=6", 0, NULL},
    {SHEET("sample,file,note\\nA,x.fa,ok\\nB,y.fa,replaces old.fa\\n"), "A=5 B=6", 0, NULL},
    {SHEET("Run 7,May\\nLab no,File\\nA,x.fa\\nB,y.fa\\n"), "A=5 B=6", 0, NULL},
    {THREE "printf 'A\\tx.fa\\r\\nB\\ty.fa\\r\\n' | iconv -t UTF-16 | samples --samples - z.fa",
     "A=5 B=6 z=7", 0, NULL},
    {"fasta d/x.fa 5; fasta d/y.fa 6; printf 'A,x.fa\\nB,y.fa' >d/s; samples --samples d/s",
     "A=5 B=6", 0, NULL},
    {SHEET("name,file\\nA,x.fa\\nB,\\nC,gone.fa\\nD,y.fa\\n") " --skip-bad", "A=5 D=6", 2,
     "line 3: the sample 'B' has no file"},
};

START_TEST(the_right_samples_are_found)
{
    write_file("functions", "%s", FUNCTIONS);
    write_file("case", "%s", cases[_i].command);
    warning_case c = cases[_i];
    c.command = ". ./functions; . ./case";
    check_warning_case(&c);
}

static const struct {
    const char *command;
    int status;
    const char *words;
} refusals[] = {
    {"fasta d/p/x.fa 5; samples d", 1, "look in its subfolders with --recursive"},
    {"fasta p/c.fa 5; fasta q/c.fa 6; samples p q", 1, "--names folder"},
    {THREE "samples --names header x.fa y.fa", 2, "need --records"},
    {THREE "touch e.fa; samples -q --skip-bad x.fa e.fa", 1, "only one genome"},
    {"touch e.fa f.fa; samples --skip-bad e.fa f.fa", 1, "no genome is left"},
    {DOWNLOAD "rm $D/GCF_2.1/*; samples n", 1, "this NCBI download has no genome for GCF_2.1"},
    {DOWNLOAD "printf 'u\\t0\\tdata/GCF_3.1/g.fna\\n' >$D/../fetch.txt; samples n", 1,
     "no genome for GCF_3.1"},
    {DOWNLOAD "mv $D/GCF_2.1/{G*,chr1.fna};"
              "printf 'u\\t0\\tdata/GCF_2.1/chr2.fna\\n' >$D/../fetch.txt; samples n",
     1, "chr2.fna"},
    {"D=n/ncbi_dataset/data; mkdir -p $D;"
     "printf '>%s virus segment %s\\nACGT\\n' A.1 1 B.1 2 C.1 1 D.1 2 >$D/genomic.fna; samples n",
     1, "different segments of a virus"},
    {SHEET("A1,x.fa,./x.fa\\nB1,y.fa\\n"), 1, "lists the same file twice"},
    {SHEET("Oslo,pending\\nB,y.fa\\nC,z.fa\\n"), 1, "pending"},
    {SHEET("strain,barcode,file\\nST131,b1,x.fa\\nST131,b2,y.fa\\n"), 1, "cannot tell whether"},
    {"printf '>%s virus %s segment\\nACGT\\n' A.1 L B.1 M >v; samples v", 1, "such as L and M"},
    {"printf '>%s virus RNA%s\\nACGT\\n' A.1 1 B.1 2 >v; samples v", 1, "such as 1 and 2"},
    {"printf '>A/Ohio/1/2020|%s|1\\nACGT\\n' PB2 HA >v; samples v", 1, "such as PB2 and HA"},
    {SHEET("A,x.fsta\\nB,y.fa\\nC,z.fa\\n"), 1, "x.fsta"},
    {DOWNLOAD ZIP "head -c -30 d.zip >e.zip; samples e.zip", 1, "corrupt or cut short"},
    {DOWNLOAD "(cd n; zip -0qr ../d.zip .); sed -i s/ACGTTG/ACGTTC/ d.zip; samples d.zip", 1,
     "d.zip/GCF_2.1/GCF_2.1_ASM2v1_genomic.fna: "},
    {DOWNLOAD ZIP "cat d.zip | samples -", 1, "zip archive"},
    {SHEET("x.fa\\tA\\ny.fa\\tB\\n"), 1,
     "if they come before the names, give this file with --list"},
    {SHEET("A,x.fa\\n,y.fa\\n"), 1, "line 2: the sample has no name"},
    {SHEET("A,x.fa,x.fa\\nB,y.fa\\n"), 1, "the sample 'A' lists the same file twice"},
    {SHEET("A,x.fa,x.gff\\nB,y.fa\\n"), 1, "or in two formats"},
    {SHEET("A,x.fa,z.fa\\nB,y.fa,z.fa\\n"), 1, "z.fa is in the rows of 'A' and 'B'"},
    {SHEET("A,x.fa\\nA,y.fa\\n"), 1, "duplicate name 'A'"},
    {SHEET("A,x.fa\\n\"B,y.fa\\n"), 1, "line 2: a quote is never closed"},
    {SHEET("PK\\3\\4"), 1, "this looks like an Excel or LibreOffice workbook"},
    {SHEET("A,x.fa\\nB,y.fa\\n") " -o s", 1, "refusing to overwrite"},
};

START_TEST(it_stops_and_names_the_cause)
{
    write_file("functions", "%s", FUNCTIONS);
    write_file("case", "%s", refusals[_i].command);
    shell_fails(". ./functions; . ./case", refusals[_i].status, refusals[_i].words);
}

START_TEST(genomes_that_do_not_fit_are_read_again_from_the_zip)
{
    write_lineage(24, 400000);
    shell_ok("for n in {0..23}; do d=ncbi_dataset/data/GCF_$((10 + n)).1; mkdir -p $d;"
             "  mv g/$n.fa $d/x_genomic.fna; done; zip -1qr d.zip ncbi_dataset;"
             "run() { kacs dist --distance subs --query ncbi_dataset/data/GCF_10.1 \"$@\"; };"
             "run --max-memory 40M -t 1 d.zip | cmp - <(run ncbi_dataset)");
}

SUITE("gather")
{
    tcase_add_loop_test(tests, the_right_samples_are_found, 0, COUNT(cases));
    tcase_add_loop_test(tests, it_stops_and_names_the_cause, 0, COUNT(refusals));
    tcase_add_test(tests, genomes_that_do_not_fit_are_read_again_from_the_zip);
}
