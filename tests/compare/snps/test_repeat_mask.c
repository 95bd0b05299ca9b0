#include "compare/snps/repeats.h"
#include "match/search.h"
#include "seq/genomes.h"
#include "support/oracle.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

/* Copies of about the critical length and errors, on either strand, some of them overlapping. */
static char *with_repeats(rng *r, size_t length, int copies)
{
    char *text = random_letters(r, DNA, length);
    for (int c = 0; c < copies; c++) {
        const size_t size = 40 + random_below(r, c % 4 ? 30 : 200);
        const size_t from = random_below(r, length - size);
        char *copy = must_allocate(size + 1, 1);
        memcpy(copy, text + from, size);
        char *changed = mutated(r, copy, DNA, 0.03, 0);
        char *turned = reverse_complement(changed);
        const size_t to = c % 5 ? random_below(r, length - size) : from - (from > 7 ? 7 : 0);
        memcpy(text + to, c % 2 ? turned : changed, size);
        free(copy);
        free(changed);
        free(turned);
    }
    return text;
}

static kacs_bit_set repeats_of(const kacs_genomes *genomes, bool both_strands)
{
    kacs_context context;
    kacs_settings settings;
    kacs_word_index index = {0};
    kacs_bit_set repeats;
    ck_assert(kacs_context_start(&context, &(const kacs_options *){NULL}, NULL) == KACS_OK &&
              kacs_settings_of(&(kacs_search_params){.errors = 2}, KACS_ALPHABET_DNA, &settings,
                               &context));
    const kacs_finder_setup setup = {&index, settings.kernel, settings.costs, &context};
    ck_assert(kacs_word_index_build(&index, &genomes->items->text, both_strands, 1, &context) &&
              kacs_bit_set_create(&repeats, genomes->items->text.length) &&
              kacs_repeats_find(&setup, 1, &repeats));
    kacs_word_index_free(&index);
    return repeats;
}

/* Takes PLCP at each position in turn. `reach` is the end of the repeats so far. */
static void expect_position(const kacs_bit_set *repeats, int64_t position, int64_t plcp,
                            int64_t *reach)
{
    if (plcp >= KACS_REPEAT_LETTERS)
        *reach = position + plcp;
    EXPECT(kacs_bit_set_has(repeats, position) == (position < *reach), "position %ld",
           (long)position);
}

START_TEST(the_mask_equals_the_oracles)
{
    rng r = {(uint64_t)_i};
    char *text = with_repeats(&r, 900, 8);
    text[300 + random_below(&r, 300)] = BREAK;
    kacs_genomes *genomes = genomes_of((const char *[]){text}, 1, NULL);
    kacs_bit_set repeats = repeats_of(genomes, _i % 2);
    int *plcp = oracle_lambda(text, text,
                              (rules){KACS_REPEAT_ERRORS, .both_strands = _i % 2, .self = true});
    int64_t reach = 0;
    for (int64_t i = 0, position = 0; text[i]; i++)
        if (text[i] != BREAK)
            expect_position(&repeats, position++, plcp[i], &reach);
    ck_assert_int_gt(kacs_bit_set_count(&repeats), 0);
    free(plcp);
    free(text);
    kacs_bit_set_free(&repeats);
    kacs_genomes_free(genomes);
}

START_TEST(the_mask_equals_plcp_across_chunks)
{
    enum {
        LENGTH = 135000
    };
    rng r = {1};
    char *text = with_repeats(&r, LENGTH, 400);
    memcpy(text + 65510, text + 1000, 55);
    memcpy(text + 131070, text + 2000, 50);
    kacs_genomes *genomes = genomes_of((const char *[]){text}, 1, NULL);
    kacs_bit_set repeats = repeats_of(genomes, true);
    kacs_table *plcp = NULL;
    uint64_t *lengths = must_allocate(LENGTH, sizeof *lengths);
    ck_assert(kacs_plcp_compute(genomes, 0, NULL, &plcp, NULL) == KACS_OK &&
              kacs_table_copy_lengths(plcp, 0, LENGTH, lengths, NULL) == KACS_OK);
    int64_t reach = 0;
    for (int64_t position = 0; position < LENGTH; position++)
        expect_position(&repeats, position, (int64_t)lengths[position], &reach);
    ck_assert(kacs_bit_set_has(&repeats, 65535) && kacs_bit_set_has(&repeats, 131072));
    free(lengths);
    free(text);
    kacs_table_free(plcp);
    kacs_bit_set_free(&repeats);
    kacs_genomes_free(genomes);
}

SUITE("repeat-mask")
{
    tcase_add_loop_test(tests, the_mask_equals_the_oracles, 0, 10);
    tcase_add_test(tests, the_mask_equals_plcp_across_chunks);
}
