/* Bit-sliced counters: a ripple-carry adder in which every bit of a vector is another counter. */
#ifndef KACS_KERNEL_COUNTERS_H
#define KACS_KERNEL_COUNTERS_H

#include "kernel/lanes.h"

KACS_INLINE bool ripple(const kacs_counters *counters, const uint64_t *mask, size_t offset,
                        bool add, int depth)
{
    uint64_t *planes = counters->planes;
    const size_t stride = counters->stride;
    const size_t words = counters->words;
    const int shift = (int)(offset & 63);
    mask += offset / 64;
    lanes64 signs = {0};
    for (size_t w = 0; w < words; w += LANES64) {
        lanes64 carry = load64(mask + w) >> shift | load64(mask + w + 1) << 1 << (63 - shift);
        lanes64 sum = {0};
#pragma GCC unroll 8
        for (int p = 0; p < depth; p++) {
            uint64_t *plane = planes + (size_t)p * stride + w;
            sum = load64(plane) ^ carry;
            store64(plane, sum);
            carry &= add ? ~sum : sum;
        }
        signs |= sum;
    }
    return any_bit(signs);
}

/* A constant depth unrolls the adder. These cover windows of up to about 130 letters. */
KACS_INLINE bool ripple_unrolled(const kacs_counters *counters, const uint64_t *mask, size_t offset,
                                 bool add)
{
    switch (counters->depth) {
    case 4:
        return ripple(counters, mask, offset, add, 4);
    case 5:
        return ripple(counters, mask, offset, add, 5);
    case 6:
        return ripple(counters, mask, offset, add, 6);
    case 7:
        return ripple(counters, mask, offset, add, 7);
    case 8:
        return ripple(counters, mask, offset, add, 8);
    default:
        return ripple(counters, mask, offset, add, counters->depth);
    }
}

static bool count_mask(const kacs_counters *counters, const uint64_t *mask, size_t offset, bool add)
{
    return add ? ripple_unrolled(counters, mask, offset, true)
               : ripple_unrolled(counters, mask, offset, false);
}

#endif
