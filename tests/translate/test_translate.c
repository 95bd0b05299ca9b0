#include "input/files/on_demand.h"
#include "support/coding.h"
#include "support/sandbox.h"
#include "support/suite.h"
#include "translate/genetic_code.h"

#include <stdlib.h>
#include <string.h>

/* NAME.faa, and NAME.fa that codes for it. */
static void write_pair(rng *r, const char *name, const char *proteins, bool tga)
{
    char path[32];
    (void)snprintf(path, sizeof path, "%s.faa", name);
    write_records(path, proteins);
    char *genome = coding_genome(r, proteins, tga);
    path[strlen(path) - 1] = '\0';
    write_records(path, genome);
    free(genome);
}

static void write_relatives(bool tga)
{
    rng r = {1};
    char *proteins = random_proteins(&r, 8, 250);
    char *relative = evolved_proteins(&r, proteins, 0.3, true);
    write_pair(&r, "x", proteins, tga);
    write_pair(&r, "y", relative, tga);
    free(proteins);
    free(relative);
}

START_TEST(the_codes_are_those_of_ncbi)
{
    /* In the order AAA, AAC, AAG, AAT, ACA and so on. */
    static const struct {
        int number;
        const char *letters;
    } codes[] = {{0, "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"},
                 {2, "KNKNTTTT*S*SMIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF"},
                 {3, "KNKNTTTTRSRSMIMIQHQHPPPPRRRRTTTTEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF"},
                 {33, "KNKNTTTTSSKSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVYY*YSSSSWCWCLFLF"}};
    kacs_genetic_code code;
    for (int n = 0; n < COUNT(codes); n++) {
        ck_assert_int_eq(kacs_genetic_code_of(codes[n].number, &code, NULL), KACS_OK);
        ck_assert_mem_eq(code.amino_acids, codes[n].letters, KACS_CODONS);
    }
    const int unknown[] = {-1, 7, 27, 34};
    for (int n = 0; n < COUNT(unknown); n++)
        ck_assert_int_eq(kacs_genetic_code_of(unknown[n], &code, NULL), KACS_ERROR_ARGUMENT);
}

START_TEST(the_proteins_are_those_that_were_coded_for)
{
    write_relatives(_i);
    const outcome *o =
        shell("kacs dist -q --translate --genetic-code %d -f tsv -k 0 x.fa --query x.faa |"
              "  cut -f 3,4,6",
              _i ? 4 : 11);
    ck_assert_str_eq(o->out, "distance\tacs_xy\tlength_x\n0.0000000000\t125.5000000000\t2000\n");
    ck_assert_str_eq(o->err, "");
}

START_TEST(a_record_names_the_place_of_its_gene)
{
    rng r = {2};
    char *protein = random_proteins(&r, 1, 100);
    write_pair(&r, "x", protein, false);
    free(protein);
    ck_assert_ptr_nonnull(strstr(shell_ok("kacs lcs -k 0 --translate x.fa x.faa"), "\nr0:43-343:"));
    ck_assert_ptr_nonnull(
        strstr(shell_ok("kacs lcs -k 0 --translate x.fa x.faa"), "\t0\t100\tr0\t0\t100\t+"));
}

START_TEST(contig_order_and_strand_change_nothing)
{
    write_relatives(false);
    shell_ok(
        "mkdir a b; for g in x y; do tail -n 1 $g.fa | fold -w 1700 >pieces;"
        "  sed 's/^/>c\\n/' pieces >a/$g.fa;"
        "  tac pieces | sed '1!b;s/.*/echo & | rev | tr ACGT TGCA/e' | sed 's/^/>c\\n/' >b/$g.fa;"
        "done; if cmp -s a/x.fa b/x.fa; then exit 1; fi;"
        "for how in '-k 2' '--method greedy -k 9' '-m edit -k 1' '--distance subs'; do"
        "  for f in a b; do kacs dist --translate --bootstrap 2 $how $f >$f.phy || exit 1; done;"
        "  cmp a.phy b.phy || exit 1; done");
}

START_TEST(the_exact_methods_agree_and_a_matrix_translates_as_reading_does)
{
    write_relatives(false);
    shell_ok("kacs dist --translate x.fa y.fa >a; kacs dist --translate --method yfast x.fa y.fa | "
             "cmp - a");
    const char *const paths[] = {"x.fa", "y.fa", NULL};
    kacs_options options = on_threads(2);
    double distances[2];
    for (int early = 0; early < 2; early++) {
        options.translate = early;
        kacs_genomes *genomes = read_genomes(&options, paths);
        ck_assert_int_eq(kacs_genomes_alphabet(genomes),
                         early ? KACS_ALPHABET_PROTEIN : KACS_ALPHABET_DNA);
        ck_assert_uint_eq(kacs_genomes_records(genomes, 0), 1);
        options.translate = true;
        kacs_matrix *matrix = matrix_of(genomes, &options);
        distances[early] = kacs_matrix_distance(matrix, 0, 1);
        kacs_matrix_free(matrix);
        kacs_genomes_free(genomes);
    }
    ck_assert(distances[0] > 0 && distances[0] == distances[1]);
}

START_TEST(genomes_that_were_let_go_of_are_translated_again)
{
    write_relatives(false);
    const char *const paths[] = {"x.fa", "y.fa", NULL};
    kacs_options options = on_threads(1);
    options.distance = KACS_DISTANCE_SUBS;
    options.translate = _i;
    double distances[2];
    for (int released = 0; released < 2; released++) {
        kacs_genomes *genomes = read_genomes(&options, paths);
        if (released)
            kacs_genome_release(genomes->items, genomes->locations, 1);
        kacs_options translating = options;
        translating.translate = true;
        kacs_matrix *matrix = matrix_of(genomes, &translating);
        distances[released] = kacs_matrix_distance(matrix, 0, 1);
        kacs_matrix_free(matrix);
        kacs_genomes_free(genomes);
    }
    ck_assert(distances[0] < 1 && distances[0] == distances[1]);
}

/* ND5 is so rich in hydrophobic letters that its shadows look more like usual proteins. */
START_TEST(a_long_frame_beats_its_shadows_where_stops_are_common)
{
    shell_ok("m=\"$EXAMPLES\"/mitochondria/mouse.fa;"
             "kacs lambda -k 0 --translate --genetic-code 4 \"$m\" \"$m\" | grep -c -- '-13562:+'");
}

START_TEST(each_genome_is_translated_with_its_own_code)
{
    rng r = {6};
    char *proteins = random_proteins(&r, 60, 300);
    for (int tga = 0; tga < 2; tga++) {
        char *genome = coding_genome(&r, proteins, tga);
        write_records(tga ? "mycoplasma" : "bacillus", genome);
        free(genome);
    }
    free(proteins);
    shell_warns("run() { kacs dist --distance subs --translate -f tsv \"$@\"; };"
                "run bacillus mycoplasma | awk 'NR == 2 { exit !($3 < 0.01) }';"
                "run \"$EXAMPLES\"/mitochondria >own;"
                "run --genetic-code 2 \"$EXAMPLES\"/mitochondria | cmp - own",
                0, "as with --genetic-code 4: 'mycoplasma'");
}

START_TEST(a_given_code_that_seems_wrong_gets_a_warning)
{
    shell_warns("kacs dist --translate --genetic-code 11 \"$EXAMPLES\"/mitochondria", 1,
                "4 genomes seem to read TGA");
    shell_warns("kacs dist --translate --genetic-code 2 \"$EXAMPLES\"/mitochondria", 0, NULL);
    shell_warns("kacs dist --translate --dry-run \"$EXAMPLES\"/chloroplast/* "
                "\"$EXAMPLES\"/helicobacter/G27*",
                0, NULL);
    rng r = {3};
    char *noise = random_letters(&r, DNA, 20000);
    write_records("x", noise);
    free(noise);
    shell_warns("cp x y; kacs dist --translate x y", 1,
                "2 genomes have little sequence in open reading frames");
}

START_TEST(what_cannot_be_translated_is_refused)
{
    write_relatives(false);
    write_file("short.fa", ">a\nACGTTAACGTTAGCTGA\n");
    shell_fails("kacs dist --translate x.fa short.fa", 1, "'short' has no open reading frame");
    shell_warns("kacs dist --translate --skip-bad x.fa y.fa short.fa", 1, "skipped short.fa");
    shell_fails("kacs dist --translate x.faa y.faa", 1, "the input is protein already");
    shell_fails("kacs dist --translate --distance snps x.fa y.fa", 2, "does not go with SNPs");
    shell_fails("kacs dist --translate --genetic-code 7 x.fa y.fa", 2,
                "genetic code 7 is not supported");
    shell_fails("kacs dist --genetic-code 4 x.fa y.fa", 2, "needs --translate");
    shell_fails("kacs cluster --translate --ani 95 x.fa y.fa", 2, "--ani is for DNA");
}

SUITE("translate")
{
    tcase_add_test(tests, the_codes_are_those_of_ncbi);
    tcase_add_loop_test(tests, the_proteins_are_those_that_were_coded_for, 0, 2);
    tcase_add_test(tests, a_record_names_the_place_of_its_gene);
    tcase_add_test(tests, contig_order_and_strand_change_nothing);
    tcase_add_test(tests, the_exact_methods_agree_and_a_matrix_translates_as_reading_does);
    tcase_add_loop_test(tests, genomes_that_were_let_go_of_are_translated_again, 0, 2);
    tcase_add_test(tests, a_long_frame_beats_its_shadows_where_stops_are_common);
    tcase_add_test(tests, each_genome_is_translated_with_its_own_code);
    tcase_add_test(tests, a_given_code_that_seems_wrong_gets_a_warning);
    tcase_add_test(tests, what_cannot_be_translated_is_refused);
}
