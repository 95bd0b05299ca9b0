/* Vector types for the kernels.
 *
 * The algorithms, the other headers here, are written once, with the operators of the compiler's
 * vector extension. The file of each instruction set chooses LANE_BYTES, includes them, and defines
 * the few primitives below, which C has no operator for. */
#ifndef KACS_KERNEL_LANES_H
#define KACS_KERNEL_LANES_H

#include "kernel/kernel.h"

#include <string.h>

typedef uint64_t lanes64 __attribute__((vector_size(LANE_BYTES)));
typedef int64_t signed64 __attribute__((vector_size(LANE_BYTES)));
typedef uint32_t lanes32 __attribute__((vector_size(LANE_BYTES)));
typedef int32_t signed32 __attribute__((vector_size(LANE_BYTES)));
typedef uint16_t lanes16 __attribute__((vector_size(LANE_BYTES)));

/* As many of a tag's lanes as a vector holds. */
typedef uint8_t row_bytes __attribute__((vector_size(LANE_BYTES < 32 ? LANE_BYTES : 32)));
typedef uint32_t row_words __attribute__((vector_size(sizeof(row_bytes))));

enum {
    LANES64 = LANE_BYTES / 8,
    LANES32 = LANE_BYTES / 4
};

/* Bit l is set if lane l is zero. */
KACS_INLINE unsigned zero_lanes(lanes64 value);
KACS_INLINE unsigned zero_lanes32(lanes32 value);
KACS_INLINE uint32_t zero_bytes(row_bytes value);

/* The greater of each two bytes. */
KACS_INLINE row_bytes greater_bytes(row_bytes left, row_bytes right);

/* The low halves, and the high halves, of the words of two vectors, in order. */
KACS_INLINE lanes32 low_halves(lanes64 first, lanes64 second);
KACS_INLINE lanes32 high_halves(lanes64 first, lanes64 second);

/* Stores the low 16 bits of each lane, whose other bits are zero. */
KACS_INLINE void store_narrow(uint16_t *to, lanes32 value);

/* Puts each of LANES32 values into both halves of its lane. */
KACS_INLINE lanes32 load_twice(const uint16_t *from);

/* Shifts by a count that is not a constant. For `>>` and `<<`, compilers pick an instruction that
 * takes two operations on Intel's processors. */
KACS_INLINE lanes32 shift_down(lanes32 value, int bits);
KACS_INLINE lanes32 shift_up(lanes32 value, int bits);

/* Where `left` is greater than `right`, unsigned, takes `yes`; elsewhere `no`. */
KACS_INLINE lanes32 select_greater(lanes32 left, lanes32 right, lanes32 yes, lanes32 no);

/* marks | (value ^ other), which compilers do not fuse when `other` is in memory. */
KACS_INLINE lanes32 mark_differences(lanes32 marks, lanes32 value, uint32_t other);

KACS_INLINE lanes64 load64(const uint64_t *from)
{
    lanes64 value;
    memcpy(&value, from, sizeof value);
    return value;
}

KACS_INLINE lanes32 load32(const uint32_t *from)
{
    lanes32 value;
    memcpy(&value, from, sizeof value);
    return value;
}

/* A vector of k-mers of DNA. */
typedef struct kmer_planes {
    lanes32 low;
    lanes32 high;
} kmer_planes;

KACS_INLINE kmer_planes load_planes(const kacs_kmer_planes *kmers)
{
    const lanes64 first = load64(kmers);
    const lanes64 second = load64(kmers + LANES64);
    return (kmer_planes){low_halves(first, second), high_halves(first, second)};
}

KACS_INLINE row_bytes load_bytes(const void *from)
{
    row_bytes value;
    memcpy(&value, from, sizeof value);
    return value;
}

KACS_INLINE void store64(uint64_t *to, lanes64 value)
{
    memcpy(to, &value, sizeof value);
}

KACS_INLINE void store32(uint32_t *to, lanes32 value)
{
    memcpy(to, &value, sizeof value);
}

KACS_INLINE lanes32 broadcast32(uint32_t value)
{
    return (lanes32){0} + value;
}

KACS_INLINE bool any_bit(lanes64 value)
{
    return zero_lanes(value) != (1U << LANES64) - 1;
}

#endif
