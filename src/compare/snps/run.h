/* Some genomes on one reference: a species, a lineage, or all of a call. */
#ifndef KACS_COMPARE_SNPS_RUN_H
#define KACS_COMPARE_SNPS_RUN_H

#include "compare/snps/snps.h"
#include "match/search.h"

/* Each field is the public option of its name. */
typedef struct kacs_snp_params {
    const kacs_genomes *reference;
    const char *mask;
    double core;
    bool no_filter;
    kacs_strand strand;
} kacs_snp_params;

/* The sites of the reference that each step took, for the summary. */
typedef struct kacs_snp_losses {
    int64_t masked;
    int64_t repeats;
    int64_t accessory; /* too few genomes have them */
    int64_t dense;
    int64_t outlying; /* only an outgroup differs there, and some genome lacks them */
    /* Dense SNPs stay on branches that have so many ordinary ones or more; or KACS_ANY_BRANCH. */
    uint32_t dense_limit;
} kacs_snp_losses;

#define KACS_ANY_BRANCH UINT32_MAX

typedef struct kacs_snp_run {
    kacs_context *context;
    kacs_snp_params params;
    kacs_settings settings;
    kacs_snps *snps;
    uint32_t *members; /* the numbers of its genomes in the call, which ascend */

    /* Its genomes by their digests and names. Ties are broken in this order, so that the order of
     * the input changes nothing. */
    uint32_t *order;

    const kacs_genome *reference; /* as it was given; NULL until the run has one */
    int64_t stored_species;       /* of the database that fixes that and the lineages; else 0 */
    kacs_bit_set repeats;         /* of the reference; zeros if no genome needs them */

    int64_t longest;    /* letters of a genome, or of the reference */
    int64_t list_bytes; /* of all projections */
    bool has_compact_reference;
    kacs_bit_set universal; /* the core sites that every sound genome has */
    kacs_snp_losses losses;
} kacs_snp_run;

/* Some of the genomes of a call, and the verdicts on all of them. */
typedef struct kacs_snp_group {
    const kacs_genomes *genomes;
    const kacs_verdict *verdicts;
    const uint32_t *members; /* in any order; NULL for all */
    size_t count;
} kacs_snp_group;

/* Here and below, false means that the context has stopped. The run can then still be closed. */
bool kacs_snp_run_open(kacs_snp_run *run, kacs_snp_group group, const kacs_snp_params *params,
                       kacs_context *context);
void kacs_snp_run_close(kacs_snp_run *run);

/* Takes a reference in the place of any earlier one. The core becomes its sites outside the mask.
 */
bool kacs_snp_run_set_reference(kacs_snp_run *run, const kacs_genome *reference);

static inline bool kacs_snp_run_is_on(const kacs_snp_run *run, const kacs_genome *reference)
{
    return run->snps->reference.name == reference->name;
}

/* How many of the run's genomes are among the first so many of the call. */
static inline size_t kacs_snp_run_leading(const kacs_snp_run *run, size_t leading)
{
    size_t count = 0;
    while (count < run->snps->genomes->count && run->members[count] < leading)
        count++;
    return count;
}

/* Whether a genome is filtered as the draft of a bacterium is. */
static inline bool kacs_snp_run_filters(const kacs_snp_run *run, size_t genome)
{
    return !run->params.no_filter &&
           !(run->has_compact_reference && kacs_is_compact(&run->snps->genomes->items[genome]));
}

#endif
