/* The differences between genomes, group by group. Each lane is another genome, so no sum runs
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

/* The sum of each lane's bytes, for the lanes of two vectors. */
KACS_INLINE lanes32 sum_of_bytes(lanes64 first, lanes64 second)
{
    const lanes32 low = low_halves(first, second);
    const lanes32 high = high_halves(first, second);
    const lanes32 pairs = (low & 0x00ff00ff) + (low >> 8 & 0x00ff00ff) + (high & 0x00ff00ff) +
                          (high >> 8 & 0x00ff00ff);
    return (pairs & 0xffff) + (pairs >> 16);
}

KACS_INLINE lanes64 differing_sites(const kacs_site_block *xs, int x, const kacs_site_block *ys,
                                    int y)
{
    return ((load64(ys->low + y) ^ xs->low[x]) | (load64(ys->high + y) ^ xs->high[x])) &
           ~(load64(ys->lacks + y) | xs->lacks[x]);
}

/* Over a few blocks, which stay in the cache for all x. Their counts are added to those so far, if
 * `adding`. */
KACS_INLINE void count_blocks(const kacs_site_block *xs, const kacs_site_block *ys, size_t blocks,
                              bool adding, uint32_t *counts, size_t stride)
{
    for (int x = 0; x < KACS_GROUP; x++, counts += stride) {
        for (int y = 0; y < KACS_GROUP; y += LANES32) {
            lanes64 first = {0};
            lanes64 second = {0};
            for (size_t b = 0; b < blocks; b++) {
                first += count_in_bytes(differing_sites(xs + b, x, ys + b, y));
                second += count_in_bytes(differing_sites(xs + b, x, ys + b, y + LANES64));
            }
            store32(counts + y,
                    sum_of_bytes(first, second) + (adding ? load32(counts + y) : (lanes32){0}));
        }
    }
}

static void count_differences(const kacs_site_groups *groups)
{
    const kacs_site_groups g = *groups;
    for (size_t group = 0; group < g.groups; group++) {
        size_t done = 0;
        do {
            const size_t blocks =
                g.blocks - done < BLOCKS_IN_BYTE ? g.blocks - done : BLOCKS_IN_BYTE;
            count_blocks(g.xs + done, g.ys + group * g.blocks + done, blocks, done > 0,
                         g.counts + group * KACS_GROUP, g.stride);
            done += blocks;
        } while (done < g.blocks);
    }
}

#endif
