/* Balanced minimum evolution against brute force, which knows a tree only as a list of branches. */
#include "pairs/matrix.h"
#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"
#include "tree/minimum_evolution.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST = 80
};

static const double SLACK = 1e-9;

typedef struct square {
    int count;
    double d[MOST * MOST];
} square;

typedef enum kind {
    NOISY,    /* the paths of a tree, with much noise */
    SNPS,     /* small whole numbers, with ties and copies */
    TREELESS, /* any numbers, so that some leaves have negative lengths */
    KINDS
} kind;

/* Each taxon is an earlier one with some of its 64 sites changed. */
static square random_square(uint64_t seed, int count, kind k)
{
    rng r = {seed};
    square s = {.count = count};
    uint64_t sites[MOST] = {0};
    for (int x = 1; x < count; x++) {
        sites[x] = sites[random_below(&r, (size_t)x)];
        for (size_t changes = random_below(&r, k == SNPS ? 3 : 8); changes > 0; changes--)
            sites[x] ^= UINT64_C(1) << random_below(&r, k == SNPS ? 12 : 64);
        for (int y = 0; y < x; y++) {
            const double path = k == TREELESS ? 0 : __builtin_popcountll(sites[x] ^ sites[y]);
            const double noise = k == SNPS ? 0 : (double)random_below(&r, 1000000) / 1e5;
            s.d[x * count + y] = s.d[y * count + x] = path + noise;
        }
    }
    return s;
}

typedef struct branches {
    int count;
    int ends[2 * MOST][2];
} branches;

static branches branches_of(const kacs_phylogeny *tree)
{
    branches t = {0};
    for (int node = 0; node < tree->count; node++) {
        if (tree->nodes[node].parent != KACS_NO_NODE) {
            t.ends[t.count][0] = node;
            t.ends[t.count++][1] = tree->nodes[node].parent;
        }
    }
    return t;
}

/* Gives a node a weight, and each node beyond it half that of the one before. The way back, to
 * `from`, is barred. */
static void spread(const branches *t, int node, int from, double weight, double *weights)
{
    weights[node] = weight;
    for (int b = 0; b < t->count; b++)
        for (int end = 0; end < 2; end++)
            if (t->ends[b][end] == node && t->ends[b][1 - end] != from)
                spread(t, t->ends[b][1 - end], node, weight / 2, weights);
}

/* Pauplin's formula: a pair that is p branches apart counts 2^(1 - p) times. */
static double pauplin_length(const branches *t, const square *s)
{
    double length = 0;
    for (int x = 0; x < s->count; x++) {
        double weights[2 * MOST] = {0};
        spread(t, x, KACS_NO_NODE, 2, weights);
        for (int y = 0; y < x; y++)
            length += weights[y] * s->d[x * s->count + y];
    }
    return length;
}

/* The inner node at one end of branch `cut` leaves its other two branches, and divides `target`. */
static branches regrafted(branches t, int cut, int end, int target)
{
    const int joint = t.ends[cut][end];
    int *freed = NULL;
    for (int b = 0; b < t.count; b++) {
        const int near = t.ends[b][1] == joint;
        if (b == cut || t.ends[b][near] != joint)
            continue;
        if (freed) {
            t.ends[b][near] = *freed;
            *freed = t.ends[target][0];
            t.ends[target][0] = joint;
            break;
        }
        freed = &t.ends[b][1 - near];
    }
    return t;
}

static void expect_no_shorter_neighbour(const branches *t, const square *s, int seed)
{
    const double length = pauplin_length(t, s);
    for (int choice = 0; choice < 2 * t->count; choice++) {
        const int cut = choice / 2;
        const int end = choice % 2;
        double staying[2 * MOST] = {0};
        spread(t, t->ends[cut][end], t->ends[cut][1 - end], 1, staying);
        staying[t->ends[cut][end]] = 0;
        for (int target = 0; target < t->count; target++) {
            if (staying[t->ends[target][0]] > 0 && staying[t->ends[target][1]] > 0) {
                const branches other = regrafted(*t, cut, end, target);
                EXPECT(pauplin_length(&other, s) > length - SLACK, "seed %d", seed);
            }
        }
    }
}

/* Inserts `leaf` and all later ones in every way. */
static double least_length(const branches *t, const square *s, int leaf)
{
    if (leaf == s->count)
        return pauplin_length(t, s);
    double least = INFINITY;
    const int joint = s->count + leaf - 2;
    for (int b = 0; b < t->count; b++) {
        branches more = *t;
        more.ends[b][0] = more.ends[more.count][0] = more.ends[more.count + 1][0] = joint;
        more.ends[more.count++][1] = t->ends[b][0];
        more.ends[more.count++][1] = leaf;
        least = fmin(least, least_length(&more, s, leaf + 1));
    }
    return least;
}

/* The balanced estimate of a branch: the average between its two sides, less half of the average
 * between the two halves of each side. Two leaves of one side lie in different halves exactly if
 * their path is as long as their two depths. */
static double balanced_branch(const branches *t, const square *s, const int ends[2])
{
    double sides[2][2 * MOST] = {{0}};
    for (int end = 0; end < 2; end++)
        spread(t, ends[end], ends[1 - end], 1, sides[end]);
    double length = 0;
    for (int x = 0; x < s->count; x++) {
        double paths[2 * MOST] = {0};
        spread(t, x, KACS_NO_NODE, 1, paths);
        for (int y = 0; y < x; y++) {
            const double across = sides[0][x] * sides[1][y] + sides[1][x] * sides[0][y];
            const double within = sides[0][x] * sides[0][y] + sides[1][x] * sides[1][y];
            length += (across - (within == paths[y] ? 2 * within : 0)) * s->d[x * s->count + y];
        }
    }
    return length;
}

static kacs_phylogeny refined(const square *s, bool bionj, bool thorough)
{
    kacs_phylogeny tree;
    ck_assert(kacs_phylogeny_create(&tree, s->count) &&
              kacs_minimum_evolution(&tree, s->d, bionj, thorough, quiet_context()));
    return tree;
}

static double refined_length(const square *s, bool thorough)
{
    kacs_phylogeny tree = refined(s, false, thorough);
    const branches t = branches_of(&tree);
    kacs_phylogeny_free(&tree);
    return pauplin_length(&t, s);
}

START_TEST(no_neighbour_is_shorter_and_the_branches_are_balanced)
{
    const square s = random_square((uint64_t)_i, 4 + _i, (kind)(_i % KINDS));
    kacs_phylogeny tree = refined(&s, _i % 2, _i % 4 == 0);
    const branches t = branches_of(&tree);
    ck_assert_int_eq(t.count, 2 * s.count - 3);
    expect_no_shorter_neighbour(&t, &s, _i);
    double surplus = 0;
    bool negative = false;
    for (int b = 0; b < t.count; b++)
        negative |= balanced_branch(&t, &s, t.ends[b]) < -SLACK;
    /* A thorough search takes negative lengths from other branches. */
    const bool moved = negative && _i % 4 == 0;
    for (int b = 0; b < t.count; b++) {
        const double length = tree.nodes[t.ends[b][0]].length;
        const double balanced = balanced_branch(&t, &s, t.ends[b]);
        EXPECT(length >= 0 && length < fmax(balanced, 0) + SLACK &&
                   (moved || length > balanced - SLACK),
               "seed %d", _i);
        surplus += length - balanced;
    }
    EXPECT(!moved || fabs(surplus) < SLACK, "seed %d: the total is off by %g", _i, surplus);
    kacs_phylogeny_free(&tree);
}

START_TEST(a_thorough_search_finds_the_shortest_of_all_small_trees)
{
    const square s = random_square((uint64_t)_i, 8, (kind)(_i % KINDS));
    const branches star = {3, {{0, s.count}, {1, s.count}, {2, s.count}}};
    ck_assert_double_eq_tol(refined_length(&s, true), least_length(&star, &s, 3), SLACK);
}

/* The tree is larger than any sector. */
START_TEST(a_thorough_search_leaves_the_first_local_optimum)
{
    const square s = random_square(1, MOST, NOISY);
    ck_assert_double_lt(refined_length(&s, true), refined_length(&s, false) - SLACK);
}

static void write_squares(const char *path, int count, int squares)
{
    FILE *file = fopen(path, "w");
    for (int number = 0; number < squares; number++) {
        const square s = random_square((uint64_t)number / 2, count, TREELESS);
        (void)fprintf(file, "%d\n", count);
        for (int x = 0; x < count; x++) {
            (void)fprintf(file, "t%d", x);
            for (int y = 0; y < x; y++)
                (void)fprintf(file, " %.5f", s.d[x * count + y]);
            (void)fputc('\n', file);
        }
    }
    ck_assert_int_eq(fclose(file), 0);
}

/* The only replicate is the matrix again. Joining alone gives another topology, which would not
 * support every branch. */
START_TEST(replicates_are_refined_too)
{
    write_squares("m", 11, 2);
    shell_ok(
        "topology() { kacs tree --matrix m \"$@\" | sed -E 's/[)][0-9]+/)/g; s/:[0-9.]+//g'; };"
        "test \"$(topology)\" != \"$(topology --refine)\"");
    ck_assert_str_eq(shell_ok("kacs tree --matrix m --refine | grep -o ')[0-9]*:' | sort -u"),
                     ")100:\n");
}

START_TEST(threads_change_nothing)
{
    write_squares("m", 16, 8);
    shell_ok(
        "set -- tree --refine --matrix m; kacs \"$@\" -t 1 >one; kacs \"$@\" -t 3 | cmp - one");
}

/* Every topology is as short as any other, and tenths are not exact in binary. */
START_TEST(ties_leave_the_joined_tree_as_it_is)
{
    shell("awk 'BEGIN { print 40; for (x = 0; x < 40; x++) { printf \"t%%d\", x;"
          "  for (y = 0; y < x; y++) printf \" %%g\", %s; print \"\" } }' >m",
          _i ? "(x + y) / 10" : "0");
    shell_ok("kacs tree --matrix m >joined; kacs tree --matrix m --refine | cmp - joined");
}

static bool is_refined(const kacs_matrix *matrix, kacs_refine refine)
{
    kacs_options options = on_threads(1);
    options.refine = refine;
    kacs_tree *tree = NULL;
    FILE *page = fopen("page", "w");
    ck_assert(kacs_tree_compute(matrix, &options, &tree, NULL) == KACS_OK &&
              kacs_report_write(tree, NULL, NULL, NULL, page, NULL) == KACS_OK &&
              fclose(page) == 0);
    kacs_tree_free(tree);
    return shell("grep -q 'refined by balanced minimum evolution' page")->status == 0;
}

START_TEST(the_matrix_decides_unless_the_caller_does)
{
    write_squares("m", 5, 1);
    kacs_matrix *matrix = NULL;
    ck_assert_int_eq(kacs_matrix_read("m", NULL, &matrix, NULL), KACS_OK);
    ck_assert(!is_refined(matrix, KACS_REFINE_AUTO) && is_refined(matrix, KACS_REFINE_ON));
    matrix->wants_refining = true;
    ck_assert(is_refined(matrix, KACS_REFINE_AUTO) && !is_refined(matrix, KACS_REFINE_OFF));
    kacs_matrix_free(matrix);
}

START_TEST(the_flags_are_checked)
{
    write_lineage(4, 500);
    shell_ok("kacs dist --refine --refine --report page g; grep -q 'minimum evolution' page");
    shell_ok("kacs tree g/[012].fa >joined; kacs tree --refine g/[012].fa | cmp - joined");
    shell_fails("kacs tree --refine --no-refine g", 2, "give either --refine or --no-refine");
    shell_fails("kacs dist --no-refine=1 g", 2, "--no-refine takes no value");
    write_squares("m", MOST, 1);
    shell_fails("kacs tree --matrix m --refine --max-memory 200K", 1,
                "--max-memory if the computer has more, or use --no-refine");
}

static bool cancel_second_report(void *reports, double share)
{
    return share > 0 || ++*(int *)reports < 2;
}

START_TEST(refining_can_be_cancelled)
{
    write_squares("m", MOST, 1);
    int reports = 0;
    kacs_options options = on_threads(1);
    options.refine = KACS_REFINE_ON;
    options.on_progress = cancel_second_report;
    options.context = &reports;
    kacs_matrix *matrix = NULL;
    kacs_tree *tree = NULL;
    ck_assert_int_eq(kacs_matrix_read("m", NULL, &matrix, NULL), KACS_OK);
    ck_assert_int_eq(kacs_tree_compute(matrix, &options, &tree, NULL), KACS_ERROR_CANCELLED);
    ck_assert_ptr_null(tree);
    kacs_matrix_free(matrix);
}

SUITE("refine")
{
    tcase_add_loop_test(tests, no_neighbour_is_shorter_and_the_branches_are_balanced, 0, 15);
    tcase_add_loop_test(tests, a_thorough_search_finds_the_shortest_of_all_small_trees, 0, KINDS);
    tcase_add_test(tests, a_thorough_search_leaves_the_first_local_optimum);
    tcase_add_test(tests, replicates_are_refined_too);
    tcase_add_test(tests, threads_change_nothing);
    tcase_add_loop_test(tests, ties_leave_the_joined_tree_as_it_is, 0, 2);
    tcase_add_test(tests, the_matrix_decides_unless_the_caller_does);
    tcase_add_test(tests, the_flags_are_checked);
    tcase_add_test(tests, refining_can_be_cancelled);
}
