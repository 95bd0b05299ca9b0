/* The two alphabets, and telling which one a sequence is written in. */
#ifndef KACS_SEQ_ALPHABET_H
#define KACS_SEQ_ALPHABET_H

#include "kacs.h"

/* A symbol is a letter of either case, as 0 to 25 for A to Z, or this for '*'. */
enum {
    KACS_SYMBOL_STOP = 26,
    KACS_SYMBOLS
};

enum {
    KACS_NO_CODE = 0xff /* for a symbol that ends a segment */
};

/* The letter of each code. */
const char *kacs_alphabet_letters(kacs_alphabet alphabet);

/* The code of each symbol. */
void kacs_alphabet_codes(kacs_alphabet alphabet, uint8_t codes[KACS_SYMBOLS]);

/* A quick way through the plain start of some DNA. Gives its codes to as many symbols as it
 * returns, which may be none. `codes` may overlap the symbols, if it begins no later. */
size_t kacs_alphabet_encode_bases(const uint8_t *symbols, size_t count, uint8_t *codes);

const char *kacs_alphabet_name(kacs_alphabet alphabet);

/* How often each symbol occurs. */
typedef struct kacs_census {
    uint64_t counts[KACS_SYMBOLS];
} kacs_census;

void kacs_census_add(kacs_census *census, const uint8_t *symbols, size_t count);

/* The occurrences of some capital letters. */
uint64_t kacs_census_count(const kacs_census *census, const char *letters);

/* KACS_ALPHABET_AUTO if the letters could well be either. */
kacs_alphabet kacs_census_verdict(const kacs_census *census);

#endif
