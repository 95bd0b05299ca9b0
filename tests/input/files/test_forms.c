/* The forms of input that must give the same result as a clean FASTA file. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* clean.fa has two records with an N run, and is longer than the reader's blocks. */
static void write_clean_files(void)
{
    rng r = {1};
    char *letters = random_letters(&r, DNA, 70000);
    memset(letters + 500, 'N', 7);
    write_file("long.fa", ">one first\n%.69000s\n>two\n%s\n", letters, letters + 69000);
    write_file("other.fa", ">other\n%.300s\n%.200s\n", letters + 507, letters + 68900);
    free(letters);
    shell_ok("fold -w 60 long.fa >clean.fa");
}

static void expect_clean_result(const char *make, const char *operand)
{
    static const char run[] = "%s; kacs lambda -t 1 -k 1 other.fa %s";
    write_clean_files();
    char *expected = must_copy(shell(run, "true", "clean.fa")->out);
    ck_assert(strstr(expected, "\tone\t") && strstr(expected, "\ttwo\t"));
    const outcome *o = shell(run, make, operand);
    EXPECT(o->status == 0 && !*o->err && strcmp(o->out, expected) == 0, "%s: status %d: %s", make,
           o->status, o->err);
    free(expected);
}

#define FASTQ(quality, wrap)                                                                       \
    "awk '/^>/ { print \"@\" substr($0, 2); next } { print; print \"+\"; gsub(/./, \"" quality     \
    "\"); print }' long.fa | " wrap

/* Each prints a variant of clean.fa. */
static const char *const variants[] = {
    "sed 's/$/\\r/' clean.fa",
    "tr '\\n' '\\r' <clean.fa",
    "head -c -1 clean.fa",
    "printf '\\xef\\xbb\\xbf'; cat clean.fa",
    "printf '\\xff\\xfe'; sed 's/$/\\r/' clean.fa | iconv -t UTF-16LE",
    "printf '\\xfe\\xff'; iconv -t UTF-16BE clean.fa",
    "echo; sed 'G' clean.fa; printf ' \\t\\n'",
    "echo '; before'; sed '3s/$/\\n;inside, with > and ACGT/' clean.fa",
    "cat long.fa",
    "printf '>one %0300000d\\n' 0; tail -n +2 clean.fa",
    "sed '/^>/!s/./&\\n/g' clean.fa",
    "sed '/^>/!y/ACGTN/acgtn/' clean.fa",
    "sed '/^>/!y/T/U/' clean.fa",
    "sed '/^>/!y/N/R/' clean.fa",
    "awk '/^>/ { print; next } { gsub(/........../, \"& \"); print \" \" NR \"\\t\" $0 }' clean.fa",
    "sed '/^>/!{s/AC/A--C/g; s/GG/G.G/g}' clean.fa",
    (FASTQ("I", "cat")),
    (FASTQ("@", "cat")),
    (FASTQ(">", "fold -w 70")),
    (FASTQ("@", "fold -w 70 | sed 's/$/\\r/'")),
    "sed '/^>/!y/N/?/' clean.fa",
    "gzip <clean.fa; head -c 1 /dev/zero",
    "gzip <clean.fa; head -c 200000 /dev/zero",
    "bgzip <clean.fa; head -c 512 /dev/zero",
    "bzip2 <clean.fa; head -c 512 /dev/zero",
    "zstd -q <clean.fa; head -c 512 /dev/zero",
    "gzip <clean.fa",
    "bgzip <clean.fa",
    "head -c 999 clean.fa | gzip; tail -c +1000 clean.fa | gzip",
    "head -c 999 clean.fa | bgzip; tail -c +1000 clean.fa | bgzip",
    "xz <clean.fa",
    "head -c 999 clean.fa | xz; tail -c +1000 clean.fa | xz",
    "bzip2 <clean.fa",
    "head -c 999 clean.fa | bzip2; tail -c +1000 clean.fa | bzip2",
    "zstd <clean.fa",
    "head -c 999 clean.fa | zstd; tail -c +1000 clean.fa | zstd",
    "iconv -t UTF-16 clean.fa | gzip",
};

/* The name misleads, since content alone must decide. */
START_TEST(a_variant_reads_as_the_clean_file)
{
    write_file("make", "%s", variants[_i]);
    expect_clean_result("bash make >variant.fa.xz", "variant.fa.xz");
}

static const struct {
    const char *make;
    const char *operand;
} sources[] = {
    {"exec <clean.fa", "-"},
    {"exec < <(bgzip <clean.fa)", "-"},
    {"true", "<(xz <clean.fa)"},
    {"mkfifo pipe; { gzip <clean.fa >pipe & }", "pipe"},
    {"cp clean.fa 'a b.é.v1.2.fa'", "'a b.é.v1.2.fa'"},
    {"cp clean.fa data:1.fa", "data:1.fa"},
    {"mkdir -p http:/host; cp clean.fa http:/host/a.fa", "http://host/a.fa"},
    {"cp clean.fa ./-k.fa", "-- -k.fa"},
    {"mkdir folder; cp clean.fa folder", "folder"},
};

START_TEST(a_source_reads_as_the_clean_file)
{
    expect_clean_result(sources[_i].make, sources[_i].operand);
}

static const char *const same_genomes[] = {
    "printf '\\xef\\xbb\\xbf# note\\r\\na.fa\\r\\n\\r\\nb.fa\\r\\nc.fa' >l; kacs dist -l l",
    "cp c.fa z; printf 'b.fa\\nz\\tc\\n' >l; kacs dist a.fa --list l",
    "ls ?.fa | kacs dist -l -",
    "mkdir d; cp c.fa d/c.fna; gzip <a.fa >d/a.fa.gz; cp b.fa d/b.FASTA; touch d/x; kacs dist d",
    "cat ?.fa >all.fa; kacs dist all.fa",
    "cat a.fa b.fa >ab.fa; kacs dist --records ab.fa c.fa",
};

START_TEST(lists_folders_and_records_name_the_same_genomes)
{
    write_three();
    char *expected = must_copy(shell_ok("kacs dist a.fa b.fa c.fa"));
    ck_assert_str_eq(shell_ok(same_genomes[_i]), expected);
    free(expected);
}

START_TEST(one_file_implies_records_with_a_note)
{
    write_three();
    ck_assert_ptr_nonnull(strstr(shell("cat ?.fa | kacs dist -")->err, "note: only one file"));
}

START_TEST(a_name_loses_only_its_suffixes)
{
    write_three();
    ck_assert_str_eq(shell_ok("gzip <a.fa >H.sapiens.fa.gz; cp b.fa GCF_1.2; cp c.fa 'x.fa.fq';"
                              "kacs dist H.* GCF* x.* | awk 'NR > 1 { print $1 }'"),
                     "H.sapiens\nGCF_1.2\nx.fa\n");
}

START_TEST(an_empty_record_is_skipped_with_a_warning)
{
    write_three();
    char *expected = must_copy(shell_ok("kacs dist a.fa b.fa"));
    write_file("a.fa", ">none\n\n>a\nACGTACGGT\n>last\n");
    const outcome *o = shell("kacs dist a.fa b.fa");
    ck_assert_str_eq(o->out, expected);
    ck_assert_str_eq(o->err, "kacs: warning: 1 file has empty records, which were skipped: a.fa (2 "
                             "empty, the first at line 1). Check that the file is complete\n");
    free(expected);
}

START_TEST(many_ambiguous_letters_get_a_note_with_the_count)
{
    write_three();
    write_file("a.fa", ">a\nACGTACGGTNNNNNNNNNNNNACGTACGGTRACGTACGGT\n");
    const outcome *o = shell("kacs dist a.fa b.fa");
    ck_assert_int_eq(o->status, 0);
    ck_assert_ptr_nonnull(strstr(o->err, "ambiguous (N or the like): 'a' (13 of 40 positions)"));
}

static const struct {
    const char *letters;
    kacs_alphabet alphabet;
} alphabets[] = {
    {"ACGT", KACS_ALPHABET_DNA},
    {"NNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNACGTAGGT", KACS_ALPHABET_DNA},
    {"ACRGTYACKGTMACSGTWACBGTDACHGTVACRGTYACKGTMACSGTWACBGTDACHGTV", KACS_ALPHABET_DNA},
    {"acguacguuagc", KACS_ALPHABET_DNA},
    {"MKVLE", KACS_ALPHABET_PROTEIN},
    {"GIVEQCCTSICSLYQLENYCN*", KACS_ALPHABET_PROTEIN},
    {"MDHKRSVWY", KACS_ALPHABET_AUTO},
    {"GAGAGSGAGAGSGAGAGY", KACS_ALPHABET_AUTO},
};

START_TEST(the_alphabet_is_detected_or_asked_for)
{
    write_file("a.fa", ">a\n%s\n", alphabets[_i].letters);
    if (alphabets[_i].alphabet == KACS_ALPHABET_AUTO) {
        shell_fails("kacs dist a.fa", 1, "give --alphabet");
        shell_ok("kacs lambda --alphabet protein a.fa a.fa");
        return;
    }
    kacs_genomes *genomes = read_genomes(NULL, (const char *[]){"a.fa", NULL});
    ck_assert_int_eq(kacs_genomes_alphabet(genomes), alphabets[_i].alphabet);
    kacs_genomes_free(genomes);
}

/* A search that visited every segment for each query would not finish. */
START_TEST(a_million_contigs_are_read_and_compared)
{
    FILE *file = fopen("a.fa", "w");
    rng r = {5};
    char *letters = random_letters(&r, DNA, 3000000);
    for (int contig = 0; contig < 1000000; contig++)
        (void)fprintf(file, ">c\n%.3s\n", letters + 3 * contig);
    ck_assert_int_eq(fclose(file), 0);
    free(letters);
    ck_assert_str_eq(shell_ok("kacs dist -f tsv a.fa - <a.fa | tail -n 1"),
                     "a\tstdin\t0.0000000000\t2.0000000000\t2.0000000000\t3000000\t3000000\n");
}

START_TEST(a_list_may_have_its_fields_in_quotes)
{
    write_three();
    write_file("list", "\"a.fa\"\t\"the \"\"a\"\"\"\nb.fa\t5\"\n");
    ck_assert_str_eq(shell_ok("kacs dist -f tsv -l list | cut -f 1,2"), "x\ty\nthe \"a\"\t5\"\n");
}

SUITE("forms")
{
    tcase_add_loop_test(tests, a_variant_reads_as_the_clean_file, 0, COUNT(variants));
    tcase_add_loop_test(tests, a_source_reads_as_the_clean_file, 0, COUNT(sources));
    tcase_add_loop_test(tests, lists_folders_and_records_name_the_same_genomes, 0,
                        COUNT(same_genomes));
    tcase_add_test(tests, a_list_may_have_its_fields_in_quotes);
    tcase_add_test(tests, one_file_implies_records_with_a_note);
    tcase_add_test(tests, a_name_loses_only_its_suffixes);
    tcase_add_test(tests, an_empty_record_is_skipped_with_a_warning);
    tcase_add_test(tests, many_ambiguous_letters_get_a_note_with_the_count);
    tcase_add_loop_test(tests, the_alphabet_is_detected_or_asked_for, 0, COUNT(alphabets));
    tcase_add_test(tests, a_million_contigs_are_read_and_compared);
}
