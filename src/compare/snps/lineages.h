/* The lineages of a species: groups of genomes that are linked by few SNPs, and whose pairs are
 * counted on a reference of their own.
 *
 * A database fixes the lineages of its genomes. A newcomer that is close to several of them is in
 * each, so that no close pair is parted, and a pair is counted in the first that has both. */
#ifndef KACS_COMPARE_SNPS_LINEAGES_H
#define KACS_COMPARE_SNPS_LINEAGES_H

#include "compare/snps/own_counts.h"

typedef struct kacs_lineage {
    int64_t id;        /* in the database; 0 for a new one */
    int64_t reference; /* likewise */
    uint32_t *members; /* their numbers in the call, which ascend */
    size_t count;
} kacs_lineage;

typedef struct kacs_lineages {
    const kacs_snp_run *species;
    kacs_lineage *items; /* those of the database come first, the oldest first */
    size_t count;
    uint32_t *members; /* of all */
    uint32_t *homes;   /* [genome of the run]: the first lineage that it is in */
} kacs_lineages;

/* For a run that is aligned and judged. On the way, it counts at least the pairs that `wanted` asks
 * for. False if the context has stopped; the lineages can then still be freed. */
bool kacs_lineages_find(kacs_lineages *lineages, const kacs_snp_run *species,
                        kacs_count_sink wanted);
void kacs_lineages_free(kacs_lineages *lineages);

/* Gets a lineage with a run that has its reference. The run is aligned if it has a pair to count
 * there: that is, if it has several genomes and its reference is not that of the species. */
typedef bool kacs_lineage_fn(void *data, const kacs_lineage *lineage, kacs_snp_run *run,
                             const kacs_genome *reference);

/* Visits each lineage that has one of the first `leading` genomes of the call, from the last to the
 * first. `all` has the genomes of the call. False if the context has stopped. */
bool kacs_lineages_align(const kacs_lineages *lineages, kacs_snp_group all, size_t leading,
                         kacs_lineage_fn *visit, void *data);

#endif
