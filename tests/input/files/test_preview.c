/* Reads are told from assemblies by their content. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

/* Its input is one sequence on each line. */
#define AS_FASTQ " | awk '{ print \"@c\" NR; print; print \"+\"; gsub(/./, \"I\"); print }'"
#define AS_FASTA " | awk '{ print \">c\" NR; print }'"
#define SHORT_READS "sed -n 2~4p r_R?.fq"
#define LONG_READS "for n in {1..30}; do cut -c $((97 * n))- letters | fold -w 4000; done"

static const struct {
    const char *make;
    bool is_reads;
} files[] = {
    {"cat r_R1.fq", true},
    {"gzip <r_R1.fq", true},
    {"samtools import -1 r_R1.fq -2 r_R2.fq -O bam", true},
    {"printf '@CO\\tsequenced in May\\n'; samtools import -0 r_R1.fq --no-PG | grep -v '^@'", true},
    {SHORT_READS AS_FASTA, true},
    {LONG_READS AS_FASTQ, true},
    {"cat letters" AS_FASTQ, false},
    {"fold -w 1200 letters" AS_FASTQ, false},
    {"fold -w 25 letters" AS_FASTA, false},
};

START_TEST(a_file_or_a_pipe_is_taken_for_what_it_holds)
{
    rng r = {8};
    char *genome = random_letters(&r, DNA, 30000);
    write_file("letters", "%s\n", genome);
    write_read_pairs("r", genome, 30, 0.002);
    free(genome);
    write_file("make", "%s", files[_i / 2].make);
    shell_ok(_i % 2 ? "mkfifo x; bash -e make >x 2>&- &" : "bash -e make >x");
    kacs_options options = on_threads(1);
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"x", NULL});
    ck_assert(kacs_genomes_is_from_reads(genomes, 0) == files[_i / 2].is_reads);
    ck_assert_double_eq_tol((double)kacs_genomes_length(genomes, 0), 30000, 1000);
    kacs_genomes_free(genomes);
}

SUITE("preview")
{
    tcase_add_loop_test(tests, a_file_or_a_pipe_is_taken_for_what_it_holds, 0, 2 * COUNT(files));
}
