/* The band against Gotoh's recurrences over the whole table. */
#include "align/protein/orthologs.h"
#include "support/coding.h"
#include "support/suite.h"

#include <string.h>

enum {
    LONGEST = 800,
    NONE = -1000000
};

/* The caller frees the codes, which start after a margin. */
static uint8_t *encode(const char *protein, bool reversed)
{
    const size_t length = strlen(protein);
    uint8_t *codes = must_allocate(length + (size_t)2 * KACS_MARGIN, 1);
    memset(codes, KACS_PADDING, length + (size_t)2 * KACS_MARGIN);
    for (size_t n = 0; n < length; n++)
        codes[KACS_MARGIN + n] =
            (uint8_t)(strchr(PROTEIN, protein[reversed ? length - 1 - n : n]) - PROTEIN);
    return codes;
}

/* The best score of any two prefixes whose first letters are aligned. */
static int64_t best_extension(const uint8_t *x, const uint8_t *y)
{
    static int64_t cells[LONGEST];
    static int64_t gaps[LONGEST];
    for (int j = 0; j < LONGEST; j++)
        cells[j] = gaps[j] = NONE;
    int64_t best = 0;
    for (int i = 0; x[i] != KACS_PADDING; i++) {
        int64_t diagonal = i == 0 ? 0 : NONE;
        int64_t gap = NONE;
        for (int j = 0; y[j] != KACS_PADDING; j++) {
            gaps[j] = kacs_max(gaps[j], cells[j] - 11) - 1;
            const int64_t cell =
                kacs_max(diagonal + kacs_blosum62[x[i]][y[j]], kacs_max(gaps[j], gap));
            diagonal = cells[j];
            cells[j] = cell;
            gap = kacs_max(gap, cell - 11) - 1;
            best = kacs_max(best, cell);
        }
    }
    return best;
}

/* The runs of one direction come from its far end. */
static int64_t score_of(const kacs_runs *runs, const uint8_t *x, const uint8_t *y)
{
    int64_t score = 0;
    for (const kacs_run *run = runs->items; run < runs->items + runs->count; run++) {
        for (uint32_t n = 0; n < run->length; n++)
            score += kacs_blosum62[x[run->x + n]][y[run->y + n]];
        if (run > runs->items)
            score -= 11 + llabs(((int64_t)run->x - run->y) - ((int64_t)run[-1].x - run[-1].y));
    }
    return score;
}

START_TEST(the_score_is_the_best_and_the_runs_attain_it)
{
    rng r = {(uint64_t)_i};
    kacs_context context;
    ck_assert_int_eq(kacs_context_start(&context, &(const kacs_options *){NULL}, NULL), KACS_OK);
    kacs_progress progress = {&context, 0};
    kacs_band_space space = {0};
    kacs_runs runs = {0};
    for (int round = 0; round < 20; round++) {
        char *ancestor = random_proteins(&r, 1, 1 + random_below(&r, 600));
        /* Tryptophans score the most, and so test the range of a byte. */
        char *first = joined(tandem_repeat("W", 20), must_copy(ancestor));
        char *second = joined(tandem_repeat("W", 20), evolved_proteins(&r, ancestor, 0.6, true));
        uint8_t *codes[] = {encode(first, false), encode(second, false), encode(first, _i),
                            encode(second, _i)};
        runs.count = 0;
        const kacs_band_task task = {codes[2], codes[3], &space, &runs, &progress};
        const int64_t score = kacs_band_align(&task, KACS_MARGIN + _i * (int64_t)strlen(first),
                                              KACS_MARGIN + _i * (int64_t)strlen(second));
        ck_assert_int_eq(score, best_extension(codes[0] + KACS_MARGIN, codes[1] + KACS_MARGIN));
        ck_assert_int_eq(score, score_of(&runs, codes[2], codes[3]));
        for (int n = 0; n < COUNT(codes); n++)
            free(codes[n]);
        free(ancestor);
        free(first);
        free(second);
    }
    kacs_band_space_free(&space);
    free(runs.items);
}

SUITE("band")
{
    tcase_add_loop_test(tests, the_score_is_the_best_and_the_runs_attain_it, 0, 2);
}
