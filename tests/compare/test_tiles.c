/* Queries, and genomes that do not all fit in memory. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

START_TEST(queries_give_the_lines_of_the_whole_matrix)
{
    write_lineage(5, 1500);
    shell_ok("for d in acs subs; do kacs dist --distance $d -f tsv g | grep -v '^[23]\\|^0.1\t' "
             ">expected;"
             "  kacs dist --distance $d g/[2-4].fa --query g/0.fa --query g/1.fa | cmp - expected; "
             "done");
}

START_TEST(nearest_keeps_each_querys_closest_in_order)
{
    write_lineage(5, 1500);
    ck_assert_str_eq(shell_ok("kacs dist --query g/4.fa --query g/0.fa --nearest 3 g | cut -f 1,2 "
                              "| paste -sd ' ' | tr '\\t' -"),
                     "x-y 4-4 4-3 4-2 0-0 0-1 0-2\n");
}

START_TEST(one_query_file_can_hold_several_genomes)
{
    write_three();
    ck_assert_str_eq(
        shell_ok("cat a.fa b.fa | kacs dist --query-records --query - c.fa | cut -f 1,2"),
        "x\ty\na\tc\nb\tc\n");
}

START_TEST(too_little_memory_is_refused_with_the_amount_needed)
{
    write_lineage(3, 100000);
    shell_fails("kacs dist --max-memory 5M g", 1, "need at least");
    shell_ok("need=$(kacs dist --max-memory 5M g 2>&1 | grep -oE -m 1 'least [0-9]+M' || true);"
             "kacs dist --max-memory ${need#least } g | cmp - <(kacs dist g)");
}

START_TEST(the_amount_needed_allows_for_the_letters_that_it_would_hold)
{
    shell_ok("run() { kacs dist --dry-run \"$EXAMPLES\"/helicobacter --max-memory $1; };"
             "need=$(run 1M 2>&1 | grep -oE 'least [0-9]+M' || true);"
             "run ${need#least } | grep -w ${need#least }");
}

START_TEST(a_dry_run_of_a_tree_forecasts_its_matrix)
{
    write_lineage(4, 1500);
    ck_assert_str_eq(
        shell_ok(
            "kacs tree --dry-run --distance subs g | cut -f 1 | paste -sd ' ';"
            "kacs tree --dry-run -k 2 g | head -n 3 | cmp - <(kacs dist --dry-run g | head -n 3)"),
        "genomes pairs_to_do memory estimated_seconds\n");
    shell_fails("kacs tree --dry-run --matrix m", 2, "--dry-run needs genomes");
}

static kacs_genomes *read_on_demand(kacs_options *options)
{
    write_lineage(9, 200000);
    kacs_options_init(options);
    options->on_demand = true;
    options->max_memory = 400000;
    options->errors = 0;
    options->bootstrap = 1;
    options->threads = 1;
    kacs_genomes *genomes = read_genomes(options, (const char *[]){"g", NULL});

    /* The least that will do leaves room for only a few genomes in a tile. */
    kacs_forecast forecast;
    kacs_error error;
    ck_assert_int_eq(kacs_matrix_forecast(genomes, options, &forecast, &error), KACS_ERROR_MEMORY);
    options->max_memory = strtoull(strstr(error.message, "least ") + 6, NULL, 10) << 20;
    return genomes;
}

START_TEST(genomes_read_on_demand_give_the_same_matrix)
{
    kacs_options options;
    kacs_genomes *genomes = read_on_demand(&options);
    kacs_table *table = NULL;
    ck_assert_int_eq(kacs_plcp_compute(genomes, 8, &options, &table, NULL), KACS_ERROR_ARGUMENT);
    kacs_matrix *matrix = NULL;
    ck_assert_int_eq(kacs_matrix_compute(genomes, &options, &matrix, NULL), KACS_OK);
    FILE *file = fopen("tiled", "w");
    ck_assert_int_eq(kacs_matrix_write(matrix, KACS_FORMAT_PHYLIP, NULL, file, NULL), KACS_OK);
    ck_assert_int_eq(fclose(file), 0);
    shell_ok("kacs dist -k 0 --bootstrap 1 g | cmp - tiled");
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
}

START_TEST(a_file_that_changes_during_the_run_is_an_error)
{
    kacs_options options;
    kacs_genomes *genomes = read_on_demand(&options);
    shell_ok("echo A >>g/8.fa");
    kacs_matrix *matrix = NULL;
    kacs_error error;
    ck_assert_int_eq(kacs_matrix_compute(genomes, &options, &matrix, &error), KACS_ERROR_INPUT);
    ck_assert_str_eq(error.message, "g/8.fa: the file changed during the run");
    kacs_genomes_free(genomes);
}

START_TEST(many_genomes_need_few_open_files)
{
    write_lineage(60, 100);
    ck_assert_str_eq(
        shell_ok("ls g/* >list; ulimit -n 16; kacs dist -t 2 --store s -l list | wc -l"), "61\n");
}

SUITE("tiles")
{
    tcase_add_test(tests, queries_give_the_lines_of_the_whole_matrix);
    tcase_add_test(tests, nearest_keeps_each_querys_closest_in_order);
    tcase_add_test(tests, one_query_file_can_hold_several_genomes);
    tcase_add_test(tests, too_little_memory_is_refused_with_the_amount_needed);
    tcase_add_test(tests, the_amount_needed_allows_for_the_letters_that_it_would_hold);
    tcase_add_test(tests, a_dry_run_of_a_tree_forecasts_its_matrix);
    tcase_add_test(tests, genomes_read_on_demand_give_the_same_matrix);
    tcase_add_test(tests, a_file_that_changes_during_the_run_is_an_error);
    tcase_add_test(tests, many_genomes_need_few_open_files);
}
