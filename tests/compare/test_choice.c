/* The automatic choice, and the nested matrix that it takes for a mixed bag. */
#include "support/coding.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* Takes the letters over. */
static void write_genome(char species, int strain, char *letters)
{
    char path[32];
    (void)snprintf(path, sizeof path, "g/%c%d.fa", species, strain);
    write_records(path, letters);
    free(letters);
}

/* ((1, 2), (3, 4)), with about six SNPs on each branch. */
static void write_strains(rng *r, char species, const char *genome)
{
    const double branch = 6.0 / (double)strlen(genome);
    for (int half = 0; half < 2; half++) {
        char *parent = evolved(r, genome, branch, false);
        for (int n = 1; n <= 2; n++)
            write_genome(species, 2 * half + n, evolved(r, parent, branch, false));
        free(parent);
    }
}

typedef enum kind {
    STRAINS,
    NONCODING,
    UNRELATED,
    PHYLA,
    MYCOPLASMAS,
    MIXED_BAG,
    PROTEOMES,
    FAMILY,
    GENES
} kind;

static void write_species(rng *r, kind k, char species, const char *dna, const char *proteins)
{
    char *relative = evolved_proteins(r, proteins, k == FAMILY ? 0.5 : 0.35, true);
    char *genome = coding_genome(r, relative, k == MYCOPLASMAS);
    if (k == NONCODING || k == GENES)
        write_genome(species, 1, evolved(r, dna, 0.1, true));
    else if (k == UNRELATED)
        write_genome(species, 1, random_letters(r, DNA, strlen(dna)));
    else if (k == MIXED_BAG && species <= 'b')
        write_strains(r, species, genome);
    else
        write_genome(species, 1, must_copy(k == PROTEOMES || k == FAMILY ? relative : genome));
    free(genome);
    free(relative);
}

static void write_collection(kind k)
{
    rng r = {k};
    shell_ok("mkdir g");
    char *dna = random_letters(&r, DNA, k == GENES ? 900 : 6000);
    char *proteins = random_proteins(&r, k == FAMILY ? 1 : 8, 300);
    if (k == STRAINS)
        write_strains(&r, 'a', dna);
    for (char species = 'a'; k != STRAINS && species <= 'd'; species++)
        write_species(&r, k, species, dna, proteins);
    free(dna);
    free(proteins);
}

static const char *const choices[] = {
    [STRAINS] = "--distance snps --refine (these are strains of one species",
    [NONCODING] = "--distance subs --refine (the genomes align as DNA",
    [UNRELATED] = "--distance acs -k 20 --method greedy --refine (most of the pairs",
    [PHYLA] = "--distance subs --translate --refine (in one pair",
    [MYCOPLASMAS] = "--distance subs --translate --refine (",
    [MIXED_BAG] = "--distance subs --translate --nested --refine (there are groups",
    [PROTEOMES] = "--distance subs --refine (the proteomes",
    [FAMILY] = "--distance acs -k 5 --method auto --refine (the single proteins",
    [GENES] = "--distance subs --refine (the single genes align"};

#define NOTE "2>&1 >out | grep 'note: chose'"

START_TEST(the_note_has_flags_that_give_the_same_tree_in_any_order)
{
    write_collection((kind)_i);
    const char *note = shell_ok("kacs tree -t 1 g " NOTE " | tee note");
    EXPECT(strstr(note, choices[_i]), "%s", note);
    shell_ok("set -e; kacs tree $(sed 's/.*chose //; s/ (.*//' note) g | cmp - out;"
             "kacs dist --distance auto -t 3 --store s --shard 2/3 $(ls -r g/*) " NOTE
             " | cmp - note");
}

START_TEST(mitochondria_get_long_matches)
{
    shell_ok("cd \"$EXAMPLES\"/mitochondria; kacs tree --distance auto --no-refine . 2>&1 |grep -F "
             "'acs -k 20 --method greedy --no-refine (these look like mitochondria'");
}

START_TEST(a_sequence_with_no_gene_is_refused_if_the_rest_need_translating)
{
    write_collection(PHYLA);
    write_file("g/z.fa", ">z\nACGTTAACGTTAGCTGA\n");
    shell_fails("kacs tree -q g", 1, "1 genome has no open reading frame: 'z'");
}

START_TEST(a_partial_or_contaminated_draft_stays_with_its_strains)
{
    write_collection(MIXED_BAG);
    shell_ok(_i ? "cat g/a1.fa g/b1.fa >g/odd.fa" : "cut -c -2000 g/a1.fa >g/odd.fa");
    const outcome *o =
        shell("kacs dist --distance auto -f tsv g | awk '$2 == \"odd\" && $3 == 0 && $8 == $9'");
    ck_assert(strstr(o->out, "1\todd\t") && strstr(o->err, "9 of the 11 genomes are in 2 groups"));
    ck_assert_ptr_nonnull(strstr(o->err, _i ? "looks contaminated" : "is partial"));
}

START_TEST(strains_and_a_stranger_get_no_distance)
{
    write_collection(STRAINS);
    rng r = {99};
    write_genome('z', 1, random_letters(&r, DNA, 6000));
    const outcome *o = shell("kacs tree --distance auto --outgroup z1 g");
    ck_assert(o->status == 0 && strstr(o->err, "2 groups with no distance between them"));
}

/* The branch to a5 is the longest by far, so the midpoint of the strains lies on it. */
START_TEST(strains_are_rooted_by_their_outgroup)
{
    rng r = {(uint64_t)_i};
    shell_ok("mkdir g");
    char *line = random_letters(&r, DNA, 30000);
    write_genome('z', 1, evolved(&r, line, 0.1, true));
    for (int strain = 1; strain <= 5; strain++) {
        write_genome('a', strain, evolved(&r, line, strain < 5 ? 0.0002 : 0.004, false));
        char *next = evolved(&r, line, 0.0006, false);
        free(line);
        line = next;
    }
    free(line);
    ck_assert_str_eq(shell_ok("kacs tree -q --outgroup z1 g | sed 's/:[0-9.]*//g'"),
                     "(z1,(a1,(a2,(a3,(a4,a5)))));\n");
}

static bool are_sisters(const kacs_tree *tree, int64_t a, int64_t b)
{
    return kacs_tree_parent(tree, a) == kacs_tree_parent(tree, b);
}

START_TEST(the_strains_of_a_mixed_bag_are_resolved)
{
    write_collection(MIXED_BAG);
    kacs_options options = on_threads(2);
    kacs_genomes *genomes = read_genomes(&options, (const char *[]){"g", NULL});
    options.distance = KACS_DISTANCE_AUTO;
    options.bootstrap = 5;
    options.outgroup = "d1";
    kacs_matrix *matrix = matrix_of(genomes, &options);
    kacs_tree *tree = NULL;
    ck_assert_int_eq(kacs_tree_compute(matrix, &options, &tree, NULL), KACS_OK);
    for (int64_t a = 0; a < 8; a += 4) {
        ck_assert(are_sisters(tree, a, a + 1) && are_sisters(tree, a + 2, a + 3));
        ck_assert(are_sisters(tree, kacs_tree_parent(tree, a), kacs_tree_parent(tree, a + 2)));
        ck_assert_double_eq_tol(kacs_matrix_distance(matrix, (size_t)a, (size_t)a + 2) * 7600, 24,
                                12);
    }
    ck_assert_double_eq_tol(kacs_matrix_distance(matrix, 0, 4), 0.7, 0.1);
    ck_assert(kacs_matrix_replicate(matrix, 0, 0, 4) == kacs_matrix_replicate(matrix, 0, 4, 0));
    kacs_tree_free(tree);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

START_TEST(a_nested_run_shares_out_and_stores_the_pairs_of_species)
{
    write_collection(MIXED_BAG);
    shell_ok("set -e; k='kacs dist -q --distance subs --translate --nested -f tsv';"
             "$k g >whole; head -n 1 whole | grep -q 'group_x.group_y.measured';"
             "$k --store s --shard 1/2 g; $k --store s --shard 2/2 g;"
             "kacs store s | grep -q '4.12$'; $k --store s g | cmp - whole; $k --dry-run g");
}

START_TEST(only_the_strains_of_a_group_have_counts)
{
    write_collection(MIXED_BAG);
    ck_assert_str_eq(shell_ok("kacs dist -q --distance subs --translate --nested -f tsv g | awk "
                              "'NR > 1 { print $8 == $9, $11 ~ /^[0-9]+$/ }' | sort -u"),
                     "0 0\n1 1\n");
}

START_TEST(queries_get_a_distance_of_pairs)
{
    write_collection(_i ? MIXED_BAG : STRAINS);
    const char *note = shell_ok("kacs dist --distance auto --query g/a1.fa g " NOTE);
    ck_assert(strstr(note, "--distance subs") && !strstr(note, "--nested"));
}

START_TEST(what_contradicts_a_choice_is_refused)
{
    write_collection(PROTEOMES);
    shell_fails("kacs tree --distance auto -k 3 g", 2, "picks --errors itself");
    shell_fails("kacs cluster --distance auto --threshold 1 g", 2, "its unit would be unknown");
    shell_fails("kacs tree --nested g", 1, "the input is protein, and --nested is for DNA");
    shell_fails("kacs dist --nested --distance snps \"$EXAMPLES\"/mitochondria", 2,
                "does not go with queries or with the SNP distance");
}

/* The two species are alike enough to be aligned, and the draft is a fifth of its own. */
START_TEST(a_very_partial_draft_is_not_taken_for_a_part_of_another_species)
{
    const outcome *run =
        shell("for n in 1 2 3; do gzip -dc \"$EXAMPLES\"/outbreak/t$n.* >a$n.fa; sed "
              "'/^>/!s/ACG/ATG/g; /^>/!s/TT[AC]/TGA/g; /^>/!s/CAG/CCG/g; /^>/!s/AAT/ACT/g' a$n.fa "
              ">b$n.fa;"
              "done; head -c 40000 a1.fa >part.fa; kacs tree --distance subs --nested *.fa");
    EXPECT(run->status == 0 && strstr(run->err, "is partial: 'part'") && !strstr(run->err, "of 'b"),
           "%s", run->err);
}

SUITE("choice")
{
    tcase_add_loop_test(tests, the_note_has_flags_that_give_the_same_tree_in_any_order, 0,
                        COUNT(choices));
    tcase_add_test(tests, mitochondria_get_long_matches);
    tcase_add_test(tests, a_sequence_with_no_gene_is_refused_if_the_rest_need_translating);
    tcase_add_loop_test(tests, a_partial_or_contaminated_draft_stays_with_its_strains, 0, 2);
    tcase_add_test(tests, strains_and_a_stranger_get_no_distance);
    tcase_add_loop_test(tests, strains_are_rooted_by_their_outgroup, 0, 3);
    tcase_add_test(tests, the_strains_of_a_mixed_bag_are_resolved);
    tcase_add_test(tests, only_the_strains_of_a_group_have_counts);
    tcase_add_test(tests, a_nested_run_shares_out_and_stores_the_pairs_of_species);
    tcase_add_loop_test(tests, queries_get_a_distance_of_pairs, 0, 2);
    tcase_add_test(tests, what_contradicts_a_choice_is_refused);
    tcase_add_test(tests, a_very_partial_draft_is_not_taken_for_a_part_of_another_species);
}
