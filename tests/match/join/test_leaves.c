/* The plans of bacteria, which no input of a test is large enough for. */
#include "match/join/leaves.h"
#include "support/random.h"
#include "support/suite.h"

enum {
    TRIALS = 300
};

static kacs_join_load random_load(rng *r, int errors, bool edit)
{
    const double targets = (double)(INT64_C(1) << (12 + random_below(r, 15)));
    return (kacs_join_load){&kacs_default_costs,
                            {&kacs_default_costs.calibration, targets, 0.25, errors, .edit = edit},
                            targets / (double)(1 + random_below(r, 20)),
                            10 + 2 * errors + (int)random_below(r, 8),
                            .threads = 1 + (int)random_below(r, 16)};
}

static bool takes(const kacs_leaf_rule *rule, uint32_t mismatches)
{
    bool taken = (mismatches & rule->kept) == 0;
    for (int s = 0; s < rule->spoiled_count; s++)
        taken = taken && (mismatches & rule->spoiled[s]) != 0;
    return taken;
}

START_TEST(exactly_one_leaf_takes_a_pair_under_hamming_distance)
{
    static kacs_join_plan plan;
    int covers = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        rng r = {seed};
        const int k = (int)(seed % (KACS_JOIN_MAX_HAMMING + 1));
        const kacs_join_load load = random_load(&r, k, false);
        kacs_join_plan_choose(&load, &plan);
        covers += k == 2 && plan.count == 7;
        for (int trial = 0; trial < TRIALS; trial++) {
            uint32_t mismatches = 0;
            for (size_t e = random_below(&r, (size_t)k + 1); e > 0; e--)
                mismatches |= 1U << random_below(&r, (size_t)load.depth);
            int takers = 0;
            for (size_t leaf = 0; leaf < plan.count; leaf++)
                takers += takes(&plan.leaves[leaf].rule, mismatches);
            EXPECT(takers == 1, "seed %d, mismatches %x", (int)seed, mismatches);
        }
    }
    ck_assert_int_gt(covers, 0);
}

/* facing[t] becomes the letter of the query that is aligned with letter t of the target; or -1. */
static void random_alignment(rng *r, int errors, int facing[KACS_KMER_BASES])
{
    for (int t = 0; t < KACS_KMER_BASES; t++)
        facing[t] = t;
    size_t at = 0;
    for (int e = 0; e < errors; e++) {
        at += random_below(r, 8);
        const int shift = (int)random_below(r, 3) - 1;
        if (shift <= 0 && at < KACS_KMER_BASES)
            facing[at++] = -1;
        for (size_t t = at; t < KACS_KMER_BASES; t++)
            facing[t] += shift;
    }
}

static bool aligns(uint32_t target_key, uint32_t query_key, const int *facing)
{
    for (; target_key; target_key &= target_key - 1, query_key &= query_key - 1)
        if (facing[__builtin_ctz(target_key)] != __builtin_ctz(query_key))
            return false;
    return true;
}

static bool is_found(const kacs_join_plan *plan, const int *facing)
{
    for (const kacs_join_leaf *leaf = plan->leaves; leaf < plan->leaves + plan->count; leaf++) {
        for (int v = 0; v < leaf->variants; v++) {
            const kacs_join_letters query = kacs_join_leaf_variant(leaf, v).letters;
            if (aligns(leaf->letters.group, query.group, facing) &&
                aligns(leaf->letters.bucket, query.bucket, facing))
                return true;
        }
    }
    return false;
}

START_TEST(some_variant_has_the_key_of_every_alignment)
{
    static kacs_join_plan plan;
    for (uint64_t seed = 0; seed < 40; seed++) {
        rng r = {seed};
        const int k = 1 + (int)(seed % KACS_JOIN_MAX_EDIT);
        const kacs_join_load load = random_load(&r, k, true);
        kacs_join_plan_choose(&load, &plan);
        for (int trial = 0; trial < TRIALS / (k * k); trial++) {
            int facing[KACS_KMER_BASES];
            random_alignment(&r, k, facing);
            EXPECT(is_found(&plan, facing), "seed %d, trial %d", (int)seed, trial);
        }
    }
}

SUITE("leaves")
{
    tcase_add_test(tests, exactly_one_leaf_takes_a_pair_under_hamming_distance);
    tcase_add_test(tests, some_variant_has_the_key_of_every_alignment);
}
