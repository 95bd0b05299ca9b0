/* The SNPs of a collection: its genomes laid onto one reference, and the sites that count. */
#ifndef KACS_COMPARE_SNPS_SNPS_H
#define KACS_COMPARE_SNPS_SNPS_H

#include "align/projection.h"
#include "seq/genomes.h"
#include "sketch/verdict.h"

/* How well a genome and the reference cover each other, in shares. */
typedef struct kacs_fit {
    double missing; /* of the reference's sites, for which the genome has no base */
    double absent;  /* the same, less those where it has N or a trimmed end */
    double foreign; /* of the genome, that faces none of the reference */
} kacs_fit;

struct kacs_snps {
    kacs_genomes *genomes; /* a subset of the caller's */
    /* A copy that owns only its text, which lacks the overlap of any circle. */
    kacs_genome reference;

    /* [genome] */
    kacs_projection *projections;
    kacs_fit *fits;
    int64_t *site_counts; /* the core sites that it has */
    kacs_verdict *verdicts;

    kacs_bit_set core;     /* the sites that are compared */
    kacs_bit_set variable; /* those of them at which two genomes differ */
};

/* Frees all that belongs to its reference, so that it can be given another. */
void kacs_snps_clear(kacs_snps *snps);

/* Whether a genome is too unlike the reference for any count on it: under half of the reference
 * aligns with it, and under half of it with the reference. That happens when sketches have grouped
 * two species for a large plasmid that they share. Both conditions are needed, since a partial
 * genome meets only the first, and a contaminated one only the second. */
static inline bool kacs_snps_is_stranger(const kacs_snps *snps, size_t genome)
{
    return snps->fits[genome].missing > 0.5 && snps->fits[genome].foreign > 0.5;
}

static inline bool kacs_snps_is_sound(const kacs_snps *snps, size_t genome)
{
    return snps->verdicts[genome].status == KACS_SAMPLE_OK;
}

/* Writes a genome's letters at `count` ascending sites of the core: A, C, G, T, or N for none. */
void kacs_snps_bases(const kacs_snps *snps, const kacs_projection *genome, const uint32_t *sites,
                     size_t count, char *letters);

/* Lists the members of a set from `*position` on, up to `most`, and moves the position past them.
 * Returns how many. */
size_t kacs_sites_list(const kacs_bit_set *set, int64_t *position, uint32_t *sites, size_t most);

#endif
