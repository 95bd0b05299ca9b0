/* Sketches, and the verdicts and representatives that rest on a genome's relatives. */
#include "sketch/representative.h"
#include "sketch/sketch.h"
#include "sketch/verdict.h"

#include "support/cases.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LENGTH = 400000
};

START_TEST(a_distance_is_the_divergence_on_either_strand_and_at_any_scale)
{
    rng r = {(uint64_t)_i};
    char *genome = random_letters(&r, "ACGT", LENGTH);
    char *relative = mutated(&r, genome, "ACGT", 0.02, 0);
    char *reversed = reverse_complement(genome);
    char *stranger = random_letters(&r, "ACGT", LENGTH);
    const char *part = genome + LENGTH - LENGTH / 20;
    kacs_genomes *genomes =
        genomes_of((const char *[]){genome, relative, reversed, stranger, part}, 5, NULL);
    kacs_sketch *s = kacs_sketches_make(genomes, 0, true, quiet_context());
    size_t differences = 0;
    for (size_t n = 0; n < LENGTH; n++)
        differences += genome[n] != relative[n];
    ck_assert_double_eq_tol(kacs_sketch_distance(&s[0], &s[1]), (double)differences / LENGTH,
                            0.003);
    ck_assert(s[0].count == s[2].count &&
              memcmp(s[0].hashes, s[2].hashes, s[0].count * sizeof *s->hashes) == 0);
    ck_assert(kacs_sketch_distance(&s[0], &s[3]) > 0.3);
    ck_assert(s[4].scale < s[0].scale && kacs_sketch_distance(&s[4], &s[0]) == 0);

    kacs_sketch fine;
    ck_assert(kacs_sketch_text(&fine, &genomes->items->text, s[0].scale - 1, true));
    ck_assert(fine.count > 3 * s[0].count &&
              memcmp(fine.hashes, s[0].hashes, s[0].count * sizeof *s->hashes) == 0);
    free(fine.hashes);
    kacs_sketches_free(s, 5);
    kacs_genomes_free(genomes);
    free(genome);
    free(relative);
    free(reversed);
    free(stranger);
}

static const struct {
    int64_t length; /* beside a relative of 1,000 */
    kacs_qc_metrics metrics;
    kacs_sample_status status;
} samples[] = {
    {1000, {.missing = 0.05}, KACS_SAMPLE_OK},
    {700, {.missing = 0.3}, KACS_SAMPLE_PARTIAL},
    {1000, {.missing = 0.25, .usual_missing = 0.15}, KACS_SAMPLE_OK},
    {600, {.missing = 0.4, .usual_missing = 0.4}, KACS_SAMPLE_PARTIAL},
    {900,
     {.missing = 0.3, .foreign = 0.2, .divergence = 0.02},
     KACS_SAMPLE_OK}, /* another strain */
    {1000, {.missing = 0.3, .foreign = 0.3}, KACS_SAMPLE_PARTIAL},
    {1300, {.missing = 0.3, .duplicated = 0.3, .conflicting = 9}, KACS_SAMPLE_MIXED},
    {2000, {.duplicated = 1}, KACS_SAMPLE_OK}, /* a circle, twice round */
    {1000, {.ambiguous = 12, .ambiguous_variable = 10, .variable = 0.02}, KACS_SAMPLE_MIXED},
    {1000, {.ambiguous = 90, .ambiguous_variable = 10, .variable = 0.1}, KACS_SAMPLE_OK},
    {1500, {.foreign = 0.33}, KACS_SAMPLE_CONTAMINATED},
    {1300, {.foreign = 0.3, .divergence = 0.02}, KACS_SAMPLE_OK},
    {1100, {.foreign = 0.1}, KACS_SAMPLE_OK}, /* a host with its plasmid */
};

START_TEST(a_sample_is_judged_beside_its_relatives)
{
    const kacs_genome relative = {.text.length = 1000};
    const kacs_genome genome = {.text.length = samples[_i].length, .record_count = 20};
    kacs_qc_metrics metrics = samples[_i].metrics;
    metrics.relative = &relative;
    ck_assert_int_eq(kacs_judge_genome(&genome, &metrics).status, samples[_i].status);
}

static kacs_genome draft_of(int64_t length, size_t contigs)
{
    const uint64_t each = (uint64_t)length / contigs;
    return (kacs_genome){.text.length = length,
                         .record_count = contigs,
                         .substrings = contigs * each * (each + 1) / 2};
}

START_TEST(the_representative_is_complete_well_assembled_and_then_central)
{
    kacs_genome items[] = {draft_of(400000, 1),   draft_of(1900000, 900), draft_of(1000000, 500),
                           draft_of(1000000, 30), draft_of(1010000, 40),  draft_of(990000, 25)};
    const kacs_genomes genomes = {items, .count = 6};
    const uint32_t members[] = {0, 1, 2, 3, 4, 5};
    const kacs_remoteness remoteness[] = {{0, 0}, {0, 0}, {0, 0}, {1, 1}, {0, 7}, {0, 8}};
    ck_assert_uint_eq(kacs_representative(&genomes, members, remoteness, 6, quiet_context()), 4);
    ck_assert_uint_eq(kacs_representative(&genomes, members, NULL, 6, quiet_context()), 5);
    ck_assert_uint_eq(kacs_representative(NULL, members, remoteness, 6, quiet_context()), 0);
}

SUITE("sketch")
{
    tcase_add_loop_test(tests, a_distance_is_the_divergence_on_either_strand_and_at_any_scale, 0,
                        3);
    tcase_add_loop_test(tests, a_sample_is_judged_beside_its_relatives, 0,
                        sizeof samples / sizeof *samples);
    tcase_add_test(tests, the_representative_is_complete_well_assembled_and_then_central);
}
