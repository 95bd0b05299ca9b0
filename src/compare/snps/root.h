/* Where the tree of a run is rooted, as an outside genome tells. */
#ifndef KACS_COMPARE_SNPS_ROOT_H
#define KACS_COMPARE_SNPS_ROOT_H

#include "compare/snps/run.h"

/* A point on the path between two genomes. */
typedef struct kacs_root {
    size_t from;
    size_t to;    /* the same, if the outgroup tells nothing */
    double share; /* of the way */
} kacs_root;

/* It starts as zeros. */
typedef struct kacs_rooting {
    const kacs_snps *snps;
    size_t first;    /* the sound genome from which paths are measured */
    uint32_t *sites; /* the variable ones */
    char *bases;     /* at those: the outgroup's, the first genome's, and room for another's */
    double errors[KACS_DNA_LETTERS]; /* by change: how often the outgroup has the derived base */
} kacs_rooting;

/* For a run that has its core. False if the context has stopped; it can then still be freed. */
bool kacs_rooting_prepare(kacs_rooting *rooting, kacs_snp_run *run, const kacs_genome *outgroup);
void kacs_rooting_free(kacs_rooting *rooting);

/* `weights` are those of the variable sites in a replicate, or NULL. */
kacs_root kacs_rooting_find(const kacs_rooting *rooting, const uint8_t *weights);

#endif
