/* The stretches of x that have a homologue in y, as chains of runs without gaps. */
#ifndef KACS_ALIGN_CHAINS_H
#define KACS_ALIGN_CHAINS_H

#include "align/seeds.h"
#include "kernel/kernel.h"
#include "match/extend/extend.h"

/* ---- Extending an anchor through any number of substitutions and indels ---- */

/* A match scores 1, and a mismatch -1. The likelier letters are to agree by chance, as in DNA that
 * is rich in A and T, the less a point is worth, and the more of them everything else must cost. */
typedef struct kacs_scoring {
    double collision; /* that chance */
    double point;     /* the logarithm of the factor in likelihood that a point stands for */
    int jump;
    int drop;
} kacs_scoring;

kacs_scoring kacs_scoring_of(double collision);

/* An alignment under way, in one direction from a pair of positions. */
typedef struct kacs_gapped {
    const kacs_text *x;
    const kacs_text *y;
    int64_t i;
    int64_t j;
    bool leftwards;
    kacs_lengths room;

    const kacs_scoring *scoring;
    const kacs_kernel *kernel;
    kacs_lengths taken;
    int64_t score;
    kacs_steps *runs; /* gets the stretches without gaps, as matches */
    bool out_of_memory;
} kacs_gapped;

/* Goes on for as long as the two texts look homologous. */
void kacs_gapped_extend(kacs_gapped *alignment);

/* ---- Chains ---- */

/* A stretch of x, aligned with its best copy in y. */
typedef struct kacs_chain {
    int64_t score;
    size_t first_run;
    size_t run_count;
} kacs_chain;

/* One thread's search of an index, and the chains of the last x. */
typedef struct kacs_homology {
    const kacs_seed_index *index;
    const kacs_kernel *kernel;
    kacs_progress progress;
    kacs_scoring scoring;
    kacs_pair pair;

    kacs_steps runs; /* without gaps; no two share a letter of x */
    kacs_chain *chains;
    size_t count;
    size_t room;
} kacs_homology;

void kacs_homology_init(kacs_homology *homology, const kacs_seed_index *index,
                        const kacs_kernel *kernel, kacs_context *context);
void kacs_homology_free(kacs_homology *homology);

/* False if memory ran out. Once the context has stopped, the chains are incomplete. */
bool kacs_homology_find(kacs_homology *homology, const kacs_text *x);

#endif
