#include "seq/alphabet.h"

#include <string.h>

enum {
    /* A third of a protein's letters cannot be DNA, so this many without one is no protein. */
    TELLING_LENGTH = 50,
    /* Most DNA is A, C, G and T alone for long stretches, which plain comparisons handle and the
     * compiler turns into vector code. This many fill whole vectors, and a byte can count them. */
    STRETCH = 128
};

/* The symbols of the four bases. */
enum {
    A = 0,
    C = 'C' - 'A',
    G = 'G' - 'A',
    T = 'T' - 'A'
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

/* Encodes a stretch if it has only the four bases, and says whether it did. */
static bool encode_stretch(const uint8_t *symbols, uint8_t *codes)
{
    uint8_t encoded[STRETCH];
    uint8_t others = 0;
    for (int s = 0; s < STRETCH; s++) {
        encoded[s] = (uint8_t)((symbols[s] == C) + 2 * (symbols[s] == G) + 3 * (symbols[s] == T));
        others |= (uint8_t)((encoded[s] == 0) & (symbols[s] != A));
    }
    if (!others)
        memcpy(codes, encoded, STRETCH);
    return !others;
}

size_t kacs_alphabet_encode_bases(const uint8_t *symbols, size_t count, uint8_t *codes)
{
    size_t s = 0;
    while (s + STRETCH <= count && encode_stretch(symbols + s, codes + s))
        s += STRETCH;
    return s;
}

/* Counts a stretch if it has only the four bases, and says whether it did. */
static bool count_stretch(kacs_census *census, const uint8_t *symbols)
{
    static const uint8_t bases[] = {A, C, G, T};
    uint8_t counts[sizeof bases] = {0};
    for (int s = 0; s < STRETCH; s++)
        for (size_t b = 0; b < sizeof bases; b++)
            counts[b] = (uint8_t)(counts[b] + (symbols[s] == bases[b]));
    if (counts[0] + counts[1] + counts[2] + counts[3] != STRETCH)
        return false;
    for (size_t b = 0; b < sizeof bases; b++)
        census->counts[bases[b]] += counts[b];
    return true;
}

void kacs_census_add(kacs_census *census, const uint8_t *symbols, size_t count)
{
    for (size_t s = 0; s < count; s += STRETCH) {
        const size_t end = count - s < STRETCH ? count : s + STRETCH;
        if (end - s < STRETCH || !count_stretch(census, symbols + s))
            for (size_t other = s; other < end; other++)
                census->counts[symbols[other]]++;
    }
}

uint64_t kacs_census_count(const kacs_census *census, const char *letters)
{
    uint64_t count = 0;
    for (; *letters; letters++)
        count += census->counts[*letters - 'A'];
    return count;
}

/* Tells DNA from protein by their letters. N and X mask either alphabet, so they do not vote.
 *
 * EFIJLOPQZ are not nucleotide codes, and make up about a third of a protein. So a sequence is DNA
 * if at most 1% of its letters are those, which allows for stray characters, and 90% are ACGTU.
 * From TELLING_LENGTH letters on, the lack of them is evidence enough, and half may be IUPAC codes.
 * It is protein if at least 10% are those and under 75% are ACGTU. Between the two, a guess could
 * be wrong without anyone noticing, so the user is asked. */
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
