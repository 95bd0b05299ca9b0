/* Many close genomes, evolved along a random tree. */
#ifndef SCRIPTS_SIMULATE_LINEAGE_H
#define SCRIPTS_SIMULATE_LINEAGE_H

#include "support/random.h"

enum {
    MOST_COUNTED = 100 /* genomes, for which the true counts are written */
};

typedef struct lineage {
    uint64_t seed;
    size_t count;       /* of genomes */
    size_t branch_snps; /* on average; each branch has at least one */
    bool exchanges;     /* of DNA with outsiders: islands come and go, and stretches recombine */
    const char *stem;

    /* Gets each genome, numbered from 1, and may overwrite its letters. It has random numbers of
     * its own, so what it draws does not change the evolution. */
    void (*emit)(void *context, rng *r, size_t number, char *letters, size_t length);
    void *context;
} lineage;

/* Also writes the tree to STEM.nwk, with the substitutions as branch lengths. For few genomes,
 * STEM.tsv has each pair's differences at the sites that both have inherited from the ancestor. */
void evolve_lineage(const lineage *l, const char *ancestor);

#endif
