/* Pairs that were not measured, in trees, supports and the report. */
#include "pairs/matrix.h"
#include "support/pitfalls.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

#define TREE "kacs tree -t 1 --distance subs "
#define LONGEST " | grep -o ':[0-9.]*' | cut -c 2- | sort -g | tail -n 1"

START_TEST(two_halves_get_no_long_branch)
{
    static const char *const commands[] = {TREE "halves" LONGEST, TREE "--bionj halves" LONGEST,
                                           TREE "--refine --bootstrap 5 halves" LONGEST};
    write_pitfalls();
    ck_assert_double_lt(
        strtod(shell_warns(commands[_i], 1, "1 pair has no distance, so the tree estimates it"),
               NULL),
        0.001);
}

/* Of the seven inner branches, only the two within a group and away from its root have support. */
START_TEST(branches_between_unconnected_groups_have_no_support)
{
    write_pitfalls();
    const char *newick = shell_warns(TREE "--bootstrap 20 --report page.html groups | tee t | sed "
                                          "'s/:[0-9.]*//g'",
                                     2, "2 groups with no distance between them");
    ck_assert_ptr_nonnull(strstr(newick, "(a0,a1)"));
    const long supports = strtol(shell_ok("grep -o ')[0-9]' t | wc -l"), NULL, 10);
    EXPECT(supports >= 1 && supports <= 2, "%ld supports", supports);
    shell_ok("grep -q 'pairs that were not measured (25)' page.html");
}

START_TEST(a_lone_plasmid_does_not_draw_its_hosts_together)
{
    write_pitfalls();
    const char *out =
        shell_warns(TREE "plasmid plasmid/plasmid.lone" LONGEST, 3, "'plasmid.lone' (7% of 'a')");
    ck_assert_double_gt(strtod(out, NULL), 0.25);
}

START_TEST(nor_does_a_mixture_of_two_species)
{
    write_pitfalls();
    const char *out = shell_warns("cat groups/[ab]0.fa >groups/mix.fa;" TREE "groups" LONGEST, 2,
                                  "nothing with each other: 'mix'.");
    ck_assert_double_gt(strtod(out, NULL), 0.2);
}

START_TEST(a_sole_link_is_named)
{
    write_pitfalls();
    shell_warns(TREE "halves/{left,right,whole0}.fa", 2, "nothing with each other: 'whole0'.");
}

START_TEST(the_ceiling_in_a_matrix_file_is_missing_data)
{
    write_pitfalls();
    shell_warns("kacs dist --distance subs halves 2>err | kacs tree --matrix - >read;"
                "kacs tree --distance subs halves 2>err | cmp - read",
                0, "1 pair has the value 1,");
}

enum {
    TAXA = 24
};

/* Cherries along a path. Some pairs that are no cherry are missing. */
typedef struct holed {
    double pendants[TAXA];
    bool missing[TAXA][TAXA];
} holed;

static double true_distance(const holed *h, size_t x, size_t y)
{
    const int apart = abs((int)(x / 2) - (int)(y / 2));
    return h->pendants[x] + h->pendants[y] + (apart ? 0.02 + 0.005 * apart : 0);
}

static double depth_below(const kacs_tree *tree, int64_t node, int64_t ancestor)
{
    double depth = 0;
    for (; node != ancestor && node != KACS_NO_NODE; node = kacs_tree_parent(tree, node))
        depth += kacs_tree_length(tree, node);
    return node == ancestor ? depth : -1;
}

static double path_length(const kacs_tree *tree, int64_t x, int64_t y)
{
    int64_t top = x;
    while (depth_below(tree, y, top) < 0)
        top = kacs_tree_parent(tree, top);
    return depth_below(tree, x, top) + depth_below(tree, y, top);
}

START_TEST(an_additive_matrix_with_holes_gives_its_tree)
{
    rng r = {(uint64_t)_i};
    const char *letters[TAXA];
    holed h = {{0}, {{0}}};
    for (size_t x = 0; x < TAXA; x++) {
        letters[x] = "ACGTACGTAC";
        h.pendants[x] = 0.001 * (double)(1 + random_below(&r, 5));
        for (size_t y = 0; y < x - x % 2; y++)
            h.missing[x][y] = h.missing[y][x] = x % 2 == y % 2 && random_chance(&r, 0.5);
    }
    kacs_genomes *genomes = genomes_of(letters, TAXA, NULL);
    kacs_matrix *matrix = kacs_matrix_create(genomes, (kacs_selection){.genomes = TAXA});
    ck_assert(matrix && kacs_matrix_allocate(matrix, KACS_DETAILS_NONE));
    for (size_t x = 0; x < TAXA; x++)
        for (size_t y = 0; y < x; y++)
            matrix->distances[kacs_triangle_cell(x, y)] =
                h.missing[x][y] ? NAN : true_distance(&h, x, y);
    kacs_tree *tree = NULL;
    ck_assert_int_eq(kacs_tree_compute(matrix, NULL, &tree, NULL), KACS_OK);
    for (size_t x = 0; x < TAXA; x++)
        for (size_t y = 0; y < x; y++)
            ck_assert_double_eq_tol(path_length(tree, (int64_t)x, (int64_t)y),
                                    true_distance(&h, x, y), 1e-8);
    kacs_tree_free(tree);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

SUITE("missing")
{
    tcase_add_loop_test(tests, two_halves_get_no_long_branch, 0, 3);
    tcase_add_test(tests, branches_between_unconnected_groups_have_no_support);
    tcase_add_test(tests, a_lone_plasmid_does_not_draw_its_hosts_together);
    tcase_add_test(tests, nor_does_a_mixture_of_two_species);
    tcase_add_test(tests, a_sole_link_is_named);
    tcase_add_test(tests, the_ceiling_in_a_matrix_file_is_missing_data);
    tcase_add_loop_test(tests, an_additive_matrix_with_holes_gives_its_tree, 0, 5);
}
