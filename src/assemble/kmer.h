/* The words that reads are cut into: 31 letters of two bits each, the first letter lowest. The
 * length is odd, so no word is its own reverse complement. */
#ifndef KACS_ASSEMBLE_KMER_H
#define KACS_ASSEMBLE_KMER_H

#include "core/bits.h"

typedef uint64_t kacs_kmer;

enum {
    KACS_KMER_LETTERS = 31,
    KACS_KMER_LAST = 2 * (KACS_KMER_LETTERS - 1) /* the shift of its last letter */
};

#define KACS_KMER_MASK (UINT64_MAX >> (64 - 2 * KACS_KMER_LETTERS))

/* The reverse complement. */
static inline kacs_kmer kacs_kmer_reverse(kacs_kmer kmer)
{
    return kacs_reverse_pairs(~kmer) >> (64 - 2 * KACS_KMER_LETTERS);
}

/* The lesser of a word and its reverse complement, which stands for both. */
static inline kacs_kmer kacs_kmer_canonical(kacs_kmer kmer)
{
    const kacs_kmer reverse = kacs_kmer_reverse(kmer);
    return kmer < reverse ? kmer : reverse;
}

/* The word one letter further on. */
static inline kacs_kmer kacs_kmer_next(kacs_kmer kmer, unsigned letter)
{
    return kmer >> 2 | (kacs_kmer)letter << KACS_KMER_LAST;
}

#endif
