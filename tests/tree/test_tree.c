/* Neighbour joining against the textbook, rooting, and supports. */
#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"
#include "tree/phylogeny.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST = 60
};

typedef struct square {
    int count;
    double d[MOST][MOST];
} square;

static double uniform(rng *r)
{
    return (double)random_below(r, 1000000) / 1e6;
}

/* The path lengths of a random tree, where each taxon splits off an earlier one, with noise. */
static square random_square(uint64_t seed, double noise)
{
    rng r = {seed};
    square s = {.count = 2 + (int)random_below(&r, MOST - 1)};
    for (int x = 1; x < s.count; x++) {
        const int sister = (int)random_below(&r, (size_t)x);
        const double own = 0.01 + uniform(&r);
        const double other = 0.01 + uniform(&r);
        for (int y = 0; y < x; y++) {
            s.d[x][y] = s.d[y][x] = s.d[sister][y] + own + (y == sister ? other : 0);
            s.d[y][sister] = s.d[sister][y] += y == sister ? 0 : other;
        }
    }
    for (int x = 1; x < s.count; x++)
        for (int y = 0; y < x; y++)
            s.d[x][y] = s.d[y][x] += noise * uniform(&r);
    return s;
}

static kacs_phylogeny tree_of(const square *s, bool bionj)
{
    double triangle[MOST * MOST];
    for (int x = 1; x < s->count; x++)
        for (int y = 0; y < x; y++)
            triangle[kacs_triangle_cell((size_t)x, (size_t)y)] = s->d[x][y];
    kacs_phylogeny tree;
    ck_assert(kacs_phylogeny_create(&tree, s->count) &&
              kacs_neighbor_joining(&tree, triangle, bionj, quiet_context()));
    return tree;
}

static uint64_t leaves_below(const kacs_phylogeny *tree, int node)
{
    uint64_t leaves = 0;
    for (int leaf = 0; leaf < tree->leaves; leaf++)
        for (int n = leaf; n != KACS_NO_NODE; n = tree->nodes[n].parent)
            leaves |= (uint64_t)(n == node) << leaf;
    return leaves;
}

static bool has_branch(const kacs_phylogeny *tree, uint64_t side)
{
    const uint64_t all = (UINT64_C(1) << tree->leaves) - 1;
    for (int n = 0; n < tree->count; n++)
        if (leaves_below(tree, n) == side || leaves_below(tree, n) == (all ^ side))
            return true;
    return false;
}

static void expect_path_lengths(const kacs_phylogeny *tree, const square *s)
{
    square paths = {0};
    for (int n = 0; n < tree->count; n++) {
        const uint64_t below = leaves_below(tree, n);
        for (int cell = 0; cell < MOST * MOST; cell++)
            if ((below >> cell / MOST ^ below >> cell % MOST) & 1)
                paths.d[cell / MOST][cell % MOST] += tree->nodes[n].length;
    }
    for (int x = 0; x < s->count; x++)
        for (int y = 0; y < x; y++)
            EXPECT(fabs(paths.d[x][y] - s->d[x][y]) < 1e-9, "the path from %d to %d", x, y);
}

/* A cluster is live while it has members. */
typedef struct textbook {
    square distances;
    square variances;
    uint64_t members[MOST];
    int live;
} textbook;

static double row_sum(const textbook *t, const square *s, int x)
{
    double sum = 0;
    for (int y = 0; y < s->count; y++)
        sum += t->members[y] && y != x ? s->d[x][y] : 0;
    return sum;
}

/* Returns the members of the new cluster. */
static uint64_t join_by_textbook(textbook *t, bool bionj)
{
    square *d = &t->distances;
    square *v = &t->variances;
    double u[MOST] = {0};
    for (int x = 0; x < d->count; x++)
        u[x] = t->members[x] ? row_sum(t, d, x) / (t->live - 2) : -INFINITY;
    int a = 1;
    int b = 0;
    for (int x = 0; x < d->count; x++) {
        for (int y = 0; y < x; y++) {
            if (d->d[x][y] - u[x] - u[y] < d->d[a][b] - u[a] - u[b]) {
                a = x;
                b = y;
            }
        }
    }
    const double to_a = (d->d[a][b] + u[a] - u[b]) / 2;
    const double to_b = d->d[a][b] - to_a;
    const double tilt = (row_sum(t, v, b) - row_sum(t, v, a)) / (2 * (t->live - 2) * v->d[a][b]);
    const double w = bionj && v->d[a][b] > 0 ? fmax(0, fmin(1, 0.5 + tilt)) : 0.5;
    const double shared = w * (1 - w) * v->d[a][b];
    for (int x = 0; x < d->count; x++) {
        d->d[a][x] = d->d[x][a] = w * (d->d[a][x] - to_a) + (1 - w) * (d->d[b][x] - to_b);
        v->d[a][x] = v->d[x][a] = w * v->d[a][x] + (1 - w) * v->d[b][x] - shared;
    }
    t->members[a] |= t->members[b];
    t->members[b] = 0;
    t->live--;
    return t->members[a];
}

START_TEST(joining_equals_the_textbook)
{
    const bool bionj = _i % 2;
    const square s = random_square((uint64_t)_i, _i % 3 ? 1 : 20);
    kacs_phylogeny tree = tree_of(&s, bionj);
    textbook t = {s, s, .live = s.count};
    for (int x = 0; x < s.count; x++)
        t.members[x] = UINT64_C(1) << x;
    while (t.live > 3)
        EXPECT(has_branch(&tree, join_by_textbook(&t, bionj)), "seed %d", _i);
    kacs_phylogeny_free(&tree);
}

START_TEST(path_lengths_are_recovered_and_the_midpoint_halves_the_longest)
{
    const square s = random_square((uint64_t)_i, 0);
    kacs_phylogeny tree = tree_of(&s, _i % 2);
    expect_path_lengths(&tree, &s);
    ck_assert(kacs_root_at_midpoint(&tree));
    expect_path_lengths(&tree, &s);
    double longest = 0;
    double deepest = 0;
    for (int x = 0; x < s.count; x++) {
        double depth = 0;
        for (int n = x; n != KACS_NO_NODE; n = tree.nodes[n].parent)
            depth += tree.nodes[n].length;
        deepest = fmax(deepest, depth);
        for (int y = 0; y < x; y++)
            longest = fmax(longest, s.d[x][y]);
    }
    ck_assert_double_eq_tol(deepest, longest / 2, 1e-9);
    kacs_phylogeny_free(&tree);
}

START_TEST(either_side_of_any_branch_can_be_the_outgroup)
{
    const square s = random_square((uint64_t)_i, 0);
    kacs_phylogeny tree = tree_of(&s, false);
    const uint64_t all = (UINT64_C(1) << s.count) - 1;
    const uint64_t side = leaves_below(&tree, tree.count - 2 - _i / 2) ^ (_i % 2 ? all : 0);
    int marks[2 * MOST] = {0};
    for (int x = 0; x < s.count; x++)
        marks[x] = (int)(side >> x & 1);
    ck_assert_int_eq(kacs_root_at_outgroup(&tree, marks), 0);
    const uint64_t first = leaves_below(&tree, tree.nodes[*tree.order].first_child);
    ck_assert(first == side || first == (all ^ side));
    expect_path_lengths(&tree, &s);
    kacs_phylogeny_free(&tree);
}

#define SPLITS "awk -f \"$SOURCES/scripts/bench/splits.awk\" "

START_TEST(the_topology_is_that_of_phylip_neighbor)
{
    const square s = random_square((uint64_t)_i + 100, 2);
    FILE *file = fopen("infile", "w");
    (void)fprintf(file, "%d", s.count);
    for (int x = 0; x < s.count; x++) {
        (void)fprintf(file, "\nt%-9d", x);
        for (int y = 0; y < s.count; y++)
            (void)fprintf(file, " %.6f", s.d[x][y]);
    }
    ck_assert(fputc('\n', file) != EOF && fclose(file) == 0);
    const char *same =
        shell_ok("echo Y | phylip neighbor >screen; kacs tree --matrix infile >ours;" SPLITS
                 "outtree ours | grep -c ^true");
    ck_assert_int_eq(strtol(same, NULL, 10), s.count - 3);
}

/* The tree ((a:1,b:2):3,(c:4,d:5)), and the other two for its leaves. */
#define AB "4\na\nb 3\nc 8 9\nd 9 10 9\n"
#define AC "4\na\nb 8\nc 3 9\nd 9 9 10\n"
#define STAR "4\na\nb 2\nc 2 2\nd 2 2 2\n"

static const struct {
    const char *matrices;
    const char *options;
    const char *tree;
} trees[] = {
    {AB, "", "(c:4,d:5,(a:1,b:2):3);\n"},
    {"3\na\nb 3\nc 7 8\n", "--midpoint", "(c:4,(a:1,b:2):2);\n"},
    {AB, "--outgroup a", "(a:0.5,(b:2,(c:4,d:5):3):0.5);\n"},
    {AB AB AC AB, "--outgroup d,c", "((a:1,b:2)66:1.5,(c:4,d:5)66:1.5);\n"},
    {AB AC, "--bionj", "(c:4,d:5,(a:1,b:2)0:3);\n"},
    {STAR STAR STAR, "", "(c:1,d:1,(a:1,b:1)0:0);\n"},
    {"2\na\nb 0.0000000004\n", "--midpoint", "(a:0.0000000002,b:0.0000000002);\n"},
    {"3\na\nb 1\nc 1 5\n", "", "(a:0,b:2.5,c:2.5);\n"},
    {"3\na,b\t\nx(1)\t2\nc\t2\t2\n", "--outgroup a,b", "(a_b:0.5,(x_1_:1,c:1):0.5);\n"},
};

START_TEST(small_trees_have_their_exact_text)
{
    write_file("m", "%s", trees[_i].matrices);
    const outcome *o =
        shell("kacs tree --matrix m %s | sed -E 's/\\.?0+([,)])/\\1/g'", trees[_i].options);
    ck_assert_str_eq(o->out, trees[_i].tree);
}

START_TEST(a_wrong_outgroup_is_named)
{
    write_file("m", AB);
    ck_assert_ptr_nonnull(strstr(shell("kacs tree --matrix m --outgroup a,c")->err, "not a clade"));
    shell_fails("kacs tree --matrix m --outgroup a,e", 2,
                "the outgroup 'e' is not the name of any genome");
    shell_fails("kacs tree --matrix m --outgroup a,b,c,d", 2, "includes every genome");
    write_three();
    shell_fails("kacs tree --store s --outgroup e ?.fa", 2, "the outgroup 'e'");
    shell_ok("test ! -e s");
}

START_TEST(genomes_give_the_true_tree_and_that_of_their_matrix)
{
    write_lineage(6, 20000);
    write_file("truth", "((((0,1),2),3),4,5);");
    const outcome *o =
        shell("set -- --distance %s --bootstrap 20 g; kacs tree -t 1 \"$@\" >tree;"
              "kacs dist \"$@\" | kacs tree -t 3 --matrix - | cmp - tree;" SPLITS "truth tree",
              _i ? "subs" : "acs");
    ck_assert_str_eq(o->out, "true 100\ntrue 100\ntrue 100\n");
}

START_TEST(strains_one_substitution_apart_are_told_apart)
{
    const char *tree =
        shell_ok("gzip -dc \"$EXAMPLES\"/helicobacter/G27.fasta.gz >a.fa; cp a.fa b.fa;"
                 "sed '9000s/A/C/' a.fa >c.fa; kacs tree --distance subs ?.fa");
    ck_assert_str_eq(tree, "(a:0.0000000000,b:0.0000000000,c:0.0000006050);\n");
}

SUITE("tree")
{
    tcase_add_loop_test(tests, joining_equals_the_textbook, 0, 40);
    tcase_add_loop_test(tests, path_lengths_are_recovered_and_the_midpoint_halves_the_longest, 0,
                        16);
    tcase_add_loop_test(tests, either_side_of_any_branch_can_be_the_outgroup, 0, 10);
    tcase_add_loop_test(tests, the_topology_is_that_of_phylip_neighbor, 0, 5);
    tcase_add_loop_test(tests, small_trees_have_their_exact_text, 0, COUNT(trees));
    tcase_add_test(tests, a_wrong_outgroup_is_named);
    tcase_add_loop_test(tests, genomes_give_the_true_tree_and_that_of_their_matrix, 0, 2);
    tcase_add_test(tests, strains_one_substitution_apart_are_told_apart);
}
