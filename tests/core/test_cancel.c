/* Each phase gives the caller chances to cancel while it runs, not only before and after. */
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    PATIENCE = 6 /* reports; more than any call makes outside its loops */
};

/* It cancels only if its patience runs out before any work is reported as done. */
static bool lose_patience(void *reports, double share)
{
    return share > 0 || ++*(int *)reports < PATIENCE;
}

static kacs_options impatient_options(int *reports)
{
    kacs_options options = on_threads(1);
    options.on_progress = lose_patience;
    options.context = reports;
    return options;
}

static kacs_genomes *random_pair(size_t x_length, size_t y_length)
{
    rng r = {1};
    char *letters[] = {random_letters(&r, DNA, x_length), random_letters(&r, DNA, y_length)};
    kacs_genomes *genomes = genomes_of((const char *const *)letters, 2, NULL);
    free(letters[0]);
    free(letters[1]);
    return genomes;
}

START_TEST(reading_an_endless_file_can_be_cancelled)
{
    int reports = 0;
    const kacs_options options = impatient_options(&reports);
    shell_ok("mkfifo endless; (exec >endless 2>&-; echo '>a'; yes ACGT) &");
    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    ck_assert(kacs_input_create(&input, NULL) == KACS_OK &&
              kacs_input_add_path(input, "endless", NULL, NULL) == KACS_OK);
    ck_assert_int_eq(kacs_genomes_read(input, &options, &genomes, NULL), KACS_ERROR_CANCELLED);
    ck_assert_ptr_null(genomes);
    kacs_input_free(input);
}

START_TEST(indexing_can_be_cancelled)
{
    int reports = 0;
    const kacs_options options = impatient_options(&reports);
    kacs_genomes *genomes = random_pair(100, 300000);
    kacs_index *index = NULL;
    ck_assert_int_eq(kacs_index_build(genomes, 1, &options, &index, NULL), KACS_ERROR_CANCELLED);
    ck_assert_ptr_null(index);
    kacs_genomes_free(genomes);
}

/* With pieces of a letter or two, the first window alone has millions of anchors to extend. */
START_TEST(a_single_costly_window_can_be_cancelled)
{
    int reports = 0;
    kacs_options options = impatient_options(&reports);
    options.errors = 200;
    options.model = KACS_MODEL_EDIT;
    options.method = _i ? KACS_METHOD_YFAST : KACS_METHOD_AUTO;
    kacs_genomes *genomes = random_pair(1000, 100000);
    kacs_index *index = NULL;
    kacs_table *table = NULL;
    ck_assert_int_eq(kacs_index_build(genomes, 1, NULL, &index, NULL), KACS_OK);
    ck_assert_int_eq(kacs_index_lambda(index, genomes, 0, &options, &table, NULL),
                     KACS_ERROR_CANCELLED);
    kacs_index_free(index);
    kacs_genomes_free(genomes);
}

START_TEST(reading_a_matrix_and_joining_it_can_be_cancelled)
{
    int reports = 0;
    const kacs_options options = impatient_options(&reports);
    shell_ok("awk 'BEGIN { print 800; for (x = 0; x < 800; x++) { printf \"t%d\", x;"
             "  for (y = 0; y < x; y++) printf \" %d\", 1 + (x * y) % 7; print \"\" } }' >m");
    kacs_matrix *matrix = NULL;
    kacs_tree *tree = NULL;
    ck_assert_int_eq(kacs_matrix_read("m", &options, &matrix, NULL), KACS_ERROR_CANCELLED);
    ck_assert_int_eq(kacs_matrix_read("m", NULL, &matrix, NULL), KACS_OK);
    reports = 0;
    ck_assert_int_eq(kacs_tree_compute(matrix, &options, &tree, NULL), KACS_ERROR_CANCELLED);
    ck_assert_ptr_null(tree);
    kacs_matrix_free(matrix);
}

SUITE("cancel")
{
    tcase_add_test(tests, reading_an_endless_file_can_be_cancelled);
    tcase_add_test(tests, indexing_can_be_cancelled);
    tcase_add_loop_test(tests, a_single_costly_window_can_be_cancelled, 0, 2);
    tcase_add_test(tests, reading_a_matrix_and_joining_it_can_be_cancelled);
}
