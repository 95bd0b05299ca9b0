/* The table of pairs, when it selects the close ones. */
#include "core/decimal.h"
#include "pairs/matrix.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

/* Near a tie, where scaling and rounding alone would go wrong. */
START_TEST(a_number_is_compared_as_printf_writes_it)
{
    rng r = {1};
    for (int n = 0; n < 20000; n++) {
        const double tie = ((double)(random_word(&r) >> random_below(&r, 64)) + 0.5) / 1e10;
        const double value = n % 2 ? tie : nextafter(tie, n % 4 ? 0 : INFINITY);
        char text[64];
        (void)snprintf(text, sizeof text, "%.10f", value);
        EXPECT(kacs_as_written(value, 10) == strtod(text, NULL), "%a", value);
    }
}

static const struct {
    size_t queries;
    int nearest;
    double max_distance;
    const char *pairs;
} selections[] = {
    {1, 0, -1, "ab ac ad ae\n"}, {0, 0, 0.01, "ac ad\n"}, {0, 0, 0, "\n"},
    {1, 1, -1, "ad\n"},          {1, 3, 0.01, "ad ac\n"},
};

START_TEST(only_close_and_informed_pairs_are_selected)
{
    /* Taxon e is at 0 from all, for want of evidence. */
    double from_a[] = {0.01000000006, 0.01000000004, 0.005, 0};
    double all[] = {from_a[0], from_a[1], 1, from_a[2], 1, 1, 0, 0, 0, 0};
    char names[][2] = {"a", "b", "c", "d", "e"};
    const kacs_matrix matrix = {
        {5, .queries = selections[_i].queries},
        .columns = (kacs_column[]){KACS_COLUMN_END},
        .count = 5,
        .names = (char *[]){names[0], names[1], names[2], names[3], names[4]},
        .groups = (uint32_t[]){1, 1, 1, 1, 1},
        .verdicts = (kacs_verdict[5]){[4] = {KACS_SAMPLE_PARTIAL, .lacking = 0.9}},
        .distances = selections[_i].queries ? from_a : all};
    kacs_options options = on_threads(1);
    options.nearest = selections[_i].nearest;
    options.max_distance = selections[_i].max_distance;
    FILE *stream = fopen("out", "w");
    ck_assert(kacs_matrix_write(&matrix, KACS_FORMAT_TSV, &options, stream, NULL) == KACS_OK &&
              fclose(stream) == 0);
    ck_assert_str_eq(shell_ok("awk 'NR > 1 { print $1 $2 }' out | paste -sd ' '"),
                     selections[_i].pairs);
}

START_TEST(a_limit_implies_tsv)
{
    write_three();
    ck_assert_str_eq(shell_ok("cp a.fa d.fa; kacs dist --max-distance 0 ?.fa | cut -f 1-3"),
                     "x\ty\tdistance\na\td\t0.0000000000\n");
}

SUITE("pairs")
{
    tcase_add_test(tests, a_number_is_compared_as_printf_writes_it);
    tcase_add_loop_test(tests, only_close_and_informed_pairs_are_selected, 0, COUNT(selections));
    tcase_add_test(tests, a_limit_implies_tsv);
}
