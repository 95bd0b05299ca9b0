/* The stretches of x that have a homologue in y, as chains of runs without gaps. */
#ifndef KACS_ALIGN_CHAINS_H
#define KACS_ALIGN_CHAINS_H

#include "match/window/window.h"

/* ---- Extending an anchor through any number of substitutions and indels ---- */

/* A match scores 1, and a mismatch -1. The likelier letters are to agree by chance, as in DNA that
 * is rich in A and T, the less a point is worth, and the more of them everything else must cost. */
typedef struct kacs_scoring {
    double collision; /* that chance */
    double point;     /* the logarithm of the factor in likelihood that a point stands for */
    int jump;
    int drop;
} kacs_scoring;

kacs_scoring kacs_scoring_of(const kacs_word_index *index);

/* An alignment under way, in one direction from a pair of positions. */
typedef struct kacs_gapped {
    const kacs_text *x;
    const kacs_text *y;
    int64_t i;
    int64_t j;
    bool leftwards;
    kacs_lengths room;

    const kacs_scoring *scoring;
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

/* It starts as zeros, and can be used again. */
typedef struct kacs_homology {
    kacs_scoring scoring;
    kacs_steps runs; /* without gaps; no two share a letter of x */
    kacs_chain *chains;
    size_t count;
    size_t room;
} kacs_homology;

/* `exact` comes from kacs_finder_init_exact, and is set to x. False if memory ran out. Once the
 * finder's context has stopped, the chains are incomplete. */
bool kacs_homology_find(kacs_homology *homology, kacs_finder *exact);
void kacs_homology_free(kacs_homology *homology);

#endif
