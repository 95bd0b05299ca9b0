/* What the steps of one SNP calling share. call.c takes them in order. */
#ifndef KACS_COMPARE_SNPS_RUN_H
#define KACS_COMPARE_SNPS_RUN_H

#include "compare/snps/snps.h"
#include "match/search.h"

/* But for the last, each field is the public option of its name. */
typedef struct kacs_snp_params {
    const kacs_genomes *reference;
    const char *mask;
    double core;
    bool no_filter;
    kacs_strand strand;
    bool for_limit; /* the counts will be held against one */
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
    const kacs_snp_params *params;
    kacs_settings settings;
    kacs_snps *snps;
    int64_t table_bytes; /* that the caller keeps in the end */
    int64_t longest;     /* letters of a genome, or of the reference */

    /* The genomes' numbers by their digests and names. Ties are broken in this order, so that the
     * order of the input changes nothing. */
    uint32_t *order;

    double usual_loss;      /* the share of the reference that the median genome lacks */
    kacs_bit_set universal; /* the core sites that every sound genome has */
    kacs_snp_losses losses;
} kacs_snp_run;

/* Allocates the rest of a run whose context and settings are set. False if memory ran out; the run
 * can then still be freed. */
bool kacs_snp_run_create(kacs_snp_run *run, const kacs_genomes *genomes);

/* Frees all but the SNPs. */
void kacs_snp_run_free(kacs_snp_run *run);

/* Takes the caller's reference or chooses one. The core becomes its sites outside the mask. False
 * if the context has stopped. */
bool kacs_snp_run_set_reference(kacs_snp_run *run);

#endif
