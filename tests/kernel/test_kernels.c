/* Each kernel against the portable one, on the same random input. The search and descent tests hold
 * the portable one against the oracle. */
#include "kernel/kernel.h"
#include "support/random.h"
#include "support/suite.h"

#include <string.h>

enum {
    WORDS = 64 + KACS_KERNEL_SLACK,
    RESULT_WORDS = 512
};

typedef union result {
    uint64_t words[RESULT_WORDS];
    uint32_t halves[2 * RESULT_WORDS];
    uint16_t keys[4 * RESULT_WORDS];
} result;

/* Words that differ from one base in a few bits. */
static void near_words(rng *r, uint64_t base, uint64_t mask, uint64_t *words)
{
    for (int w = 0; w < WORDS; w++) {
        uint64_t noise = UINT64_MAX;
        for (size_t thinning = 2 + random_below(r, 4); thinning > 0; thinning--)
            noise &= random_word(r);
        words[w] = (base ^ noise) & mask;
    }
}

static void run_filter(const kacs_kernel *kernel, rng *r, result *out)
{
    uint64_t words[WORDS];
    uint64_t letters = UINT64_MAX << 2 * random_below(r, 31) >> 2;
    kacs_pattern pattern = {.word = random_word(r) >> 2,
                            .exact = letters & letters << 50,
                            .counted = letters & UINT64_C(0xaaaaaaaaaaaaaaaa),
                            .lower = letters & UINT64_C(0x5555555555555555),
                            .letter_bits = 2};
    pattern.errors = (int)random_below(r, 6);
    pattern.edit = random_chance(r, 0.5);
    near_words(r, pattern.word, UINT64_MAX >> 2, words);
    out->words[0] = kernel->filter_words(words, 1 + random_below(r, 64), &pattern);
}

static void run_keys(const kacs_kernel *kernel, rng *r, result *out)
{
    uint64_t kmers[WORDS];
    near_words(r, random_word(r), UINT64_MAX, kmers);
    kacs_shape shape = {.protein = random_chance(r, 0.3),
                        .second_plane = 8 * (int)random_below(r, 2)};
    shape.fields = (int)random_below(r, shape.protein ? 4 : 9);
    for (int f = 0; f < shape.fields; f++) {
        shape.field[f].offset = (int)random_below(r, shape.protein ? 10 : 29);
        shape.field[f].letters =
            1 + (int)random_below(r, shape.fields > (shape.protein ? 1 : 4) ? 1 : 2);
    }
    size_t count = random_below(r, 65);
    kernel->extract_keys(kmers, count, &shape, out->keys);
    memset(out->keys + count, 0, KACS_KERNEL_SLACK * sizeof *out->keys);
}

static void run_panels(const kacs_kernel *kernel, rng *r, result *out)
{
    uint64_t queries[WORDS];
    uint64_t targets[WORDS];
    uint32_t places[WORDS];
    uint64_t base = random_word(r);
    near_words(r, base, UINT64_C(0x7fffffff7fffffff), queries);
    near_words(r, base, UINT64_C(0x7fffffff7fffffff), targets);
    for (int t = 0; t < WORDS; t++) {
        places[t] = (uint32_t)random_below(r, 20) - 10;
        uint64_t end = UINT64_C(2) << random_below(r, 30);
        if (random_chance(r, 0.2))
            targets[t] = (targets[t] & ((end - 1) << 32 | (end - 1))) | end | KACS_KMER_SHORT;
    }
    kacs_range ranges[] = {{0, 3}, {2, 40}, {5, 5}, {63, 64}};
    kacs_panels panels = {4, ranges, queries, targets, WORDS, .protein = random_chance(r, 0.4)};
    panels.errors = (int)random_below(r, 1 + KACS_PANEL_MAX_ERRORS);
    panels.target_places = random_chance(r, 0.6) ? places : NULL;
    panels.query_places = panels.target_places && random_chance(r, 0.5) ? places : NULL;
    panels.exclusion = (uint32_t)random_below(r, 3);
    panels.reach = out->halves;
    panels.places = out->halves + WORDS;
    kernel->compare_panels(&panels);
}

/* The k-mers agree in the shared letters, and one target may be short. */
static void run_buckets(const kacs_kernel *kernel, rng *r, result *out)
{
    uint64_t kmers[2][WORDS];
    const uint64_t shared = random_word(r) >> 49 << random_below(r, 8);
    const uint64_t open = UINT64_C(0x7fffffff7fffffff) & ~(shared | shared << 32);
    const uint64_t base = random_word(r);
    near_words(r, base, open, kmers[0]);
    near_words(r, base, open, kmers[1]);
    if (random_chance(r, 0.3))
        kmers[1][random_below(r, 64)] |= KACS_KMER_SHORT | 1U << 30;
    uint16_t scratch[4 * WORDS] = {0};
    const uint32_t query_ends[] = {3, 3, 9, 47, 64};
    const uint32_t target_bounds[] = {0, 1, 8, 8, 13, 64};
    kernel->compare_buckets(&(kacs_buckets){5, query_ends, target_bounds, kmers[0], kmers[1],
                                            (uint32_t)shared, (int)random_below(r, 9), out->halves,
                                            scratch});
    memset(out->halves + 64, 0, KACS_KERNEL_SLACK * sizeof *out->halves);
}

static void run_kmers(const kacs_kernel *kernel, rng *r, result *out)
{
    uint64_t low = random_word(r);
    kernel->extract_kmers(low, random_word(r), out->words);
}

/* The text is nearly all one letter, so that some places pass. */
static void run_places(const kacs_kernel *kernel, rng *r, result *out)
{
    uint64_t planes[2][WORDS] = {{0}};
    uint32_t places[64];
    for (int n = 0; n < 6; n++)
        planes[n % 2][random_below(r, WORDS)] |= UINT64_C(1) << random_below(r, 64);
    for (int p = 0; p < 64; p++)
        places[p] = (uint32_t)random_below(r, 1600);
    kacs_packed_window packed = {planes[0], 1600, planes[1], 1 + (int64_t)random_below(r, 900),
                                 20,        1};
    out->words[0] = kernel->filter_places(places, random_word(r), &packed);
}

static void run_counters(const kacs_kernel *kernel, rng *r, result *out)
{
    uint64_t row[WORDS];
    kacs_counters counters = {out->words, 24, 8 + 8 * random_below(r, 3), 0};
    counters.depth = 1 + (int)random_below(r, 12);
    for (int n = 0; n < 30; n++) {
        near_words(r, n % 3 ? 0 : random_word(r), UINT64_MAX, row);
        out->words[RESULT_WORDS - 1 - n] =
            kernel->count_mask(&counters, row, random_below(r, 2000), n < 20);
    }
}

static void run_myers(const kacs_kernel *kernel, rng *r, result *out)
{
    _Alignas(64) uint64_t scratch[4 * KACS_MYERS_SCRATCH];
    uint64_t text[WORDS];
    uint64_t pattern[WORDS];
    uint64_t base = random_word(r);
    near_words(r, base, UINT64_MAX, text);
    near_words(r, base, UINT64_MAX, pattern);
    kacs_myers search = {text, .pattern = pattern, .scratch = scratch, .ends = out->words};
    search.planes = random_chance(r, 0.7) ? 2 : 5;
    search.text_blocks = 1 + (int64_t)random_below(r, (size_t)(WORDS / search.planes));
    search.length = 1 + (int64_t)random_below(r, 256);
    search.errors = (int)random_below(r, (size_t)search.length / 2);
    kernel->find_ends(&search);
}

static void (*const runs[])(const kacs_kernel *, rng *, result *) = {
    run_filter, run_places, run_kmers, run_keys, run_panels, run_buckets, run_counters, run_myers};

START_TEST(each_kernel_equals_the_portable_one)
{
    int with_bits = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        result expected = {{0}};
        runs[_i](&kacs_kernel_portable, &(rng){seed}, &expected);
        with_bits += expected.words[0] != 0;
        for (size_t rank = 1; kacs_kernel_available(rank); rank++) {
            result found = {{0}};
            runs[_i](kacs_kernel_available(rank), &(rng){seed}, &found);
            EXPECT(memcmp(found.words, expected.words, sizeof found.words) == 0, "%s, seed %d",
                   kacs_kernel_available(rank)->name, (int)seed);
        }
    }
    ck_assert_int_gt(with_bits, 50);
}

SUITE("kernel")
{
    tcase_add_loop_test(tests, each_kernel_equals_the_portable_one, 0, COUNT(runs));
}
