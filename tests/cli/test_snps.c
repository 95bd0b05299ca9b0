/* SNPs from the command line: formats, the real readers of them, and the other options. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* Drafts, and an outgroup that lacks a part. */
static void write_collection(void)
{
    outbreak o = outbreak_create();
    outbreak_write(&o, true);
    char *far = evolved(&o.r, o.ancestor + 3000, 0.003, true);
    write_records("o/out.fa", far);
    free(far);
    outbreak_free(&o);
}

/* From lines of letters to the rows of their matrix, leaving out N and dots. */
#define COUNT_ROWS                                                                                 \
    "awk '{ row[NR] = $0 } END { for (p = 1; p <= length(row[1]); p++) {"                          \
    "  for (x = 1; x <= NR; x++) { a[x] = substr(row[x], p, 1);"                                   \
    "    if (a[x] !~ /[N.]/) for (y = 1; y < x; y++)"                                              \
    "      if (a[x] != a[y] && a[y] !~ /[N.]/) { d[x, y]++; d[y, x]++ } } }"                       \
    "  for (x = 1; x <= NR; x++) { for (y = 1; y <= NR; y++) printf \" %d\", d[x, y]; print \"\" " \
    "} }'"

static const char *const rows_of_letters[] = {
    "kacs snps $flags o | tee o.vcf | bcftools view -Ob -o o.bcf; for s in $(bcftools query -l "
    "o.bcf);"
    "  do bcftools query -s $s -f '[%TGT]' o.bcf; echo; done",
    "kacs snps $flags -f fasta o | grep -v '>'",
    "kacs snps $flags -f fasta-full o | grep -v '>'",
};

START_TEST(counting_the_sites_gives_the_matrix)
{
    write_collection();
    const outcome *o =
        shell("flags='-q --core %s'; { %s; } | %s >counted;"
              "kacs dist --distance snps $flags o | tail -n +2 | cut -c 11- | cmp - counted;"
              "head -n 1 counted",
              _i % 2 ? "0.5 --no-filter" : "1", rows_of_letters[_i / 2], COUNT_ROWS);
    EXPECT(o->status == 0 && !*o->err && strncmp(o->out, " 0 4 8 8 12 12 12 12 3", 22) == 0, "%s%s",
           o->out, o->err);
}

START_TEST(bcftools_finds_the_references_letters_and_fasttree_the_clades)
{
    write_collection();
    const outcome *o =
        shell("kacs snps -q --reference o/i3.fa o | bcftools norm --check-ref e -f o/i3.fa -o "
              "checked.vcf;"
              "kacs snps -q -f fasta o | fasttree -nt -quiet -nosupport | sed -E 's/:[0-9.]+//g'");
    EXPECT(o->status == 0, "%s", o->err);
    int cherries = 0;
    for (int i = 0; i < ISOLATES; i++)
        cherries += strstr(o->out, (char[]){'i', (char)('0' + i), ',', 'i', (char)('0' + (i ^ 1)),
                                            '\0'}) != NULL;
    ck_assert_int_eq(cherries, ISOLATES / 2);
}

/* Two records with awkward names, and N before a SNP. The genomes are 'x y' and =z. */
static void write_small(void)
{
    rng r = {3};
    char *first = random_letters(&r, DNA, 300);
    char *second = random_letters(&r, DNA, 200);
    first[100] = second[50] = second[150] = 'A';
    write_file("ref.fa", ">#a,1 note\nNNNNN%s\n>b\n%s\n", first, second);
    first[100] = 'T';
    second[50] = second[150] = 'G';
    write_file("x y.fa", ">1\n%s\n>2\n%s\n", first, second);
    first[100] = 'A';
    second[50] = 'C';
    write_file("=z.fa", ">1\n%s\n>2\n%s\n", second, first);
    free(first);
    free(second);
}

#define SMALL "--reference ref.fa 'x y.fa' =z.fa"

START_TEST(the_formats_have_the_references_positions)
{
    write_small();
    ck_assert_str_eq(shell_ok("kacs snps " SMALL " | grep -v '^##[fFs]'"),
                     "##reference=ref\n##contig=<ID=_a_1,length=305>\n##contig=<ID=b,length=200>\n"
                     "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tx_y\t=z\n"
                     "_a_1\t106\t.\tA\tT\t.\tPASS\t.\tGT\t1\t0\n"
                     "b\t51\t.\tA\tC,G\t.\tPASS\t.\tGT\t2\t1\n");
    ck_assert_str_eq(shell_ok("kacs snps -f fasta " SMALL), ">x_y\nTG\n>=z\nAC\n");
    ck_assert_str_eq(
        shell_ok("kacs snps -f fasta-full " SMALL " | grep -v '>' | cut -c 5,106,356,456,506"),
        "NTGG\nNACG\n");
    ck_assert_str_eq(shell_ok("kacs dist --distance snps -f tsv " SMALL " | tail -n 1"),
                     "x y\t'=z\t2\tNA\tNA\t500\t500\t2\t500\t1.000000\t1.000000\t1\t0\n");
    ck_assert_str_eq(shell_ok("kacs dist --distance snps -f nexus " SMALL " | grep \"' [02]\""),
                     "    'x_y' 0 2\n    '=z' 2 0\n");
}

static const struct {
    const char *bed;
    const char *positions;
} masks[] = {
    {"", "106 51\n"},
    {"b\t50\t51\n", "106\n"},
    {"Chrom\tChromStart\tChromEnd\nb 50\t\t51\n", "106\n"},
    {"b\t0\t50\nb\t51\t200\tname\t0\t+\n", "106 51\n"},
    {"\xef\xbb\xbftrack name=x\r\n# note\r\n\r\nb  40 60\r\n", "106\n"},
    {"\"#a,1\"\t0\t105\n", "106 51\n"},
    {"\"#a,1\"\t2\t106", "51\n"},
};

START_TEST(a_mask_takes_its_regions_and_no_more)
{
    write_small();
    write_file("m.bed", "%s", masks[_i].bed);
    ck_assert_str_eq(
        shell_ok("kacs snps --mask m.bed " SMALL " | grep -v '^#' | cut -f 2 | paste -sd ' '"),
        masks[_i].positions);
}

static const struct {
    const char *command;
    int status;
    const char *words;
} mistakes[] = {
    {"echo 'c 1 2' >m; kacs snps --mask m " SMALL, 1,
     "m: line 1: the reference 'ref' has no contig 'c'"},
    {"echo 'b 1 201' >m; kacs snps --mask m " SMALL, 1, "ends past the 200 bases of 'b'"},
    {"printf 'b 1 2\\nb 9 3' >m; kacs snps --mask m " SMALL, 1, "m: line 2: expected BED"},
    {"echo 'b 50 50' >m; kacs snps --mask m " SMALL, 1, "m: line 1: the region is empty"},
    {"kacs snps --mask ref.fa " SMALL, 1, "line 1: expected BED"},
    {"echo '1 1 2' >m; cat =z.fa =z.fa >r; kacs snps --mask m --reference r ref.fa =z.fa", 1,
     "several contigs called '1'"},
    {"kacs snps --mask absent " SMALL, 1, "absent: cannot open"},
    {"touch m; kacs snps --mask m -o m " SMALL, 1, "refusing to overwrite the input m"},
    {"kacs snps --mask - ref.fa - <=z.fa", 2, "can be read only once"},
    {"echo ref.fa | kacs snps --reference - --list - =z.fa", 2, "can be read only once"},
    {"kacs snps -o ref.fa " SMALL, 1, "refusing to overwrite the input ref.fa"},
    {"kacs snps --reference . ref.fa =z.fa", 1, "--reference takes one"},
    {"printf '>p\\nMKVLEQFPIL\\n>q\\nMKVLEQFPIE' >p; kacs snps p", 1, "the input is protein"},
    {"printf '>p\\nMKVLEQFPIL' >p; kacs snps --reference p ref.fa =z.fa", 1,
     "the reference is protein"},
    {"kacs snps --max-memory 1M " SMALL, 1, "need at least 3"},
    {"kacs dist " SMALL, 2, "need --distance snps"},
    {"kacs tree --no-filter --distance subs ref.fa =z.fa", 2, "need --distance snps"},
    {"kacs snps --core 95 " SMALL, 2, "--core takes a number from 0 to 1"},
    {"kacs snps --distance subs " SMALL, 2, "--distance takes snps, not 'subs'"},
};

START_TEST(mistakes_are_named)
{
    write_small();
    shell_fails(mistakes[_i].command, mistakes[_i].status, mistakes[_i].words);
}

START_TEST(nothing_depends_on_order_threads_kernel_or_memory)
{
    write_collection();
    shell_ok("pairs() { kacs dist --distance snps -f tsv \"$@\" 2>said | tail -n +2 |"
             "  awk '{ print ($1 < $2 ? $1 $2 : $2 $1), $3, $9 }' | sort; cat said; };"
             "pairs -t 1 o >plain; test $(wc -l <plain) = 37;"
             "KACS_KERNEL=portable pairs -t 3 $(ls -r o/*) | cmp - plain;"
             "pairs --query o/i2.fa o/i[013-7].fa o/out.fa | comm --nocheck-order -23 - plain "
             ">extra; test ! -s extra");
}

START_TEST(the_bootstrap_resamples_sites)
{
    write_collection();
    const char *tree =
        shell_ok("run() { kacs $1 -q --distance snps --bootstrap 50 ${@:2} o/i?.fa; };"
                 "run dist -t 1 >m; run dist -t 3 | cmp - m;"
                 "run dist --seed 2 >other; if cmp -s other m; then exit 1; fi;"
                 "run tree | tee t; kacs tree --refine --matrix m | cmp - t");
    int supported = 0;
    for (const char *node = tree; (node = strchr(node, ')')) != NULL; node++)
        supported += strtol(node + 1, NULL, 10) >= 70;
    ck_assert_int_eq(supported, ISOLATES - 3);
    /* i0 and i1 differ at 4 sites, so a replicate draws 4 of them on average. */
    const long sum =
        strtol(shell_ok("awk '/^i0/ && seen++ { sum += $3 } END { print sum }' m"), NULL, 10);
    ck_assert(sum > 150 && sum < 250);
    ck_assert_int_gt(strtol(shell_ok("awk '/^i0/ { print $3 }' m | sort -u | wc -l"), NULL, 10), 3);
}

START_TEST(stores_and_shards_are_said_to_be_of_no_use)
{
    write_collection();
    const outcome *o = shell("kacs dist --distance snps --store s --shard 1/2 o");
    ck_assert(o->status == 0 && !*o->out && strstr(o->err, "a shard has nothing to do"));
    o = shell("kacs dist -q --distance snps o >plain; kacs dist --distance snps --store s o | cmp "
              "- plain; test ! -e s");
    ck_assert(o->status == 0 &&
              strstr(o->err, "the store keeps only the assemblies made from reads"));
    ck_assert_ptr_nonnull(
        strstr(shell_ok("kacs dist --distance snps --dry-run o"), "pairs_to_do\t36\n"));
}

START_TEST(genomes_that_were_let_go_of_are_read_again)
{
    write_collection();
    kacs_options options = on_threads(2);
    options.on_demand = true;
    options.max_memory = 1;
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"o", NULL});
    options.max_memory = 0;
    options.distance = KACS_DISTANCE_SNPS;
    kacs_matrix *matrix = matrix_of(genomes, &options);
    ck_assert_double_eq(kacs_matrix_distance(matrix, 0, 7), outbreak_truth(0, 7));
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

SUITE("snps")
{
    tcase_add_loop_test(tests, counting_the_sites_gives_the_matrix, 0,
                        2 * COUNT(rows_of_letters) - 1);
    tcase_add_test(tests, bcftools_finds_the_references_letters_and_fasttree_the_clades);
    tcase_add_test(tests, the_formats_have_the_references_positions);
    tcase_add_loop_test(tests, a_mask_takes_its_regions_and_no_more, 0, COUNT(masks));
    tcase_add_loop_test(tests, mistakes_are_named, 0, COUNT(mistakes));
    tcase_add_test(tests, nothing_depends_on_order_threads_kernel_or_memory);
    tcase_add_test(tests, the_bootstrap_resamples_sites);
    tcase_add_test(tests, stores_and_shards_are_said_to_be_of_no_use);
    tcase_add_test(tests, genomes_that_were_let_go_of_are_read_again);
}
