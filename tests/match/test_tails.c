/* The sums of long matches, and the QC metrics that a store keeps of them. */
#include "match/result.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>

START_TEST(a_run_of_lengths_adds_what_each_exceeds)
{
    rng r = {(uint64_t)_i};
    const int64_t longest = 1 + (int64_t)random_below(&r, (size_t)40 << _i);
    const int64_t shortest = 1 + (int64_t)random_below(&r, (size_t)longest);
    kacs_tails tails = {{0}};
    kacs_tails_add(&tails, shortest, longest);
    int64_t bound = KACS_FIRST_TAIL;
    for (int t = 0; t < KACS_TAILS; t++, bound *= KACS_TAIL_STEP) {
        int64_t sum = 0;
        for (int64_t length = shortest; length <= longest; length++)
            sum += kacs_max(length - bound, 0);
        ck_assert_uint_eq(tails.above[t], (uint64_t)sum);
    }
}

/* One match among starts that each match 15 letters. */
static uint8_t excess_of(int64_t match, int64_t others)
{
    kacs_tails tails = {{0}};
    kacs_tails_add(&tails, 1, match);
    return kacs_tails_excess(&tails, (uint64_t)(match * (match + 1) / 2 + 15 * others),
                             match + others);
}

START_TEST(a_long_match_is_excess_unless_it_is_most_of_the_genome)
{
    ck_assert_uint_ge(excess_of(100000, 5000000), 97);
    ck_assert_uint_le(excess_of(1000, 5000000), 1);
    ck_assert_uint_le(excess_of(100000, 10000), 5);
    ck_assert_uint_le(excess_of(5000000, 10000), 5);
}

/* So many close relatives are searched as a cohort, which remembers the sums of passages. */
START_TEST(every_exact_search_stores_the_same_bytes)
{
    rng r = {1};
    char *ancestor = random_letters(&r, DNA, 20000);
    shell_ok("mkdir g");
    for (int n = 0; n < 40; n++) {
        char path[32];
        (void)snprintf(path, sizeof path, "g/%d.fa", n);
        char *genome = joined(evolved(&r, ancestor, 0.0003, true),
                              random_letters(&r, DNA, random_below(&r, 3000)));
        write_records(path, genome);
        free(genome);
    }
    free(ancestor);
    shell_ok("kacs dist -v -t 2 --store a g 2>&1 >out | grep 'shared by a collection';"
             "kacs dist -t 1 --method yfast --store b g >out;"
             "kacs store --compact a; kacs store --compact b; cmp a/* b/*");
}

SUITE("tails")
{
    tcase_add_loop_test(tests, a_run_of_lengths_adds_what_each_exceeds, 0, 16);
    tcase_add_test(tests, a_long_match_is_excess_unless_it_is_most_of_the_genome);
    tcase_add_test(tests, every_exact_search_stores_the_same_bytes);
}
