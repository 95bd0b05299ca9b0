/* Read sets, from their files to distances. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    LENGTH = 30000,
    SNPS = 20
};

/* gx.fa and gy.fa, which are 20 SNPs apart, and the reads x and y of them. */
static void write_strains(double depth, double errors)
{
    rng r = {6};
    char *genome = random_letters(&r, DNA, LENGTH);
    write_file("gx.fa", ">x\n%s\n", genome);
    write_read_pairs("x", genome, depth, errors);
    for (size_t snp = 1; snp <= SNPS; snp++)
        substitute(genome + snp * LENGTH / (SNPS + 1));
    write_file("gy.fa", ">y\n%s\n", genome);
    write_read_pairs("y", genome, depth, errors);
    free(genome);
}

#define COUNTS " -f tsv | cut -f 8 | tail -n +2 | xargs"

START_TEST(reads_have_the_snps_of_their_genomes)
{
    write_strains(_i < 2 ? 30 : 100, 0.005);
    write_file("distance", _i % 2 ? "subs" : "snps");
    ck_assert_str_eq(
        shell_warns("kacs dist -v --distance $(<distance) gx.fa ?_R?.fq" COUNTS, 0, "'x': "),
        "0 20 20\n");
}

static const struct {
    double depth;
    double errors; /* half of them indels */
    bool is_methylated;
} long_reads[] = {{30, 0.01, false}, {40, 0.03, false}, {60, 0.01, true}};

/* Where the genome is methylated, the reads of one strand all have the same wrong base. */
static void write_long_reads(rng *r, const char *path, const char *genome, int run)
{
    enum {
        READ = 3000
    };
    char *strands[2] = {must_copy(genome), reverse_complement(genome)};
    plant_snps(strands[random_below(r, 2)], 2222, long_reads[run].is_methylated ? 8 : 0, 3333);
    FILE *file = fopen(path, "w");
    for (size_t n = 0; n < (size_t)long_reads[run].depth * (LENGTH + READ) / READ; n++) {
        const size_t end = 200 + random_below(r, LENGTH + READ - 400);
        const size_t start = end > READ ? end - READ : 0;
        char *piece = strndup(strands[n % 2] + start, end - start);
        char *read = mutated(r, piece, DNA, long_reads[run].errors / 2, long_reads[run].errors / 2);
        (void)fprintf(file, "@S1_%zu\n%s\n+\n", n, read);
        for (const char *base = read; *base; base++)
            (void)fputc('+' + (int)random_below(r, 30), file);
        (void)fputc('\n', file);
        free(read);
        free(piece);
    }
    ck_assert_int_eq(fclose(file), 0);
    free(strands[0]);
    free(strands[1]);
}

START_TEST(accurate_long_reads_have_the_snps_of_their_genomes)
{
    rng r = {7};
    char *genome = random_letters(&r, DNA, LENGTH);
    write_records("gx.fa", genome);
    write_long_reads(&r, "x.fq", genome, _i);
    plant_snps(genome, 1400, SNPS, 1400);
    write_long_reads(&r, "y.fq", genome, _i);
    ck_assert_str_eq(shell_warns("kacs dist -v --distance snps gx.fa ?.fq" COUNTS, 0, "'x': "),
                     "0 20 20\n");
    free(genome);
}

START_TEST(the_details_have_the_depth_and_the_size)
{
    write_strains(30, 0.005);
    const char *note = strstr(shell("kacs dist -v x_R?.fq gx.fa")->err, "in 2 files; depth ");
    ck_assert_ptr_nonnull(note);
    ck_assert_double_eq_tol(strtod(strstr(note, "depth") + strlen("depth"), NULL), 30, 1.5);
    ck_assert_double_eq_tol(strtod(strstr(note, "size") + strlen("size"), NULL), LENGTH, 1000);
}

#define UNMAPPED "samtools import -1 x_R1.fq -2 x_R2.fq"
/* Every second read is on the reverse strand, and each has a secondary copy of other letters. */
#define MAPPED                                                                                     \
    "{ printf '@SQ\\tSN:c\\tLN:99999\\n'; cat x_R?.fq | awk -v OFS='\\t' 'NR % 4 == 2 {"           \
    "  print \"r\", NR % 8 == 2 ? 16 : 0, \"c\", 1, 9, \"150M\", \"*\", 0, 0, $0, \"*\";"          \
    "  gsub(/A/, \"C\"); print \"r\", 256, \"c\", 1, 9, \"150M\", \"*\", 0, 0, $0, \"*\" }'; }"

/* Each leaves the reads of x in the folder d. */
static const char *const forms[] = {
    "cat x_R2.fq x_R1.fq | paste - - - - | sort -k 2 | tr '\\t' '\\n' | gzip -1 >d/x.fq.gz",
    "cp x_R1.fq d; paste - - - - <x_R2.fq | cut -f 2 | rev | tr ACGT tgca |"
    "  awk '{ print \"@r\"; print; print \"+\"; gsub(/./, \"#\"); print }' >d/x_R2.fq",
    UNMAPPED " -o d/x.bam",
    UNMAPPED " >d/x.sam",
    "{ " UNMAPPED "; samtools import -0 y_R1.fq | awk -v OFS='\\t' '!/^@/ { $2 = 516; print }'; }"
    " >d/x.sam",
    MAPPED " >d/x.sam",
    MAPPED " | sed '1s/.*/@SQ\\tLN:99999\\tSN:c/' >d/x.sam",
    MAPPED " | tail -n +2 | gzip -1 >d/x.sam.gz",
    MAPPED " | samtools view -b -o d/x.bam",
};

START_TEST(the_draft_depends_on_the_reads_alone)
{
    write_strains(15, 0.01);
    write_file("make", "%s", forms[_i]);
    shell_ok("mkdir d; bash -e make; kacs dist -t 1 --store a x_R?.fq gx.fa >m;"
             "kacs dist -t 2 --store b d gx.fa | cmp - m; cmp a/reads/* b/reads/*");
}

static const struct {
    double depth;
    double errors;
    const char *arguments;
    const char *words;
} troubles[] = {
    {5, 0.005, "x_R?.fq", "the read depth of 1 sample is too low: 'x'"},
    {100, 0.04, "x_R?.fq", "the reads of 1 sample have too many errors: 'x'"},
    {30, 0.005, "--samples <(echo x,x_R1.fq,y_R1.fq)", "like a mixture of strains: 'x'"},
    {30, 0.005, "--min-count 1 x_R?.fq", "sequencing errors were kept"},
    {30, 0.005, "--min-count 18 x_R?.fq", "too high for the read depth"},
};

START_TEST(reads_that_can_mislead_get_a_warning)
{
    write_strains(troubles[_i].depth, troubles[_i].errors);
    const outcome *o = shell("kacs dist -q --distance subs gx.fa %s", troubles[_i].arguments);
    EXPECT(o->status == 0 && strstr(o->err, troubles[_i].words), "status %d: %s", o->status,
           o->err);
}

static const struct {
    const char *command;
    const char *words;
} refusals[] = {
    {"head -n 40 x_R1.fq >z.fq; run z.fq", "the read depth is too low, or"},
    {"cut -c -30 x_R1.fq >z.fq; run z.fq", "the reads are too short"},
    {"run --min-count 500 x_R?.fq", "too low for this --min-count"},
    {"head -c -9 x_R2.fq >z_R2.fq; mv x_R1.fq z_R1.fq; run z_R?.fq", "z_R2.fq: line "},
    {UNMAPPED " -o z.bam; kacs dist --no-reads gx.fa z.bam",
     "used only as the raw reads of a sample"},
    {UNMAPPED " -O bam | head -c -28 >z.bam; run z.bam", "the BAM data is corrupt or cut short"},
    {UNMAPPED " >z; head -c -99 z >z.sam; run z.sam", "the SAM record is malformed or cut short"},
    {UNMAPPED " | awk -v OFS='\\t' '!/^@/ { gsub(/[AC]/, \"=\", $10) } 1' >z.sam; run z.sam",
     "'='"},
    {UNMAPPED " -o z.cram; run z.cram", "this looks like CRAM"},
    {"run --max-memory 4M x_R?.fq", "--max-memory"},
    {"awk 'BEGIN { for (n = 0; n < 9000; n++) printf \"@r\\n%0150d\\n+\\n%0150d\\n\", 0, 0 }' |"
     "tr 0 A >z.fq; TMPDIR=gone run z.fq",
     "gone"},
};

START_TEST(it_stops_and_names_the_cause)
{
    write_strains(20, 0.005);
    write_file("case", "%s", refusals[_i].command);
    shell_fails("run() { kacs dist gx.fa \"$@\"; }; . ./case", 1, refusals[_i].words);
}

/* `run` prints how many drafts came from the store, and checks the matrix. */
#define STORED_RUN                                                                                 \
    "run() { kacs dist -v --store s \"$@\" 2>err | cmp - <(kacs dist -q \"$@\");"                  \
    "  grep -c 'assembly was already in the store' err || true; };"

START_TEST(a_store_spares_counting_until_the_reads_change)
{
    write_strains(15, 0.005);
    ck_assert_str_eq(shell_ok(STORED_RUN "{ run ?_R?.fq; kacs store --compact s >out; mkdir d;"
                                         "mv ?_R?.fq d; run d; sed -i 1,4d d/x_R2.fq; run d;"
                                         "run --min-count 3 d; sed -i s/ACGT/ACGA/ s/reads/*;"
                                         "run d; run d; } | xargs"),
                     "0 2 1 0 0 2\n");
}

/* It fails when a change alters a draft; such a change needs a new revision. */
START_TEST(the_draft_of_the_fixture_opens)
{
    write_three();
    ck_assert_str_eq(shell_ok(STORED_RUN
                              "cp -r \"$SOURCES\"/tests/store/store-v2 s;"
                              "cp \"$SOURCES\"/tests/assemble/stored.fq.gz .; run *.gz a.fa;"
                              "kacs dist --store t *.gz a.fa >m; cmp s/reads/* t/reads/*"),
                     "1\n");
}

static bool cancel_in_turn(void *count, double share)
{
    (void)share;
    return --*(long *)count != 0;
}

START_TEST(counting_can_be_cancelled)
{
    write_strains(10, 0.005);
    long count = 0;
    kacs_options options = on_threads(1);
    options.reads = true;
    options.on_progress = cancel_in_turn;
    options.context = &count;
    kacs_input *input = NULL;
    ck_assert_int_eq(kacs_input_create(&input, NULL), KACS_OK);
    ck_assert_int_eq(kacs_input_add_path(input, "x_R1.fq", NULL, NULL), KACS_OK);
    long report = 1;
    for (kacs_genomes *genomes = NULL; count <= 0; report += 1 + report / 2) {
        count = report;
        const kacs_status status = kacs_genomes_read(input, &options, &genomes, NULL);
        EXPECT(status == (count > 0 ? KACS_OK : KACS_ERROR_CANCELLED), "report %ld", report);
        kacs_genomes_free(genomes);
    }
    ck_assert_int_gt(report, 10);
    kacs_input_free(input);
}

SUITE("reads")
{
    tcase_add_loop_test(tests, reads_have_the_snps_of_their_genomes, 0, 4);
    tcase_add_loop_test(tests, accurate_long_reads_have_the_snps_of_their_genomes, 0,
                        COUNT(long_reads));
    tcase_add_test(tests, the_details_have_the_depth_and_the_size);
    tcase_add_loop_test(tests, the_draft_depends_on_the_reads_alone, 0, COUNT(forms));
    tcase_add_loop_test(tests, reads_that_can_mislead_get_a_warning, 0, COUNT(troubles));
    tcase_add_loop_test(tests, it_stops_and_names_the_cause, 0, COUNT(refusals));
    tcase_add_test(tests, a_store_spares_counting_until_the_reads_change);
    tcase_add_test(tests, the_draft_of_the_fixture_opens);
    tcase_add_test(tests, counting_can_be_cancelled);
}
