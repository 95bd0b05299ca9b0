/* Which files of reads are one sample. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

/* The reads of runs p, q, u and v all begin as r0, r1 and so on, as a simulator names them.
 *   pair RUN FILE [FILE]    gives its mates these files, and its reads names of their own
 *   alike RUN FILE [FILE]   keeps the names
 *   illumina LANE BARCODE STEM   renames the reads of STEM_R1.fq and STEM_R2.fq as that maker does
 *   samples ARGUMENTS       shows each sample with its number of files */
#define FUNCTIONS                                                                                  \
    "put() { local m=1 f; for f in \"${@:3}\"; do mkdir -p \"d/$(dirname \"$f\")\";"               \
    "  sed \"1~4s/^@/@$2/\" $1_R$m.fq >\"d/$f\"; m=2; done; };"                                    \
    "pair() { put $1 $1 \"${@:2}\"; }; alike() { put $1 '' \"${@:2}\"; };"                         \
    "illumina() { for m in 1 2; do"                                                                \
    "  sed -Ei \"1~4s/.*r(.*)/@M1:7:FC:$1:1101:9:\\\\1 $m:N:0:$2/\" d/$3_R$m.fq; done; };"         \
    "samples() { kacs dist -v \"$@\" 2>&1 >m |"                                                    \
    "  sed -n \"s/^kacs: '\\(.*\\)': [0-9]* reads in \\([0-9]*\\) .*/\\1:\\2/p\" |"                \
    "  xargs printf '%s '; };"

static const struct {
    const char *make;
    const char *samples;
} cases[] = {
    {"pair p x_R{1,2}.fq; pair q y_R1.fastq", "x:2 y:1 "},
    {"pair p SRR1_{1,2}.fq; pair q SRR2.{1,2}.fq; pair u SRR1.fq", "SRR1:3 SRR2:2 "},
    {"pair p x_S1_L001_R{1,2}_001.fq; pair q x_S1_L002_R{1,2}_001.fq; pair u y_S2_R{1,2}_001.fq",
     "x_S1:4 y_S2:2 "},
    {"pair p x_R1_val_1.fq x_R2_val_2.fq; pair q y.R{1,2}.trimmed.fq", "x:2 y.trimmed:2 "},
    {"pair p x_{1,2}P.fq; pair q x_1U.fq; pair u x_2U.fq; pair v y_{1,2}.fq", "x:4 y:2 "},
    {"pair p x_R{1,2}_paired.fq; pair q x_R1_unpaired.fq; pair v y_R{1,2}.fq;"
     "touch d/x_R2_unpaired.fq",
     "x:3 y:2 "},
    {"pair p x_{forward,reverse}.fq; pair q y_read{1,2}.fq; pair u zR{1,2}.fq", "x:2 y:2 z:2 "},
    {"pair p x_1.clean.fq x_2.clean.fq; pair q y_a.fq y_b.fq", "x.clean:2 y:2 "},
    {"pair p patient_1_{F,R}.fq; pair q patient_2_{F,R}.fq", "patient_1:2 patient_2:2 "},
    {"alike p patient_1_{F,R}.fq; alike q patient_2_{F,R}.fq", "patient_1:2 patient_2:2 "},
    {"pair p patient_1.fq; pair q patient_2.fq", "patient_1:1 patient_2:1 "},
    {"alike p patient_1.fq; alike q patient_2.fq", "patient_1:1 patient_2:1 "},
    {"alike p strain_{1,2}.fq; alike q strain_3.fq", "strain:2 strain_3:1 "},
    {"pair p WT_R1_{1,2}.fq; pair q WT_R2_{1,2}.fq", "WT_R1:2 WT_R2:2 "},
    {"alike p WT_R1_{1,2}.fq; alike q WT_R2_{1,2}.fq", "WT_R1:2 WT_R2:2 "},
    {"pair p WT_R1.fq; pair q WT_R2.fq", "WT_R1:1 WT_R2:1 "},
    {"pair p x_R{1,2}.trimmed.fq; pair q x_R1.unpaired.fq; pair u y_R1_val_1.fq y_R2_val_2.fq;"
     "pair v y_R2_unpaired_2.fq",
     "x.trimmed:3 y:3 "},
    {"pair p x.notCombined_{1,2}.fq; pair q x.extendedFrags.fq; pair u y_merged_R{1,2}.fq;"
     "pair v z_merged.fq",
     "x.notCombined:3 y_merged:2 z_merged:1 "},
    {"pair p x_FLOW7_L2_{1,2}.fq; pair q x_FLOW7_L3_{1,2}.fq; pair u lane1_y_R{1,2}.fq;"
     "pair v lane2_y_R{1,2}.fq",
     "y:4 x_FLOW7:4 "},
    {"pair p F1_pass_barcode01_0.fq; pair q F1_pass_barcode01_1.fq; pair u F1_pass_barcode02_0.fq",
     "F1_pass_barcode01:2 F1_pass_barcode02:1 "},
    {"pair p x_L1_R{1,2}.fq; pair q x_L2_R{1,2}.fq; pair u y_L1_R{1,2}.fq; pair v y_L2_R{1,2}.fq;"
     "illumina 1 ACGT x_L1; illumina 2 ACGT x_L2; illumina 1 TTAG y_L1; illumina 2 GGCA y_L2",
     "x:4 y_L1:2 y_L2:2 "},
    {"pair p x_1P_R{1,2}.fq; pair q x_1U_R{1,2}.fq", "x_1P:2 x_1U:2 "},
    {"pair p R1_R{1,2}.fq; pair q R2_R{1,2}.fq", "R1:2 R2:2 "},
    {"mkdir d; samtools import -1 p_R1.fq -2 p_R2.fq -o d/patient_1.bam;"
     "samtools import -1 q_R1.fq -2 q_R2.fq -o d/patient_2.bam",
     "patient_1:1 patient_2:1 "},
    {"pair p x_S1_R{1,3}_001.fq; pair q y_S2_R{1,2}_001.fq; pair u Undetermined_S0_R{1,2}_001.fq;"
     "cd d; sed -E '2~2s/(.{8}).*/\\1/' x_S1_R1_001.fq | tee x_S1_R2_001.fq >x_S1_I1_001.fq; cd ..",
     "x_S1:2 y_S2:2 "},
};

static void write_runs(const char *make)
{
    rng r = {3};
    char *genome = random_letters(&r, DNA, 6000);
    for (const char *run = "pquv"; *run; run++)
        write_read_pairs((const char[]){*run, '\0'}, genome, 30, 0.002);
    free(genome);
    write_file("case", "%s\n%s", FUNCTIONS, make);
}

START_TEST(the_reads_show_the_mates_and_the_files_name_the_samples)
{
    write_runs(cases[_i].make);
    ck_assert_str_eq(shell(". ./case; samples d")->out, cases[_i].samples);
}

START_TEST(folders_can_name_the_samples)
{
    write_runs("alike p a/reads_R{1,2}.fq; alike q b/reads_R{1,2}.fq");
    ck_assert_str_eq(shell_ok(". ./case; samples --recursive --names folder d"), "a:2 b:2 ");
}

START_TEST(a_sheet_joins_files_and_rows)
{
    write_runs("pair p {a,b}.fq; pair q c.fq; pair u {d,e}.fq");
    write_file("s", _i ? "sample\treads\nx\td/a.fq,d/b.fq,d/d.fq,d/e.fq\ny\td/c.fq\n"
                       : "sample,fastq_1,fastq_2\nx,d/a.fq,d/b.fq\ny,d/c.fq,\nx,d/d.fq,d/e.fq\n");
    ck_assert_str_eq(shell_ok(". ./case; samples --samples s"), "x:4 y:1 ");
}

static const struct {
    const char *make;
    const char *words;
} refusals[] = {
    {"pair p a/x_R{1,2}.fq; pair q b/x_R{1,2}.fq", "duplicate name 'x'"},
    {"pair p x_R1.fq; pair q x_R2.fq; sed -i '1~4s|$|/1|' d/x_R1.fq; sed -i '1~4s|$|/2|' d/x_R2.fq",
     "either the line 'x,d/x_R1.fq,d/x_R2.fq' or the two lines 'x_R1,d/x_R1.fq' and "
     "'x_R2,d/x_R2.fq'"},
    {"pair p Mtb_L1_{1,2}.fq; pair q Mtb_L2_{1,2}.fq",
     "the lines 'Mtb_L1,d/Mtb_L1_1.fq,d/Mtb_L1_2.fq' and 'Mtb_L2,d/Mtb_L2_1.fq,d/Mtb_L2_2.fq'"},
    {"pair p x_{1,2}.fq; pair q y.fq; sed -i '1~4s/@/@other/' d/x_2.fq", "have different names"},
    {"pair p x_R1.fq y_R2.fq; pair q z_R{1,2}.fq", "the files are named for different samples"},
};

START_TEST(samples_in_doubt_are_never_mixed)
{
    write_runs(refusals[_i].make);
    shell_fails(". ./case; kacs dist -q --recursive d", 1, refusals[_i].words);
}

SUITE("mates")
{
    tcase_add_loop_test(tests, the_reads_show_the_mates_and_the_files_name_the_samples, 0,
                        COUNT(cases));
    tcase_add_test(tests, folders_can_name_the_samples);
    tcase_add_loop_test(tests, a_sheet_joins_files_and_rows, 0, 2);
    tcase_add_loop_test(tests, samples_in_doubt_are_never_mixed, 0, COUNT(refusals));
}
