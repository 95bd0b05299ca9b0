/* The differences between the genomes of two groups. Each lane is another genome, so no sum runs
 * across a vector. */
#ifndef KACS_KERNEL_SITE_PLANES_H
#define KACS_KERNEL_SITE_PLANES_H

#include "kernel/lanes.h"

enum {
    BLOCKS_IN_BYTE = 31 /* each adds up to 8 to a byte's count */
};

KACS_INLINE lanes64 count_in_bytes(lanes64 bits)
{
    bits -= bits >> 1 & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
    return (bits + (bits >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
}

KACS_INLINE lanes64 sum_of_bytes(lanes64 bytes)
{
    bytes = (bytes & UINT64_C(0x00ff00ff00ff00ff)) + (bytes >> 8 & UINT64_C(0x00ff00ff00ff00ff));
    bytes += bytes >> 16;
    return (bytes + (bytes >> 32)) & 0xffff;
}

static void count_differences(const kacs_site_block *xs, const kacs_site_block *ys, size_t blocks,
                              kacs_group_counts *counts)
{
    *counts = (kacs_group_counts){0};
    for (size_t first = 0; first < blocks; first += BLOCKS_IN_BYTE) {
        const size_t end = first + BLOCKS_IN_BYTE < blocks ? first + BLOCKS_IN_BYTE : blocks;
        for (int x = 0; x < KACS_GROUP; x++) {
            for (int y = 0; y < KACS_GROUP; y += LANES64) {
                lanes64 bytes = {0};
                for (size_t b = first; b < end; b++)
                    bytes += count_in_bytes(((load64(ys[b].low + y) ^ xs[b].low[x]) |
                                             (load64(ys[b].high + y) ^ xs[b].high[x])) &
                                            ~(load64(ys[b].lacks + y) | xs[b].lacks[x]));
                store64(counts->of[x] + y, load64(counts->of[x] + y) + sum_of_bytes(bytes));
            }
        }
    }
}

#endif
