/* GenBank, EMBL and GFF3. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* The same two records as g.fa, g.gb, g.embl and g.gff, and a part of them as other.fa. */
static void write_formats(void)
{
    rng r = {5};
    char *letters = random_letters(&r, DNA, 900);
    memset(letters + 100, 'N', 3);
    write_file("g.fa", ">X1.2 first one\n%.600s\n>X2.1\n%s\n", letters, letters + 600);
    write_file("other.fa", ">other\n%.400s\n", letters + 400);
    free(letters);
    shell_ok(
        "lines() { sed -n $1p g.fa | tr ACGTN acgtn | fold -w 60 | sed 's/.\\{10\\}/& /g'; };"
        "{ printf 'LOCUS  X1  600 bp  DNA\\nDEFINITION  first\\n   one.\\nVERSION  X1.2\\n';"
        "  printf 'FEATURES\\n     CDS 1..9\\n       /translation=\"MKV\\n       "
        "ORIGIN\"\\nORIGIN\\n';"
        "  lines 2 | nl; printf '//\\n\\nLOCUS  X2.1  300 bp\\nORIGIN  \\n'; lines 4 | nl; echo //;"
        "} >g.gb;"
        "{ printf 'ID   X1; SV 2; linear; 600 BP.\\nDE   first one\\nFT   CDS 1..9\\nSQ   600 "
        "BP;\\n';"
        "  lines 2 | sed 's/.*/     & 60/'; printf '//\\nID   X2; SV 1; 300 BP.\\nSQ\\n';"
        "  lines 4 | sed 's/^/     /'; echo //; } >g.embl;"
        "{ printf '##gff-version 3\\n##sequence-region X2.1 1 300\\n';"
        "  printf 'X1.2\\t.\\tgene\\t500\\t590\\t.\\t+\\t.\\tID=g\\n##FASTA\\n'; fold -w 60 g.fa;"
        "} >g.gff");
}

static const char *const forms[] = {
    "cat g.gb",
    "cat g.embl",
    "cat g.gff",
    "gzip <g.gb",
    "xz <g.embl",
    "zstd <g.gff",
    "sed 's/$/\\r/' g.gb",
    "sed 's/$/\\r/' g.gff",
    "head -c -1 g.embl",
    "iconv -t UTF-16 g.gb",
    "echo; cat g.gb; echo",
    "grep -v '^##FASTA' g.gff",
};

START_TEST(each_form_gives_the_bytes_of_its_fasta)
{
    write_formats();
    write_file("make", "%s", forms[_i]);
    shell_warns("bash make >x; run() { kacs lambda -k 1 other.fa $1;"
                "  kacs dist --records --names header --distance subs -f tsv other.fa $1 2>&1; };"
                "run g.fa >expected; grep -q 'X1.2 first one' expected; run x | cmp - expected",
                0, NULL);
}

static const struct {
    const char *text;
    const char *name;
} record_names[] = {
    {"LOCUS  pX  4 bp\nVERSION  urn.local...c-9d\nORIGIN\n 1 acgt\n//\n", "pX"},
    {"LOCUS  pX  4 bp\nVERSION  <unknown id>\nORIGIN\n 1 acgt\n//\n", "pX"},
    {"LOCUS  pX  4 bp\nVERSION  XXXXXXXX.1\nORIGIN\n 1 acgt\n//\n", "pX"},
    {"LOCUS  pX clone 2  4 bp  DNA\nORIGIN\n 1 acgt\n//\n", "pX clone 2"},
    {"##gff-version 3\nc%3B1\t.\tgene\t1\t4\t.\t+\t.\tID=g\n##FASTA\n>c%3B1\nACGT\n", "c%3B1"},
};

START_TEST(a_record_has_the_name_that_its_author_gave_it)
{
    write_file("x", "%s", record_names[_i].text);
    kacs_options options = on_threads(1);
    options.records = true;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"x", NULL});
    ck_assert_str_eq(kacs_genomes_name(genomes, 0), record_names[_i].name);
    kacs_genomes_free(genomes);
}

static const struct {
    const char *make;
    const char *words;
} broken[] = {
    {"head -n 3 g.gb", "line 3: the GenBank record 'X1' is cut short"},
    {"head -n -1 g.gb", "the GenBank record 'X2.1' is cut short"},
    {"head -n 12 g.gb; cat g.gb", "line 13: the GenBank record 'X1.2' is cut short"},
    {"sed 12d g.gb", "the GenBank record 'X1.2' states a length of 600, but its sequence has 540"},
    {"head -n 4 g.gb; echo 'CONTIG join(Y.1:1..600)'; echo //", "'X1.2' has no sequence"},
    {"head -c -1 g.gb; cat g.gb", "text after '//'"},
    {"cat g.gb g.fa", "expected the LOCUS line of a GenBank record"},
    {"head -c -9 g.embl", "the EMBL record 'X2.1' is cut short"},
    {"head -n 3 g.embl; echo //", "the EMBL record 'X1.2' has no sequence"},
    {"head -n 3 g.gff", "this GFF file has no sequence"},
    {"sed -n 3p g.gff", "this GFF file has no sequence"},
    {"head -n -1 g.gff", "reaches position 300 of 'X2.1', and its FASTA section has 240"},
    {"head -n 8 g.gff | sed 2d", "reaches position 500 of 'X1.2', and its FASTA section has 180"},
    {"head -n 2 g.gb; tr '\\0' a </dev/zero | head -c 17M", "longer than the limit"},
};

START_TEST(a_broken_one_is_refused_by_name)
{
    write_formats();
    write_file("make", "%s", broken[_i].make);
    shell_fails("bash make >bad || true; kacs dist other.fa bad", 1, broken[_i].words);
}

START_TEST(the_name_that_prokka_runs_into_the_length_is_parted_from_it)
{
    write_file("p.gbk", "LOCUS       NODE_1_cov_4.58 bp   DNA\nFEATURES\n     source   1..8\n"
                        "ORIGIN\n 1 acgtacgg\n//\n");
    ck_assert_str_eq(shell_ok("kacs plcp p.gbk | sed -n 2p | cut -f 1"), "NODE_1_cov_4.5\n");
}

START_TEST(the_annotated_example_has_its_stated_length)
{
    write_three();
    ck_assert_str_eq(
        shell_ok("kacs dist -k 0 -f tsv \"$EXAMPLES\"/chloroplast a.fa | tail -n 1 | cut -f 1,6"),
        "arabidopsis\t154478\n");
}

SUITE("annotation")
{
    tcase_add_loop_test(tests, a_record_has_the_name_that_its_author_gave_it, 0,
                        COUNT(record_names));
    tcase_add_loop_test(tests, each_form_gives_the_bytes_of_its_fasta, 0, COUNT(forms));
    tcase_add_loop_test(tests, a_broken_one_is_refused_by_name, 0, COUNT(broken));
    tcase_add_test(tests, the_name_that_prokka_runs_into_the_length_is_parted_from_it);
    tcase_add_test(tests, the_annotated_example_has_its_stated_length);
}
