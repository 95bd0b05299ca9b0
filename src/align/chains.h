/* The stretches of x that have a homologue in y, as chains of runs without gaps. */
#ifndef KACS_ALIGN_CHAINS_H
#define KACS_ALIGN_CHAINS_H

#include "align/gapped.h"
#include "match/window/window.h"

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
