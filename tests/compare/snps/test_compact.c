/* Viruses, organelles, segments and circles lose no SNP to the filters that drafts need. */
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    VIRUS = 30000,
    PLASTID = 150000,
    REPEAT = 20000
};

static long count_of(const char *first, const char *second)
{
    write_records("x.fa", first);
    write_records("y.fa", second);
    return count_between("x", "y", "x.fa y.fa");
}

START_TEST(dense_changes_and_the_very_ends_count)
{
    char *x = random_letters(&(rng){1}, DNA, VIRUS);
    char *y = must_copy(x);
    plant_snps(y, 22000, 30, 25);
    plant_snps(y, 40, 2, VIRUS - 80);
    ck_assert_int_eq(count_of(x, y), 32);
    ck_assert_str_eq(shell_ok("kacs snps ?.fa | grep -vc '^#'"), "32\n");
    free(x);
    free(y);
}

START_TEST(a_segment_of_another_strain_counts_and_one_of_another_kind_is_no_link)
{
    rng r = {2};
    char *x = random_letters(&r, DNA, 13600);
    for (size_t p = 1700; p < 13600; p += 1700)
        x[p] = '*';
    char *y = must_copy(x);
    char *unrelated = random_letters(&r, DNA, 1699);
    if (_i)
        memcpy(y + 1701, unrelated, 1699);
    else
        plant_snps(y, 1750, 50, 31);
    write_records("z.fa", x);
    write_records("x.fa", x);
    write_records("y.fa", y);
    ck_assert_int_eq(count_between("x", "y", "?.fa"), _i ? -1 : 50);
    free(unrelated);
    free(x);
    free(y);
}

/* The copies of a plastid's inverted repeat correct each other. */
START_TEST(a_change_in_both_copies_of_a_repeat_counts)
{
    char *genomes[2];
    for (int g = 0; g < 2; g++) {
        char *plastid = random_letters(&(rng){3}, DNA, PLASTID - REPEAT);
        plant_snps(plastid, 9000, (size_t)g, 1);
        char *turned = reverse_complement(plastid);
        genomes[g] = joined(joined(plastid, must_copy(turned + strlen(turned) - REPEAT)),
                            random_letters(&(rng){4}, DNA, 9000));
        free(turned);
    }
    const long count = count_of(genomes[0], genomes[1]);
    ck_assert(count == 1 || count == 2);
    free(genomes[0]);
    free(genomes[1]);
}

/* Frees the circle, and returns it from another start and so many bases past its end. */
static char *assembled(char *circle, size_t start, size_t overlap)
{
    const size_t length = strlen(circle);
    char *letters = must_allocate(length + overlap + 1, 1);
    for (size_t p = 0; p < length + overlap; p++)
        letters[p] = circle[(start + p) % length];
    free(circle);
    return letters;
}

START_TEST(a_circle_counts_once_however_far_it_was_assembled)
{
    static const size_t overlaps[][2] = {{0, 0}, {8000, 0}, {8000, 5000}, {16000, 16000}};
    char *x = random_letters(&(rng){5}, DNA, 16000);
    char *y = must_copy(x);
    plant_snps(y, 700, 12, 1300);
    x = assembled(x, 0, overlaps[_i][0]);
    y = assembled(y, 4000, overlaps[_i][1]);
    ck_assert_int_eq(count_of(x, y), 12);
    ck_assert_str_eq(shell_ok("kacs qc ?.fa | cut -f 2 | xargs"), "status ok ok\n");
    free(x);
    free(y);
}

SUITE("snp-compact")
{
    tcase_add_test(tests, dense_changes_and_the_very_ends_count);
    tcase_add_loop_test(
        tests, a_segment_of_another_strain_counts_and_one_of_another_kind_is_no_link, 0, 2);
    tcase_add_test(tests, a_change_in_both_copies_of_a_repeat_counts);
    tcase_add_loop_test(tests, a_circle_counts_once_however_far_it_was_assembled, 0, 4);
}
