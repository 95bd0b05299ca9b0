/* A pair that is not measured stays missing through every format, and no other pair becomes so. */
#include "support/coding.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static kacs_matrix *read_matrix(const char *path)
{
    kacs_matrix *matrix = NULL;
    kacs_error error;
    EXPECT(kacs_matrix_read(path, NULL, &matrix, &error) == KACS_OK, "%s", error.message);
    return matrix;
}

static void expect_same_pairs(const kacs_matrix *expected, const kacs_matrix *actual,
                              const char *path)
{
    ck_assert_uint_eq(kacs_matrix_count(actual), kacs_matrix_count(expected));
    for (size_t x = 0; x < kacs_matrix_count(expected); x++) {
        for (size_t y = 0; y < x; y++) {
            const double a = kacs_matrix_distance(expected, x, y);
            const double b = kacs_matrix_distance(actual, x, y);
            EXPECT(isnan(a) ? isnan(b) : fabs(a - b) < 1e-10, "%s: %g for %g in\n%s", path, b, a,
                   read_file(path, NULL));
        }
    }
}

static kacs_matrix *written_and_read(const kacs_matrix *matrix, kacs_format format)
{
    (void)remove("again");
    FILE *stream = fopen("again", "w");
    ck_assert_int_eq(kacs_matrix_write(matrix, format, NULL, stream, NULL), KACS_OK);
    ck_assert_int_eq(fclose(stream), 0);
    kacs_matrix *again = read_matrix("again");
    expect_same_pairs(matrix, again, "again");
    return again;
}

/* Through every format, and from each of those through PHYLIP. */
static void expect_to_survive(const kacs_matrix *matrix)
{
    for (kacs_format format = KACS_FORMAT_PHYLIP; format <= KACS_FORMAT_SQUARE; format++) {
        kacs_matrix *again = written_and_read(matrix, format);
        kacs_matrix_free(written_and_read(again, KACS_FORMAT_PHYLIP));
        kacs_matrix_free(again);
    }
}

/* A letter for each pair, row by row of the lower triangle: '?' if it is missing, else '+'. */
static void expect_missing(const kacs_matrix *matrix, const char *pairs)
{
    char actual[32] = "";
    size_t count = 0;
    for (size_t x = 0; x < kacs_matrix_count(matrix); x++)
        for (size_t y = 0; y < x; y++)
            actual[count++] = kacs_matrix_is_measured(matrix, x, y) ? '+' : '?';
    ck_assert_str_eq(actual, pairs);
}

static void put_genome(const char *path, char *letters)
{
    write_records(path, letters);
    free(letters);
}

/* In dna and protein, a is unrelated to the others. In parts, a and b are the two ends of c, from
 * which d differs by one SNP and e by none. So the first pair is always missing. */
static void write_genomes(void)
{
    rng r = {3};
    shell_ok("mkdir dna protein parts");
    char *dna = random_letters(&r, DNA, 4000);
    put_genome("dna/a.fa", random_letters(&r, DNA, 4000));
    put_genome("dna/b.fa", evolved(&r, dna, 0.001, false));
    put_genome("dna/c.fa", evolved(&r, dna, 0.002, false));
    put_genome("dna/d.fa", evolved(&r, dna, 0.08, false));
    write_file("parts/a.fa", ">a\n%.1800s\n", dna);
    write_file("parts/b.fa", ">b\n%s\n", dna + 2200);
    write_records("parts/c.fa", dna);
    write_records("parts/e.fa", dna);
    dna[900] = dna[900] == 'A' ? 'C' : 'A';
    put_genome("parts/d.fa", dna);
    char *proteins = random_proteins(&r, 6, 250);
    put_genome("protein/a.fa", random_proteins(&r, 6, 250));
    put_genome("protein/b.fa", evolved_proteins(&r, proteins, 0.1, false));
    put_genome("protein/c.fa", evolved_proteins(&r, proteins, 0.2, false));
    put_genome("protein/d.fa", proteins);
}

#define SUBS "--distance subs "
#define SNPS "--distance snps --core 0.5 --reference parts/c.fa "

/* What a run from genomes knows, and a file may not. */
typedef enum knowledge {
    NOTHING_MORE,
    UNIT,   /* a square and NEXUS lack it, and it sets the branch between unconnected groups */
    PARTIAL /* no file says that a genome is partial, so the files are compared with each other */
} knowledge;

static const struct {
    const char *arguments;
    const char *missing;
    const char *ceiling;
    double threshold;
    knowledge knows;
} runs[] = {
    {SUBS "dna", "??+?++", "1.0000000000", 0.01, NOTHING_MORE},
    {SUBS "dna/[ab].fa", "?", "1.0000000000", 0.01, NOTHING_MORE},
    {SUBS "protein", "??+?++", "4.0000000000", 0.15, UNIT},
    {SUBS "protein/[ab].fa", "?", "4.0000000000", 0.15, UNIT},
    {SUBS "--nested dna", "??+?++", "1.0000000000", 0, NOTHING_MORE},
    {SNPS "parts", "?+++++++++", "999999999", 0, PARTIAL},
    {SNPS "parts/[abce].fa", "?+++++", "999999999", 2, PARTIAL},
};

/* The first four tell the unit. */
static const char *const files[] = {"phylip", "phylip-strict", "phylip-lower", "tsv",
                                    "square", "nexus",         "m.csv"};

static void expect_same_tree(const kacs_matrix *matrix, const char *file, bool with_lengths)
{
    const kacs_options options = on_threads(1);
    kacs_tree *tree = NULL;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    ck_assert_int_eq(kacs_tree_compute(matrix, &options, &tree, NULL), KACS_OK);
    ck_assert_int_eq(kacs_tree_write(tree, &options, stream, NULL), KACS_OK);
    ck_assert_int_eq(fclose(stream), 0);
    char *expected = read_file("tree", NULL);
    const char *ignored = with_lengths ? "" : "0123456789.";
    for (const char *a = expected, *b = text; *a || *b; a++, b++) {
        a += strspn(a, ignored);
        b += strspn(b, ignored);
        EXPECT(*a == *b, "%s gives %s and not %s", file, text, expected);
    }
    free(expected);
    free(text);
    kacs_tree_free(tree);
}

START_TEST(a_missing_pair_of_genomes_is_missing_in_every_format)
{
    write_genomes();
    const char *arguments = runs[_i].arguments;
    const char *source = runs[_i].knows == PARTIAL ? "--matrix phylip" : arguments;
    const outcome *o = shell(
        "set -- -t 1 %s; kacs dist \"$@\" -f square -o m.csv;"
        "for f in phylip{,-strict,-lower} tsv square nexus; do kacs dist \"$@\" -f $f >$f; done;"
        "kacs tree -t 1 %s >tree; awk 'NR == 2 { printf $3 }' phylip",
        arguments, source);
    EXPECT(o->status == 0, "%s", o->err);
    ck_assert_str_eq(o->out, runs[_i].ceiling);
    for (int f = 0; f < COUNT(files); f++) {
        kacs_matrix *matrix = read_matrix(files[f]);
        expect_missing(matrix, runs[_i].missing);
        for (kacs_format format = KACS_FORMAT_PHYLIP; format <= KACS_FORMAT_SQUARE; format++)
            kacs_matrix_free(written_and_read(matrix, format));
        expect_same_tree(matrix, files[f], runs[_i].knows != UNIT || f < 4);
        kacs_matrix_free(matrix);
    }
    if (strstr(arguments, "--nested")) /* which `cluster` does not take */
        return;
    o = shell("run() { kacs cluster -t 1 --threshold %g \"$@\" | cut -f 1,2; }; all=$(run %s);"
              "for f in phylip* tsv square nexus m.csv; do test \"$(run --matrix $f)\" = \"$all\" "
              "|| echo $f; done",
              runs[_i].threshold, source);
    EXPECT(o->status == 0 && !*o->out, "other clusters from %s%s", o->out, o->err);
}

START_TEST(it_is_missing_in_every_replicate)
{
    write_genomes();
    const outcome *o =
        shell("kacs tree -t 1 --bootstrap 3 %s --matrix-out m >tree; grep -c '^a  *[0.]* %s' m",
              runs[_i].arguments, runs[_i].ceiling);
    EXPECT(o->status == 0 && strcmp(o->out, "4\n") == 0, "%s%s", o->out, o->err);
    kacs_matrix *matrix = read_matrix("m");
    if (runs[_i].knows != PARTIAL)
        expect_same_tree(matrix, "m", true);
    kacs_matrix *again = written_and_read(matrix, KACS_FORMAT_PHYLIP_LOWER);
    expect_missing(again, runs[_i].missing);
    ck_assert_int_eq(kacs_matrix_replicates(again), 3);
    for (int r = 0; r < 3; r++)
        ck_assert(isnan(kacs_matrix_replicate(again, r, 0, 1)));
    kacs_matrix_free(again);
    kacs_matrix_free(matrix);
}

#define OWN "x\ty\tdistance\tacs_xy\tlength_x\tlength_y\t"
#define NEXUS(matrix) "#NEXUS\nBEGIN DISTANCES; DIMENSIONS NTAX=3; MATRIX " matrix "; END;"

static const struct {
    const char *text;
    const char *missing;
} given[] = {
    /* Earlier versions wrote a number in every format, and a dot for an empty cell. */
    {OWN "ani\tmeasured\na\tb\t1.0000000000\t.\t9\t9\t.\t0\n", "?"},
    {OWN "aai\tmeasured\na\tb\t4.0000000000\t.\t9\t9\t.\t0\n", "?"},
    {OWN "measured\na\tb\t0\t.\t9\t9\t0\na\tc\t0\t.\t9\t9\t1\nb\tc\t1\t.\t9\t9\t1\n", "?++"},
    {"\ta\tb\na\t0.0000000000\t1.0000000000\nb\t1.0000000000\t0.0000000000\n", "?"},
    {NEXUS("a 0 b 1.0000000000 0 c 0.9123456789 0.0123456789 0"), "?++"},

    /* Other programs. */
    {"a\tb\tNA\n", "?"},
    {"a\tb\tNA\na\tc\t0.5\nb\tc\t0.25\n", "?++"},
    {"a\tb\t2\na\tc\tNA\nb\tc\t1\n", "+?+"},
    {"a b NA\na c NA\nb c NA\n", "???"},
    {"1,2,NA\n1,3,4\n2,3,1\n", "?++"},
    {"Var1,Var2,value\na,b,NA\na,c,4\nb,c,1\n", "?++"},
    {"\"\",\"Var1\",\"Var2\",\"value\"\n\"1\",\"a\",\"b\",NA\n\"2\",\"a\",\"c\",1\n\"3\",\"b\","
     "\"c\",0\n",
     "?++"},
    {"a\tb\tNA\nb\ta\t0.5\n", "+"},
    {"a b c\na 0 NA 1\nb NA 0 0.5\nc 1 0.5 0\n", "?++"},
    {",a,b\na,NA,NA\nb,NA,NA\n", "?"},
    {",1,2,3\n1,0,NA,NA\n2,NA,0,NA\n3,NA,NA,0\n", "???"},
    {"3\na\nb NA\nc 0.5 0.25\n", "?++"},
    {"3\na\nb 1\nc 0.0222766 0.0311234\n", "?++"},
    {NEXUS("a 0 b ? 0 c 0 0 0"), "?++"},

    /* Distances in the range of identities. */
    {"4\na\nb 0.75\nc NA NA\nd NA NA 0.8\n", "+????+"},
    {"3\na\nb NA\nc 0.71 0.72\n", "?++"},

    /* Measured values at and just under a ceiling. */
    {"3\na\nb NA\nc 0.9999999999 0.01\n", "?++"},
    {"3\na\nb NA\nc 0.99999999996 0.01\n", "?++"},
    {"3\na\nb NA\nc 3.99999999996 0.01\n", "?++"},
    {"3\na\nb NA\nc 4 0.5\n", "?++"},
    {"2\na\nb 0.99999999996\n", "+"},
    {"2\na\nb 1\n", "+"},
    {"2\na\nb 4\n", "+"},
    {"3\na\nb 0\nc 1 1\n", "+++"},
    {"3\na\nb 1\nc 4 4\n", "+++"},
    {"3\na\nb 0.5\nc 4 4\n", "+++"},
    {"3\na\nb 0.91234\nc 1 1\n", "+++"},
    {"3\na\nb 0.000000e+00\nc 1.000000e+00 1.000000e+00\n", "+++"},
    {"3\na\nb 1.0000000000\nc 4.0000000000 4.0000000000\n", "+++"},
    {"x,y,distance,measured\na,b,1,1\na,c,0.01234,1\nb,c,1,1\n", "+++"},
    {OWN "measured\na\tb\t2.0\t.\t9\t9\t1\na\tc\tNA\t.\t9\t9\t0\nb\tc\t1.0\t.\t9\t9\t1\n", "+?+"},
};

START_TEST(a_matrix_file_keeps_its_missing_pairs_and_gains_none)
{
    write_file("m", "%s", given[_i].text);
    kacs_matrix *matrix = read_matrix("m");
    expect_missing(matrix, given[_i].missing);
    expect_to_survive(matrix);
    kacs_matrix_free(matrix);
}

SUITE("missing-values")
{
    tcase_add_loop_test(tests, a_missing_pair_of_genomes_is_missing_in_every_format, 0,
                        COUNT(runs));
    tcase_add_loop_test(tests, it_is_missing_in_every_replicate, 0, COUNT(runs));
    tcase_add_loop_test(tests, a_matrix_file_keeps_its_missing_pairs_and_gains_none, 0,
                        COUNT(given));
}
