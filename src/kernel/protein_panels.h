/* The descent's keys and panels for protein, under Hamming distance.
 *
 * A k-mer is cut into three 32-bit parts, of two planes, two planes and one. Their differences fold
 * into one mask of 12 letters, which is then read as in panels.h. The bits above those letters are
 * noise, but they come last and every reach is cut before them. A comparison costs 2k + 11
 * operations. */
#ifndef KACS_KERNEL_PROTEIN_PANELS_H
#define KACS_KERNEL_PROTEIN_PANELS_H

#include "kernel/panels.h"

enum {
    PROTEIN_PLANES = KACS_PROTEIN_MISSING_SHIFT / KACS_PROTEIN_KMER_LETTERS,
    PROTEIN_PARTS = 3,
    PART_BITS = 2 * KACS_PROTEIN_KMER_LETTERS
};

/* The fields are first pushed together in all planes at once, and then the planes. */
KACS_INLINE lanes64 protein_keys(lanes64 kmers, const kacs_shape *shape)
{
    lanes64 packed = {0};
    int letters = 0;
    for (int f = 0; f < shape->fields; f++) {
        const uint64_t mask = KACS_PROTEIN_FIRST_LETTER * kacs_low_bits(shape->field[f].letters);
        packed = packed << shape->field[f].letters | (kmers >> shape->field[f].offset & mask);
        letters += shape->field[f].letters;
    }
    lanes64 keys = {0};
#pragma GCC unroll 5
    for (int p = 0; p < PROTEIN_PLANES; p++)
        keys = keys << letters | (packed >> p * KACS_PROTEIN_KMER_LETTERS & kacs_low_bits(letters));
    return keys;
}

static void extract_protein_keys(const kacs_kmer_planes *kmers, size_t count,
                                 const kacs_shape *shape, uint16_t *keys)
{
    const kacs_shape own = *shape; /* a copy that the stores cannot alias */
    for (size_t s = 0; s < count; s += LANES32)
        store_narrow(keys + s, low_halves(protein_keys(load64(kmers + s), &own),
                                          protein_keys(load64(kmers + s + LANES64), &own)));
}

typedef struct protein_queries {
    lanes32 part[PROTEIN_PARTS];
} protein_queries;

KACS_INLINE protein_queries load_protein_queries(const kacs_kmer_planes *kmers)
{
    protein_queries queries;
    for (int p = 0; p < PROTEIN_PARTS; p++)
        queries.part[p] =
            low_halves(load64(kmers) >> p * PART_BITS, load64(kmers + LANES64) >> p * PART_BITS);
    return queries;
}

KACS_INLINE lanes32 protein_reach(const protein_queries *queries, kacs_kmer_planes y, int k)
{
    const uint32_t letters =
        (uint32_t)kacs_low_bits(KACS_PROTEIN_KMER_LETTERS) >> (y >> KACS_PROTEIN_MISSING_SHIFT);
    lanes32 differ = mark_differences(queries->part[0] ^ (uint32_t)y, queries->part[1],
                                      (uint32_t)(y >> PART_BITS));
    differ = mark_differences(differ | differ >> KACS_PROTEIN_KMER_LETTERS, queries->part[2],
                              (uint32_t)(y >> 2 * PART_BITS));
#pragma GCC unroll 8
    for (int e = 0; e < k; e++)
        differ &= differ - 1;
    return (differ - 1) & ~differ & letters;
}

KACS_INLINE void measure_protein_panel(const kacs_panels *panels, size_t panel, int k)
{
    const size_t first = panel * KACS_PANEL;
    protein_queries queries[PANEL_VECTORS];
    lanes32 best[PANEL_VECTORS] = {{0}};
#pragma GCC unroll 4
    for (int v = 0; v < PANEL_VECTORS; v++)
        queries[v] = load_protein_queries(panels->queries + first + v * LANES32);
    for (size_t t = panels->ranges[panel].start; t < panels->ranges[panel].end; t++) {
#pragma GCC unroll 4
        for (int v = 0; v < PANEL_VECTORS; v++)
            best[v] |= protein_reach(&queries[v], panels->targets[t], k);
    }
#pragma GCC unroll 4
    for (int v = 0; v < PANEL_VECTORS; v++)
        store32(panels->reach + first + v * LANES32, best[v]);
}

KACS_INLINE void locate_protein_panel(const kacs_panels *panels, size_t panel, int k)
{
    for (size_t q = panel * KACS_PANEL; q < (panel + 1) * KACS_PANEL; q += LANES32) {
        const protein_queries queries = load_protein_queries(panels->queries + q);
        located best = start_locating(panels, q);
        for (size_t t = panels->ranges[panel].start; t < panels->ranges[panel].end; t++)
            keep_longest(&best, panels, protein_reach(&queries, panels->targets[t], k), t);
        store32(panels->reach + q, best.reach);
        store32(panels->places + q, best.place);
    }
}

KACS_INLINE void compare_all_protein(const kacs_panels *panels, int k)
{
    const kacs_panels own = *panels; /* a copy that the stores cannot alias */
    for (size_t panel = 0; panel < own.count; panel++) {
        if (own.target_places)
            locate_protein_panel(&own, panel, k);
        else
            measure_protein_panel(&own, panel, k);
    }
}

/* A constant k unrolls the loop over the errors. */
static void compare_protein_panels(const kacs_panels *panels)
{
    if (panels->errors == 2)
        compare_all_protein(panels, 2);
    else if (panels->errors == 3)
        compare_all_protein(panels, 3);
    else if (panels->errors == 4)
        compare_all_protein(panels, 4);
    else
        compare_all_protein(panels, panels->errors);
}

/* ---- The descent's entry points, which take either alphabet ---- */

static void extract_keys(const kacs_kmer_planes *kmers, size_t count, const kacs_shape *shape,
                         uint16_t *keys)
{
    (shape->protein ? extract_protein_keys : extract_dna_keys)(kmers, count, shape, keys);
}

static void compare_panels(const kacs_panels *panels)
{
    (panels->protein ? compare_protein_panels : compare_dna_panels)(panels);
}

#endif
