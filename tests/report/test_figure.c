/* The figure's colours, numbers, groups and geometry. tests/report has what only a browser shows.
 */
#include "report/figure/figure.h"
#include "report/figure/labels.h"
#include "support/pitfalls.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

static double lightness(int ramp, int shade)
{
    const unsigned colour = kacs_shade_colour(ramp, shade);
    return 0.3 * (colour >> 16) + 0.59 * (colour >> 8 & 0xff) + 0.11 * (colour & 0xff);
}

START_TEST(the_least_distance_is_plainly_lighter_than_0)
{
    double distances[] = {0.05, 0.04, 0.06};
    const kacs_spread spread = kacs_spread_of(distances, 3);
    const kacs_colour_scale scale = kacs_colour_scale_of(&spread, (kacs_scale_kind)_i);
    ck_assert(kacs_shade_of(&scale, 0) == KACS_SHADE_ZERO && kacs_shade_of(&scale, 0.04) == 1 &&
              kacs_shade_of(&scale, 0.06) == KACS_RAMP_SHADES);
    for (int ramp = 0; ramp < KACS_RAMPS; ramp++) {
        ck_assert_double_gt(lightness(ramp, 1), lightness(ramp, KACS_SHADE_ZERO) + 50);
        for (int shade = 1; shade <= KACS_SHADE_BEYOND; shade++)
            ck_assert_double_gt(lightness(ramp, shade), lightness(ramp, shade - 1));
    }
}

START_TEST(an_outgroup_lies_beyond_the_linear_ramp_and_on_the_logarithmic_one)
{
    double distances[] = {2, 9, 14, 20, 20, 30, 9000, 9001, 9002, 9003};
    const kacs_spread spread = kacs_spread_of(distances, COUNT(distances));
    const kacs_colour_scale linear = kacs_colour_scale_of(&spread, KACS_SCALE_LINEAR);
    const kacs_colour_scale logarithmic = kacs_colour_scale_of(&spread, KACS_SCALE_LOG);
    ck_assert_int_eq(kacs_shade_of(&linear, 30), KACS_RAMP_SHADES);
    ck_assert_int_eq(kacs_shade_of(&linear, 9000), KACS_SHADE_BEYOND);
    ck_assert_int_eq(kacs_shade_of(&logarithmic, 30), 11);
    ck_assert_int_eq(kacs_shade_of(&logarithmic, 9003), KACS_RAMP_SHADES);
}

START_TEST(one_species_among_many_is_not_set_apart)
{
    double species[] = {0.04, 0.05, 0.05, 0.6, 0.7, 0.8, 0.8, 0.9, 0.9, 0.9};
    double strains[] = {4e-5, 5e-5, 5e-5, 0.6, 0.7, 0.8, 0.8, 0.9, 0.9, 0.9};
    double outgroup[] = {0.04, 0.04, 0.04, 0.05, 0.05, 0.05, 0.9, 0.9, 0.9, 0.9};
    ck_assert_double_eq(kacs_spread_of(species, COUNT(species)).near, 0.9);
    ck_assert_double_eq(kacs_spread_of(strains, COUNT(strains)).near, 5e-5);
    ck_assert_double_eq(kacs_spread_of(outgroup, COUNT(outgroup)).near, 0.05);
}

START_TEST(numbers_have_no_exponent)
{
    ck_assert_str_eq(kacs_numeral_of_distance(5.298e-05, false).text, "0.0000530");
    ck_assert_str_eq(kacs_numeral_of_distance(0.001, false).text, "0.00100");
    ck_assert_str_eq(kacs_numeral_of_distance(1234567.4, true).text, "1,234,567");
    ck_assert_str_eq(kacs_numeral_of_distance(13, false).text, "13");
    ck_assert_str_eq(kacs_numeral_of_round(1e-5).text, "0.00001");
}

START_TEST(the_commonest_values_are_groups_in_natural_order)
{
    enum {
        TAXA = 2 * KACS_MOST_GROUPS + 3
    };
    char texts[TAXA][8];
    char *values[TAXA] = {NULL};
    for (int x = 1; x < TAXA; x++) {
        (void)snprintf(texts[x], sizeof texts[x], "SC%d", x < 3 ? x - 1 : (x + 1) / 2);
        values[x] = texts[x];
    }
    kacs_colouring colouring;
    ck_assert(kacs_colouring_create(&colouring, &(kacs_metadata_column){NULL, values}, TAXA));
    ck_assert(colouring.count == KACS_MOST_GROUPS && colouring.others == 2);
    ck_assert(colouring.groups[0] == KACS_NO_GROUP && colouring.groups[2] == KACS_GROUP_OTHER);
    for (int x = 3; x < TAXA; x++)
        ck_assert_int_eq(colouring.groups[x], (x - 3) / 2);
    kacs_colouring_free(&colouring);
}

/* Four isolates, and a fifth genome whose branch is so long. */
static const struct {
    int length;
    const char *options;
    const char *breaks; /* with that of the key */
} outgroups[] = {
    {20, "", "0\n"}, {9000, "", "3\n"}, {9000, "--outgroup o", "3\n"}, {9000, "--to-scale", "0\n"}};

START_TEST(only_a_branch_that_dwarfs_the_rest_is_shortened)
{
    const int n = outgroups[_i].length;
    write_file("m", "5\na\nb 2\nc 8 8\nd 9 9 3\no %d %d %d %d\n", n + 4, n + 4, n + 4, n + 5);
    ck_assert_str_eq(shell("kacs tree --matrix m %s --figure f >t; grep -c \"class='break'\" f",
                           outgroups[_i].options)
                         ->out,
                     outgroups[_i].breaks);
}

/* The count of the cells that have a colour. */
#define COUNT_CELLS                                                                                \
    "sed -n \"/id='cells'/,/^<.g>/p\" f | grep -o 'h[0-9]\\+' | "                                  \
    "awk '{ cells += substr($0, 2) } END { print cells }';"

START_TEST(what_was_not_measured_has_no_colour_and_no_length)
{
    write_pitfalls();
    const char *svg = shell_ok("kacs tree --distance subs --figure f groups >t; cat f");
    ck_assert(strstr(svg, "url(#hatching-0)") && strstr(svg, "<path class='unmeasured'"));
    ck_assert_str_eq(shell_ok(COUNT_CELLS "grep \"class='unmeasured'\" f | grep -o M | wc -l"),
                     "50\n2\n");
}

START_TEST(the_low_counts_of_a_partial_genome_have_no_colour)
{
    ck_assert_str_eq(
        shell_ok("gzip -dc \"$EXAMPLES\"/outbreak/t7.* >whole; head -c 80000 whole >part.fa;"
                 "kacs tree --distance snps --figure f --report r part.fa "
                 "\"$EXAMPLES\"/outbreak/t[1-4].* >t;" COUNT_CELLS
                 "grep -c 'no sure value' f; grep -c 'Hatched pairs (4)' r"),
        "17\n1\n1\n");
}

/* Two strains of each of two species, which are close enough to be aligned. */
START_TEST(snps_and_the_distances_between_species_have_a_key_each)
{
    const char *svg = shell_ok("for n in 1 2; do gzip -dc \"$EXAMPLES\"/outbreak/t$n.* >a$n.fa;"
                               "  sed '/^>/!s/ACG/ATG/g; /^>/!s/TT[AC]/TGA/g; /^>/!s/CAG/CCG/g; "
                               "/^>/!s/AAT/ACT/g' a$n.fa >b$n.fa; done;"
                               "kacs tree --figure f [ab]?.fa >t; cat f");
    const char *const parts[] = {">SNPs within a species<",
                                 ">Substitutions per site between species<", ">species 1<",
                                 ">species 2<", " substitutions per site</text>"};
    for (int p = 0; p < COUNT(parts); p++)
        EXPECT(strstr(svg, parts[p]), "the figure lacks %s", parts[p]);
}

START_TEST(under_subs_the_cells_have_that_one_unit_and_the_share_covered)
{
    const char *svg = shell_ok("kacs dist --distance subs -f tsv --figure f "
                               "\"$EXAMPLES\"/outbreak/t[56].* >pairs; cat f");
    ck_assert(strstr(svg, ">Substitutions per site<") && strstr(svg, "% covered</text>"));
    ck_assert(!strstr(svg, "SNP") && !strstr(svg, "e-0"));
    shell_ok("test $(grep -c \"font-size.*>$(awk 'END { printf \"%.7f\", $3 }' pairs)<\" f) = 2");
}

START_TEST(doubtful_samples_are_marked_with_their_reasons)
{
    const char *svg =
        shell_ok("gzip -dc \"$EXAMPLES\"/outbreak/t7.* >whole; head -c 130000 whole >part.fa;"
                 "fold -w 60 whole | sed '2,100s/./N/g' >gaps.fa;"
                 "kacs tree --figure f part.fa gaps.fa \"$EXAMPLES\"/outbreak/t[1-4].* >t; cat f");
    ck_assert(strstr(svg, ">partial</text>") && strstr(svg, ">part (partial): covers only 6"));
    ck_assert(strstr(svg, ">ambiguous</text>") && strstr(svg, ">gaps (ambiguous): "));
}

START_TEST(a_long_value_is_cut_only_if_that_makes_it_equal_to_no_other)
{
    write_three();
    write_file("m", "name,place\na,University Hospital 1 of the North Coast\nb,%s\n",
               _i ? "University Hospital 2 of the North Coast"
                  : "University Hospital 1 of the South Coast");
    const char *svg = shell_ok("kacs tree -k 0 --metadata m --figure f ?.fa >t; cat f");
    ck_assert_ptr_nonnull(strstr(svg, _i ? ">University Hospital 1 of the North Coast<"
                                         : ">University Hos\u2026he North Coast<"));
}

START_TEST(an_overview_has_the_groups_and_no_names)
{
    write_lineage(4, 500);
    write_file("m", "name\t<i>\n0\t=1&2\n1\tp\n2\tp\n3\t\xef\xbf\xbf\n");
    const char *svg = shell_ok("kacs tree --metadata m --figure f --overview g >t; cat f");
    ck_assert(strstr(svg, ">&#60;i&#62;</text>") && strstr(svg, ">=1&#38;2</text>"));
    ck_assert(!strstr(svg, "class='names'") && !strstr(svg, "\xef") && !strstr(svg, "display"));
}

SUITE("figure")
{
    tcase_add_loop_test(tests, the_least_distance_is_plainly_lighter_than_0, 0, KACS_SCALES);
    tcase_add_test(tests, an_outgroup_lies_beyond_the_linear_ramp_and_on_the_logarithmic_one);
    tcase_add_test(tests, one_species_among_many_is_not_set_apart);
    tcase_add_test(tests, numbers_have_no_exponent);
    tcase_add_test(tests, the_commonest_values_are_groups_in_natural_order);
    tcase_add_loop_test(tests, only_a_branch_that_dwarfs_the_rest_is_shortened, 0,
                        COUNT(outgroups));
    tcase_add_test(tests, what_was_not_measured_has_no_colour_and_no_length);
    tcase_add_test(tests, the_low_counts_of_a_partial_genome_have_no_colour);
    tcase_add_test(tests, snps_and_the_distances_between_species_have_a_key_each);
    tcase_add_test(tests, under_subs_the_cells_have_that_one_unit_and_the_share_covered);
    tcase_add_test(tests, doubtful_samples_are_marked_with_their_reasons);
    tcase_add_loop_test(tests, a_long_value_is_cut_only_if_that_makes_it_equal_to_no_other, 0, 2);
    tcase_add_test(tests, an_overview_has_the_groups_and_no_names);
}
