/* Broken input: status 1, the file and the cause, and no matrix. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void write_good_file(void)
{
    rng r = {2};
    char *letters = random_letters(&r, DNA, 150000);
    write_file("good.fa", ">good\n%s\n", letters);
    free(letters);
}

#define SAM "printf '@HD\\tVN:1.6\\nr\\t4\\t*\\t0\\t0\\t*\\t*\\t0\\t0\\tACGT\\tIIII\\n'"
#define CORRUPT(program)                                                                           \
    program " <good.fa >z; printf 'damage' | dd of=z bs=1 seek=9000 conv=notrunc 2>/dev/null; "    \
            "cat z"

/* Each command prints a bad file. */
static const struct {
    const char *make;
    const char *words;
} broken[] = {
    {"true", "the file is empty"},
    {"gzip", "the file is empty"},
    {"printf '\\n; note\\n'", "the file is empty except for"},
    {"printf '>a\\n>b\\n'", "the file has only headers"},
    {"printf '>a\\nNNNNNN\\n'", "no usable DNA sequence"},
    {"printf '\\nACGT\\n'", "line 2: no header"},
    {"printf '>a\\nACGT\\nACGT>b\\nAC\\n'", "line 3, record 'a': '>' in the middle"},
    {"printf '>a\\r\\nAC\\r\\nA!GT\\r\\n'", "line 3, record 'a': '!' is not a sequence letter"},
    {"printf '>a\\nAC\\0\\0\\0\\0'", "line 2, record 'a': byte 0x00"},
    {"gzip <good.fa | head -c 20000", "the gzip data is cut short"},
    {"gzip <good.fa | head -c -3", "the gzip data is cut short"},
    {CORRUPT("gzip"), "the gzip data is corrupt"},
    {"gzip <good.fa; head -c 99 /dev/zero; gzip <good.fa", "the gzip data is corrupt"},
    {"bgzip <good.fa; head -c 99999 /dev/zero; echo more", "the BGZF data is corrupt"},
    {"bgzip <good.fa | head -c -28; head -c 99 /dev/zero", "the BGZF data is corrupt or cut short"},
    {"ls *.fa", "this looks like a list of files, not FASTA; give it with --list"},
    {"printf '# strains\\nK-12,dir/a.fna.gz\\n'", "this looks like a list of files, not FASTA"},
    {"gzip <good.fa | head -c 9", "the gzip data is cut short"},
    {"gzip <good.fa; gzip <good.fa | head -c 12", "the gzip data is cut short"},
    {"gzip <good.fa | head -c -8; printf 12345678", "the gzip data is corrupt"},
    {"bgzip <good.fa | head -c -28", "the BGZF data is cut short: it has no end block"},
    {"bgzip <good.fa | head -c 30000", "the BGZF data is corrupt or cut short"},
    {CORRUPT("bgzip"), "the BGZF data is corrupt"},
    {"xz <good.fa | head -c -5", "the xz data is cut short"},
    {CORRUPT("xz"), "the xz data is corrupt"},
    {"bzip2 <good.fa | head -c -5", "the bzip2 data is cut short"},
    {CORRUPT("bzip2"), ""},
    {"zstd <good.fa | head -c -5", "the zstd data is cut short"},
    {CORRUPT("zstd"), ""},
    {"iconv -t UTF-16 good.fa | head -c -1", "the UTF-16 data is cut short"},
    {"printf '@r\\nACGT\\n+\\nII'", "line 4, record 'r': the FASTQ record is cut short"},
    {"printf '@r\\nACGT\\n'", "line 3, record 'r': the FASTQ record is cut short"},
    {"printf '@r\\nACGT\\n@s\\nAC\\n+\\nII\\n'",
     "line 3, record 'r': the FASTQ record is cut short"},
    {"printf '@r\\nACGT\\n+\\nII\\n@s1\\nAC\\n+\\nII\\n'",
     "line 5, record 'r': the quality line is not"},
    {"echo '<!DOCTYPE html><html>404</html>'", "this looks like an HTML or XML page"},
    {"echo 'version https://git-lfs.github.com/spec/v1'", "this looks like a Git LFS pointer"},
    {SAM, "no read has 31 unambiguous bases"},
    {SAM " | tail -n 1", "no read has 31 unambiguous bases"},
    {"printf 'BAM\\1\\0\\0\\0\\0\\0\\0\\0\\0' | bgzip", "no read"},
    {"printf 'CRAM\\3\\0%020d' 0", "this looks like CRAM"},
    {"printf 'PK\\3\\4\\24\\0\\0\\0'", "the zip archive is corrupt or cut short"},
    {"zip -q - good.fa", "this looks like a zip archive, but not an NCBI Datasets download"},
    {"tar -c good.fa", "this looks like a tar archive"},
    {"tar -cz good.fa", "this looks like a tar archive"},
    {"gzip <good.fa | gzip", "this looks like a file that was compressed twice"},
    {"echo '{\"htsget\":{\"format\":\"FASTA\",\"urls\":[]}}'", "line 1: no header"},
    {"printf '>p\\nMKVLEQFPILE\\n'", "'bad' is protein, but 'good' in good.fa is DNA"},
    {"cat good.fa; echo '>p'; yes MKVLEQFPILE | head -n 30", "the record at line 1 is DNA, but"},
};

START_TEST(a_broken_file_is_refused_with_its_cause)
{
    write_good_file();
    write_file("make", "%s", broken[_i].make);
    shell_ok("bash make >bad.fa");
    char *words = joined(must_copy("bad.fa: "), must_copy(broken[_i].words));
    shell_fails("kacs dist -o out good.fa bad.fa", 1, words);
    ck_assert_int_ne(access("out", F_OK), 0);
    free(words);
}

static const struct {
    const char *command;
    const char *words;
} runs[] = {
    {"kacs dist good.fa missing.fa", "missing.fa: cannot open: No such file"},
    {"kacs dist good.fa good.fa/x", "good.fa/x: cannot open: Not a directory"},
    {"kacs dist good.fa /proc/self/mem", "/proc/self/mem: cannot "},
    {"mkdir d; kacs dist good.fa d", "d: the folder has no sequence files"},
    {"mkdir d; cp good.fa d; kacs dist good.fa d", "d/good.fa: duplicate name 'good'"},
    {"cat good.fa good.fa | kacs dist -q -", "duplicate name 'good'"},
    {"kacs dist good.fa", "good.fa: only one genome"},
    {"bgzip <good.fa >z; head -c -28 z | kacs dist good.fa -", "standard input: the BGZF data"},
#ifndef __SANITIZE_ADDRESS__
    {"zstd --long=31 <good.fa >z;" UNDER_MEMORY_LIMIT "kacs dist -t 1 good.fa z",
     "z: not enough memory to decompress its zstd data"},
#endif
    {"kacs dist -l good.fa", "good.fa: line 1: this looks like FASTA, not a list"},
    {"echo '# none' >l; kacs dist -l l", "l: the list names no genomes"},
    {"printf 'a\\tb\\tc' >l; kacs dist -l l", "l: line 1: more than two columns"},
    {"echo '\"\"' >l; kacs dist -l l", "l: line 1: the path is empty"},
    {"kacs dist good.fa $'new\\nline'", "new?line: cannot open"},
};

START_TEST(a_bad_run_is_refused_with_its_cause)
{
    write_good_file();
    shell_fails(runs[_i].command, 1, runs[_i].words);
}

START_TEST(all_bad_files_are_reported_together_in_order)
{
    write_good_file();
    const outcome *o = shell("touch a; echo AC >c; kacs dist a good.fa b c 2>&1 | cut -d : -f 2-3");
    ck_assert_int_eq(o->status, 1);
    ck_assert_str_eq(o->out, " error: a\n error: b\n error: c\n");
}

/* Each stream is endless. */
static const struct {
    const char *make;
    const char *words;
} endless[] = {
    {"echo '>a'; yes ''", "over 64 MiB of text"},
    {"echo '>a'; yes '; note'", "over 64 MiB of text"},
    {"yes '>a'", "over 64 MiB of text"},
    {"printf '>'; tr '\\0' a </dev/zero", "the header is longer than the limit"},
    {"cat /dev/zero", "line 1: no header"},
#ifndef __SANITIZE_ADDRESS__
    {"echo '>a'; yes ACGTACGTACGTACGTACGTACGTACGTACGTACGTACGT", "out of memory after"},
#endif
};

START_TEST(a_file_that_expands_without_end_is_refused)
{
    write_good_file();
    write_file("make", "%s", endless[_i].make);
    shell_fails(UNDER_MEMORY_LIMIT "kacs dist -t 1 good.fa <(bash make 2>&- | zstd -1 2>&-)", 1,
                endless[_i].words);
}

SUITE("refusals")
{
    tcase_add_loop_test(tests, a_broken_file_is_refused_with_its_cause, 0, COUNT(broken));
    tcase_add_loop_test(tests, a_bad_run_is_refused_with_its_cause, 0, COUNT(runs));
    tcase_add_test(tests, all_bad_files_are_reported_together_in_order);
    tcase_add_loop_test(tests, a_file_that_expands_without_end_is_refused, 0, COUNT(endless));
}
