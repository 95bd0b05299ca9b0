/* The SNPs of a collection: its genomes laid onto one reference, and the sites that count. */
#ifndef KACS_COMPARE_SNPS_SNPS_H
#define KACS_COMPARE_SNPS_SNPS_H

#include "align/projection.h"
#include "seq/genomes.h"
#include "sketch/verdict.h"

struct kacs_snps {
    const kacs_genomes *genomes;
    const kacs_genome *reference;
    kacs_text letters;            /* of the reference, which may have let go of its own */
    kacs_projection *projections; /* one for each genome */
    int64_t *site_counts;         /* for each genome: the core sites that it has */
    kacs_verdict *verdicts;       /* for each genome */
    kacs_bit_set core;            /* the sites that are compared */
    kacs_bit_set variable;        /* those of them at which two genomes differ */
};

static inline bool kacs_snps_is_sound(const kacs_snps *snps, size_t genome)
{
    return snps->verdicts[genome].status == KACS_SAMPLE_OK;
}

/* Writes a genome's letters at `count` ascending sites of the core: A, C, G, T, or N for none. */
void kacs_snps_bases(const kacs_snps *snps, size_t genome, const uint32_t *sites, size_t count,
                     char *letters);

/* Lists the members of a set from `*position` on, up to `most`, and moves the position past them.
 * Returns how many. */
size_t kacs_sites_list(const kacs_bit_set *set, int64_t *position, uint32_t *sites, size_t most);

#endif
