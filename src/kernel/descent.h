/* The descent's part of a kernel, which has its own loops for each alphabet. */
#ifndef KACS_KERNEL_DESCENT_H
#define KACS_KERNEL_DESCENT_H

#include "kernel/narrow_buckets.h"
#include "kernel/panels.h"
#include "kernel/protein_panels.h"

static void extract_keys(const kacs_kmer *kmers, size_t count, const kacs_shape *shape,
                         uint16_t *keys)
{
    (shape->protein ? extract_protein_keys : extract_dna_keys)(kmers, count, shape, keys);
}

static void compare_panels(const kacs_panels *panels)
{
    (panels->protein ? compare_protein_panels : compare_dna_panels)(panels);
}

#endif
