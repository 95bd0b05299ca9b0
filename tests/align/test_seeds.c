/* The seed index, against a search of all places. */
#include "align/seeds.h"
#include "support/cases.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void build(kacs_seed_index *index, const char *letters, bool both_strands)
{
    kacs_genome genome = genome_of(letters, false);
    ck_assert(kacs_seed_index_build(index, &genome.text, both_strands, quiet_context()));
    kacs_genome_free(&genome);
}

static kacs_match next_seed(const kacs_seed_index *index, const kacs_seed_query *query)
{
    return kacs_seed_next(index, query, &(kacs_progress){quiet_context(), 0});
}

static kacs_seed_query query_of(const kacs_seed_index *index, const kacs_text *x, int64_t diagonal)
{
    return (kacs_seed_query){x, {0, x->length}, {0, x->length - index->word_letters + 1}, diagonal};
}

static bool is_sampled(const kacs_seed_index *index, const kacs_text *x, int64_t i)
{
    for (int n = 0; n < index->pattern_letters; n++)
        if ((strchr("CT", DNA[kacs_text_letter(x, i + n)]) != NULL) != (n > 0))
            return false;
    return true;
}

static kacs_match naive_copy(const kacs_seed_index *index, const kacs_seed_query *query, int64_t i)
{
    const kacs_text *x = query->x;
    const kacs_text *y = &index->text;
    const int64_t expected = i + query->diagonal;
    kacs_match best = {i, i, KACS_NOWHERE};
    int64_t longest = 0;
    for (int64_t j = 0; j < y->length; j++) {
        const kacs_span other = kacs_text_segment_at(y, j);
        const int64_t right = kacs_text_lce(x, i, y, j, kacs_min(x->length - i, other.end - j));
        if (right < index->word_letters)
            continue;
        const int64_t length =
            right + kacs_text_lce_left(x, i, y, j, kacs_min(64, kacs_min(i, j - other.start)));
        if (length > longest ||
            (length == longest && llabs(j - expected) < llabs(best.place - expected))) {
            best = (kacs_match){i, i + right, j};
            longest = length;
        }
    }
    return best;
}

/* y has copies of x, some of them equal and some reversed, among other letters and in contigs. One
 * index serves every size, and so every density. */
START_TEST(every_sampled_word_finds_its_best_copy)
{
    static const size_t sizes[] = {20000, 10, 600000, 100000, 500};
    rng r = {(uint64_t)_i};
    kacs_seed_index index = {0};
    for (int size = 0; size < COUNT(sizes); size++) {
        char *letters = random_letters(&r, DNA, 300);
        char *y = random_letters(&r, DNA, sizes[size]);
        for (int copy = 0; copy < 3; copy++) {
            char *relative = mutated(&r, letters, DNA, 0.04, 0.005);
            y = joined(joined(y, must_copy(relative)), reverse_complement(relative));
            relative[random_below(&r, 250)] = BREAK;
            y = joined(y, relative);
        }
        build(&index, y, _i % 2 == 0);
        kacs_genome x = genome_of(letters, false);
        kacs_seed_query query = query_of(&index, &x.text, (int64_t)random_below(&r, 2 * strlen(y)));
        int seeds = 0;
        for (int64_t i = 0; i < query.starts.end; i++) {
            if (!is_sampled(&index, &x.text, i))
                continue;
            const kacs_match expected = naive_copy(&index, &query, i);
            if (expected.place == KACS_NOWHERE)
                continue;
            const kacs_match seed = next_seed(&index, &query);
            EXPECT(seed.start == i && seed.end == expected.end && seed.place == expected.place,
                   "size %d, start %d", (int)sizes[size], (int)i);
            query.starts.start = i + 1;
            seeds++;
        }
        ck_assert(seeds >= 5 && next_seed(&index, &query).place == KACS_NOWHERE);
        kacs_genome_free(&x);
        free(letters);
        free(y);
    }
    kacs_seed_index_free(&index);
}

START_TEST(a_satellite_is_seeded_on_the_expected_diagonal)
{
    char *y = tandem_repeat("GGAATCC", 70000);
    char *letters = tandem_repeat("GGAATCC", 100);
    kacs_seed_index index = {0};
    build(&index, y, true);
    kacs_genome x = genome_of(letters, false);
    for (int64_t diagonal = 0; diagonal < 69000; diagonal += 7 * 1111) {
        const kacs_seed_query query = query_of(&index, &x.text, diagonal);
        const kacs_match seed = next_seed(&index, &query);
        ck_assert(seed.place - seed.start == diagonal && seed.end == 100);
    }
    kacs_genome_free(&x);
    kacs_seed_index_free(&index);
    free(letters);
    free(y);
}

START_TEST(the_chance_of_equal_letters_counts_the_indexed_strands)
{
    kacs_seed_index index = {0};
    build(&index, "AAAC", false);
    ck_assert(fabs(index.collision - 10.0 / 16) < 1e-12);
    build(&index, "AAAC", true);
    ck_assert(fabs(index.collision - 20.0 / 64) < 1e-12);
    kacs_seed_index_free(&index);
}

SUITE("seeds")
{
    tcase_add_loop_test(tests, every_sampled_word_finds_its_best_copy, 0, 4);
    tcase_add_test(tests, a_satellite_is_seeded_on_the_expected_diagonal);
    tcase_add_test(tests, the_chance_of_equal_letters_counts_the_indexed_strands);
}
