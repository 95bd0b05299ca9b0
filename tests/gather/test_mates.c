/* Which files of reads are one sample. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

/* Each sample is shown with its number of files. */
static const struct {
    const char *files;
    const char *options;
    const char *samples;
} cases[] = {
    {"x_R1.fq x_R2.fq y_R1.fastq", "", "x:2 y:1"},
    {"SRR1_1.fq SRR1_2.fq SRR2.1.fq SRR2.2.fq", "", "SRR1:2 SRR2:2"},
    {"x_S1_L00{1,2}_R{1,2}_001.fq y_S2_R{1,2}_001.fq", "", "x_S1:4 y_S2:2"},
    {"x_R1_val_1.fq x_R2_val_2.fq y.R{1,2}.trimmed.fq", "", "x:2 y.trimmed:2"},
    {"x_1_val_1.fq x_2_val_2.fq y_{1,2}{P,U}.fq z_{1,2}.trimmed.fq", "", "x:2 y:4 z.trimmed:2"},
    {"WT_R{1,2}_{1,2}.fq", "", "WT_R1:2 WT_R2:2"},
    {"Lm_R{1,2}_10{1,2}.fq Lm_L101_R{1,2}.fq", "", "Lm_L101:2 Lm_101:2 Lm_102:2"},
    {"strain_{1,2,3}.fq", "", "strain_1:1 strain_2:1 strain_3:1"},
    {"strain_1.fq other_2.fq", "", "other_2:1 strain_1:1"},
    {"strain_1_R{1,2}.fq strain_2_R{1,2}.fq", "", "strain_1:2 strain_2:2"},
    {"R1_R{1,2}.fq R2_R{1,2}.fq", "", "R1:2 R2:2"},
    {"{p,q}/reads_R{1,2}.fq", "--recursive --names folder", "p:2 q:2"},
};

static void write_files(const char *files)
{
    rng r = {3};
    char *genome = random_letters(&r, DNA, 1000);
    write_read_pairs("r", genome, 20, 0);
    free(genome);
    ck_assert_int_eq(
        shell("mkdir -p d/{p,q}; cd d; for f in %s; do cp ../r_R1.fq $f; done", files)->status, 0);
}

#define SAMPLES                                                                                    \
    " 2>&1 | sed -n \"s/.*note: '\\(.*\\)': [0-9]* reads in \\([0-9]*\\) .*/\\1:\\2/p\" | xargs "  \
    "| "                                                                                           \
    "tr -d '\\n'"

START_TEST(mates_and_lanes_are_joined_by_their_names)
{
    write_files(cases[_i].files);
    ck_assert_str_eq(shell("kacs dist --reads %s d" SAMPLES, cases[_i].options)->out,
                     cases[_i].samples);
}

START_TEST(a_sheet_joins_files_and_rows)
{
    write_files("{a,b,c,d,e}.fq");
    write_file("s", "sample,fastq_1,fastq_2\nx,d/a.fq,d/b.fq\ny,d/c.fq,\nx,d/d.fq,d/e.fq\n");
    ck_assert_str_eq(shell_ok("kacs dist --reads --samples s" SAMPLES), "x:4 y:1");
}

START_TEST(two_samples_with_one_name_are_never_mixed)
{
    write_files("{p,q}/x_R{1,2}.fq");
    shell_fails("kacs dist -q --reads d/p d/q", 1, "duplicate name 'x'");
}

SUITE("mates")
{
    tcase_add_loop_test(tests, mates_and_lanes_are_joined_by_their_names, 0, COUNT(cases));
    tcase_add_test(tests, a_sheet_joins_files_and_rows);
    tcase_add_test(tests, two_samples_with_one_name_are_never_mixed);
}
