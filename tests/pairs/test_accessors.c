/* What a binding reads out of finished objects. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

START_TEST(a_copy_has_the_values_of_the_accessors)
{
    kacs_genomes *genomes = read_mitochondria();
    kacs_options options = on_threads(2);
    options.bootstrap = 2;
    kacs_matrix *matrix = matrix_of(genomes, &options);
    double values[2][4];
    for (int replicate = KACS_NO_REPLICATE; replicate < 2; replicate++) {
        ck_assert_int_eq(kacs_matrix_copy(matrix, replicate, 2, 2, values[0], NULL), KACS_OK);
        for (size_t x = 2; x < 4; x++)
            for (size_t y = 0; y < 4; y++)
                ck_assert_double_eq(values[x - 2][y],
                                    replicate < 0 ? kacs_matrix_distance(matrix, x, y)
                                                  : kacs_matrix_replicate(matrix, replicate, x, y));
    }
    ck_assert_int_eq(kacs_matrix_copy(matrix, 2, 0, 1, values[0], NULL), KACS_ERROR_ARGUMENT);
    ck_assert_int_eq(kacs_matrix_copy(matrix, 0, 3, 2, values[0], NULL), KACS_ERROR_ARGUMENT);
    ck_assert_int_eq(kacs_matrix_copy(matrix, 0, SIZE_MAX, 2, values[0], NULL),
                     KACS_ERROR_ARGUMENT);
    ck_assert_double_nan(kacs_matrix_sites(matrix, 0, 1));
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

/* Human and mouse, as the golden table of `subs` has them. */
START_TEST(the_counts_of_subs_are_those_of_its_table)
{
    kacs_genomes *genomes = read_mitochondria();
    kacs_options options = on_threads(2);
    options.distance = KACS_DISTANCE_SUBS;
    kacs_matrix *matrix = matrix_of(genomes, &options);
    ck_assert(kacs_matrix_differences(matrix, 2, 3) == 3983 &&
              kacs_matrix_differences(matrix, 3, 2) == 3983);
    ck_assert_double_eq(kacs_matrix_sites(matrix, 2, 3), 14534);
    ck_assert_double_eq_tol(kacs_matrix_covered(matrix, 2, 3), 0.893790, 1e-6);
    ck_assert_double_eq_tol(kacs_matrix_covered(matrix, 3, 2), 0.891711, 1e-6);
    ck_assert(isnan(kacs_matrix_sites(matrix, 2, 2)) && isnan(kacs_matrix_acs(matrix, 2, 3)));
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

static void expect_nan(const kacs_matrix *matrix, size_t x, size_t y)
{
    ck_assert(isnan(kacs_matrix_distance(matrix, x, y)) && isnan(kacs_matrix_acs(matrix, x, y)) &&
              isnan(kacs_matrix_replicate(matrix, 0, x, y)) &&
              isnan(kacs_matrix_differences(matrix, x, y)) &&
              isnan(kacs_matrix_sites(matrix, x, y)) && isnan(kacs_matrix_covered(matrix, x, y)));
}

/* For each distance, and for a matrix that was read. */
START_TEST(a_matrix_answers_numbers_out_of_range_with_nan)
{
    kacs_genomes *genomes = read_mitochondria();
    kacs_options options = on_threads(1);
    options.distance = (kacs_distance)(_i % 2);
    options.queries = 1;
    kacs_matrix *matrix = _i < 2 ? matrix_of(genomes, &options) : NULL;
    write_file("m", "4\na\nb 3\nc 8 9\nd 9 10 9\n");
    ck_assert(matrix || kacs_matrix_read("m", NULL, &matrix, NULL) == KACS_OK);
    ck_assert_double_gt(kacs_matrix_distance(matrix, 0, 1), 0);
    for (int replicate = -2; replicate < 2; replicate++)
        ck_assert(isnan(kacs_matrix_replicate(matrix, replicate, 0, 1)) &&
                  isnan(kacs_matrix_replicate(matrix, replicate, 1, 1)));
    expect_nan(matrix, 0, 4);
    expect_nan(matrix, SIZE_MAX, 0);
    expect_nan(matrix, 4, 4);
    if (_i < 2)
        expect_nan(matrix, 1, 2);
    ck_assert_ptr_null(kacs_matrix_name(matrix, 4));
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

START_TEST(other_objects_answer_them_with_zeros)
{
    kacs_genomes *genomes = genomes_of((const char *[]){"ACGTACGGT"}, 1, NULL);
    ck_assert(!kacs_genomes_name(genomes, 1) && !kacs_genomes_length(genomes, 1) &&
              !kacs_genomes_records(genomes, 1) && !kacs_genomes_ambiguous(genomes, 1) &&
              !kacs_genomes_file(genomes, 1));
    kacs_input *input = NULL;
    kacs_table *table = NULL;
    kacs_overlaps *overlaps = NULL;
    ck_assert(kacs_input_create(&input, NULL) == KACS_OK &&
              kacs_plcp_compute(genomes, 0, NULL, &table, NULL) == KACS_OK &&
              kacs_overlaps_compute(genomes, 0, NULL, &overlaps, NULL) == KACS_OK);
    kacs_row row = {.record = "", .length = 1};
    kacs_overlap overlap = {.query = ""};
    kacs_table_row(table, 9, &row);
    kacs_overlaps_get(overlaps, 0, &overlap);
    ck_assert(!kacs_input_path(input, 0) && !row.record && !row.length && !overlap.query);
    ck_assert_int_eq(kacs_table_copy_rows(table, 9, 1, &row, NULL), KACS_ERROR_ARGUMENT);
    kacs_overlaps_free(overlaps);
    kacs_table_free(table);
    kacs_input_free(input);
    kacs_genomes_free(genomes);
}

static void put_clade(FILE *stream, const kacs_tree *tree, int64_t node)
{
    const int64_t first = kacs_tree_first_child(tree, node);
    for (int64_t child = first; child != KACS_NO_NODE;
         child = kacs_tree_next_sibling(tree, child)) {
        ck_assert_int_eq(kacs_tree_parent(tree, child), node);
        (void)fputc(child == first ? '(' : ',', stream);
        put_clade(stream, tree, child);
        if (kacs_tree_support(tree, child) != KACS_NO_SUPPORT)
            (void)fprintf(stream, "%d", kacs_tree_support(tree, child));
        (void)fprintf(stream, ":%.10f", kacs_tree_length(tree, child));
    }
    (void)fputs(first == KACS_NO_NODE ? kacs_tree_name(tree, node) : ")", stream);
}

START_TEST(the_nodes_of_a_tree_spell_its_newick)
{
    kacs_genomes *genomes = read_mitochondria();
    kacs_options options = on_threads(2);
    options.bootstrap = 5;
    options.midpoint = _i;
    kacs_matrix *matrix = matrix_of(genomes, &options);
    kacs_tree *tree = NULL;
    ck_assert_int_eq(kacs_tree_compute(matrix, &options, &tree, NULL), KACS_OK);
    const int64_t root = kacs_tree_root(tree);
    const int64_t nodes = kacs_tree_nodes(tree);
    FILE *stream = fopen("trees", "w");
    put_clade(stream, tree, root);
    (void)fputs(";\n", stream);
    ck_assert(kacs_tree_write(tree, NULL, stream, NULL) == KACS_OK && fclose(stream) == 0);
    ck_assert_str_eq(shell_ok("uniq -c trees | awk '{ print $1 }'"), "2\n");

    ck_assert(kacs_tree_leaves(tree) == 4 && nodes == 6 + _i &&
              kacs_tree_is_rooted(tree) == (bool)_i);
    ck_assert(kacs_tree_parent(tree, root) == KACS_NO_NODE && kacs_tree_length(tree, root) == 0 &&
              !kacs_tree_name(tree, root));
    ck_assert(isnan(kacs_tree_length(tree, nodes)) && !kacs_tree_name(tree, -1) &&
              kacs_tree_first_child(tree, KACS_NO_NODE) == KACS_NO_NODE);
    kacs_tree_free(tree);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

SUITE("accessors")
{
    tcase_add_test(tests, a_copy_has_the_values_of_the_accessors);
    tcase_add_test(tests, the_counts_of_subs_are_those_of_its_table);
    tcase_add_loop_test(tests, a_matrix_answers_numbers_out_of_range_with_nan, 0, 3);
    tcase_add_test(tests, other_objects_answer_them_with_zeros);
    tcase_add_loop_test(tests, the_nodes_of_a_tree_spell_its_newick, 0, 2);
}
