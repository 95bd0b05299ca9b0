/* A k-mer in one machine word, in two layouts.
 *
 * The search needs bit planes, in which the mismatches of two k-mers are one bit for each letter.
 * Assembly needs two bits for each base: a draft depends on the order and the hashes of such codes,
 * so counting in planes would have to convert, which makes assembling slower. */
#ifndef KACS_KERNEL_KMER_H
#define KACS_KERNEL_KMER_H

#include "core/bits.h"

enum {
    KACS_KMER_BASES = 31, /* odd, so that no k-mer is its own reverse complement */
    KACS_PROTEIN_KMER_LETTERS = 12,
    KACS_KMER_CODE_LAST = 2 * (KACS_KMER_BASES - 1) /* the shift of a code's last base */
};

/* 31 bases as two bit planes, one in each half, with the first base in bit 0. A target
 * that its segment cuts short has the top bit set, and a 1 after its bases in the low half. */
typedef uint64_t kacs_kmer_planes;

#define KACS_KMER_SHORT (UINT64_C(1) << 63)

/* A k-mer of protein is five planes of 12 letters; these bits are its first letter. */
#define KACS_PROTEIN_FIRST_LETTER UINT64_C(0x001001001001001)

/* 31 bases of two bits each, with the first base lowest. */
typedef uint64_t kacs_kmer_code;

#define KACS_KMER_CODE_MASK (UINT64_MAX >> (64 - 2 * KACS_KMER_BASES))

/* The reverse complement. */
static inline kacs_kmer_code kacs_kmer_code_reverse(kacs_kmer_code kmer)
{
    return kacs_reverse_pairs(~kmer) >> (64 - 2 * KACS_KMER_BASES);
}

/* The lesser of a k-mer and its reverse complement, which stands for both. */
static inline kacs_kmer_code kacs_kmer_code_canonical(kacs_kmer_code kmer)
{
    const kacs_kmer_code reverse = kacs_kmer_code_reverse(kmer);
    return kmer < reverse ? kmer : reverse;
}

/* The k-mer one base further on. */
static inline kacs_kmer_code kacs_kmer_code_next(kacs_kmer_code kmer, unsigned base)
{
    return kmer >> 2 | (kacs_kmer_code)base << KACS_KMER_CODE_LAST;
}

#endif
