/* NCBI's genetic codes. */
#ifndef KACS_TRANSLATE_GENETIC_CODE_H
#define KACS_TRANSLATE_GENETIC_CODE_H

#include "kacs.h"

/* A codon is a number in base 4, whose digits are the codes of its letters. */
enum {
    KACS_CODONS = 64,
    KACS_CODON_TGA = 3 * 16 + 2 * 4 + 0
};

enum {
    KACS_LAST_GENETIC_CODE = 33,
    KACS_BACTERIAL_CODE = 11,
    KACS_MYCOPLASMA_CODE = 4 /* the same, but that TGA is tryptophan, as in most mitochondria */
};

typedef struct kacs_genetic_code {
    int number;
    char amino_acids[KACS_CODONS]; /* a capital letter for each codon, or '*' */
} kacs_genetic_code;

/* The number 0 stands for the bacterial code. Fails unless there is such a code, with a codon that
 * is always a stop. */
kacs_status kacs_genetic_code_of(int number, kacs_genetic_code *code, kacs_error *error);

/* The codon that the other strand has in the same place. */
static inline unsigned kacs_codon_reverse_complement(unsigned codon)
{
    return ((codon & 3) << 4 | (codon & 12) | codon >> 4) ^ 63;
}

#endif
