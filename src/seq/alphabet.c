#include "seq/alphabet.h"

#include <string.h>

enum {
    /* A third of a protein's letters cannot be DNA, so this many without one is no protein. */
    TELLING_LENGTH = 50
};

const char *kacs_alphabet_letters(kacs_alphabet alphabet)
{
    return alphabet == KACS_ALPHABET_DNA ? "ACGT" : "ACDEFGHIKLMNPQRSTVWY";
}

void kacs_alphabet_codes(kacs_alphabet alphabet, uint8_t codes[KACS_SYMBOLS])
{
    const char *letters = kacs_alphabet_letters(alphabet);
    memset(codes, KACS_NO_CODE, KACS_SYMBOLS);
    for (uint8_t code = 0; letters[code]; code++)
        codes[letters[code] - 'A'] = code;
    if (alphabet == KACS_ALPHABET_DNA)
        codes['U' - 'A'] = codes['T' - 'A'];
}

const char *kacs_alphabet_name(kacs_alphabet alphabet)
{
    return alphabet == KACS_ALPHABET_DNA ? "DNA" : "protein";
}

void kacs_census_add(kacs_census *census, const uint8_t *symbols, size_t count)
{
    /* Four tallies, so that a run of one letter does not wait on one counter. */
    uint32_t tallies[4][KACS_SYMBOLS] = {{0}};
    size_t s = 0;
    for (; s + 4 <= count; s += 4)
        for (size_t t = 0; t < 4; t++)
            tallies[t][symbols[s + t]]++;
    for (; s < count; s++)
        tallies[0][symbols[s]]++;
    for (int symbol = 0; symbol < KACS_SYMBOLS; symbol++)
        for (size_t t = 0; t < 4; t++)
            census->counts[symbol] += tallies[t][symbol];
}

uint64_t kacs_census_count(const kacs_census *census, const char *letters)
{
    uint64_t count = 0;
    for (; *letters; letters++)
        count += census->counts[*letters - 'A'];
    return count;
}

/* N and X mask either alphabet, so they do not vote. */
kacs_alphabet kacs_census_verdict(const kacs_census *census)
{
    uint64_t bases = kacs_census_count(census, "ACGTU");
    uint64_t foreign = kacs_census_count(census, "EFIJLOPQZ");
    uint64_t votes = bases + foreign + kacs_census_count(census, "BDHKMRSVWY");
    if (foreign * 100 <= votes &&
        (bases * 10 >= votes * 9 || (votes >= TELLING_LENGTH && bases * 2 >= votes)))
        return KACS_ALPHABET_DNA;
    if (foreign * 10 >= votes && bases * 4 < votes * 3)
        return KACS_ALPHABET_PROTEIN;
    return KACS_ALPHABET_AUTO;
}
