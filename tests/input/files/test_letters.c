/* The reader takes letters a word or a stretch at a time. Whatever interrupts them, at whatever
 * offset, must be treated as it is letter by letter. */
#include "input/files/reader.h"
#include "support/cases.h"
#include "support/suite.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    LENGTH = 300 /* two whole stretches, and a rest */
};

static kacs_status read_letters(const char *letters, kacs_alphabet alphabet,
                                kacs_file_genomes *file)
{
    const kacs_sequence record = {"r", letters, LENGTH};
    const kacs_read_request request = {&(kacs_location){.path = (char[]){"g"}},
                                       1,
                                       NULL,
                                       &record,
                                       1,
                                       "g",
                                       .params = &(kacs_input_params){.alphabet = alphabet},
                                       .context = quiet_context()};
    kacs_error error;
    return kacs_read_genomes(&request, file, &error);
}

static void expect_text(const kacs_genome *genome, const char *letters, int seed)
{
    const char *alphabet = genome->alphabet == KACS_ALPHABET_DNA ? DNA : PROTEIN;
    int64_t length = 0;
    uint32_t position = 0;
    uint64_t ambiguous = 0;
    for (const char *c = letters; c < letters + LENGTH; c++) {
        const int capital = *c == '?' ? 'N' : toupper((unsigned char)*c);
        const char *letter = strchr(
            alphabet, capital == 'U' && genome->alphabet == KACS_ALPHABET_DNA ? 'T' : capital);
        if (letter) {
            EXPECT(kacs_text_letter(&genome->text, length) == (unsigned)(letter - alphabet) &&
                       kacs_genome_locate(genome, length).position == position,
                   "seed %d, letter %d", seed, (int)length);
            length++;
        }
        ambiguous += !letter && isalpha(capital);
        position += isalpha(capital) || capital == '*';
    }
    EXPECT(genome->text.length == length && genome->ambiguous == ambiguous, "seed %d", seed);
}

START_TEST(any_byte_among_the_letters_is_taken_or_refused)
{
    rng r = {(uint64_t)_i};
    for (int byte = 0; byte < 256; byte++) {
        char *letters = random_letters(&r, _i % 2 ? PROTEIN : "ACGTacgt", LENGTH);
        letters[random_below(&r, LENGTH)] = (char)byte;
        kacs_file_genomes file;
        const kacs_status status =
            read_letters(letters, _i % 2 ? KACS_ALPHABET_PROTEIN : KACS_ALPHABET_DNA, &file);
        const bool allowed = isalnum(byte) || isspace(byte) || (byte && strchr("*-.?", byte));
        EXPECT((status == KACS_OK) == allowed, "seed %d, byte %d", _i, byte);
        if (allowed)
            expect_text(file.genomes, letters, _i);
        kacs_file_genomes_free(&file);
        free(letters);
    }
}

START_TEST(the_census_counts_each_symbol)
{
    rng r = {1};
    for (size_t count = 1; count <= LENGTH; count++) {
        uint8_t symbols[LENGTH];
        kacs_census expected = {{0}};
        for (size_t s = 0; s < count; s++) {
            symbols[s] = random_chance(&r, 0.004)
                             ? (uint8_t)random_below(&r, KACS_SYMBOLS)
                             : (uint8_t)(DNA[random_below(&r, 1 + count % 4)] - 'A');
            expected.counts[symbols[s]]++;
        }
        kacs_census census = {{0}};
        kacs_census_add(&census, symbols, count);
        EXPECT(memcmp(&census, &expected, sizeof census) == 0, "%zu symbols", count);
    }
}

SUITE("letters")
{
    tcase_add_loop_test(tests, any_byte_among_the_letters_is_taken_or_refused, 0, 8);
    tcase_add_test(tests, the_census_counts_each_symbol);
}
