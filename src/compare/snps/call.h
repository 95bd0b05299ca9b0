/* From genomes to their table of SNPs. */
#ifndef KACS_COMPARE_SNPS_CALL_H
#define KACS_COMPARE_SNPS_CALL_H

#include "compare/snps/run.h"
#include "pairs/matrix.h"

kacs_snp_params kacs_snp_params_of(const kacs_options *options);

/* Fails unless the genomes and the caller's reference are DNA. */
bool kacs_snp_check_input(const kacs_genomes *genomes, const kacs_snp_params *params,
                          kacs_context *context);

/* Genomes that are judged already, and are one part of a larger tree. */
typedef struct kacs_clade {
    const kacs_verdict *verdicts;
    const kacs_genome *outgroup; /* or NULL */
} kacs_clade;

typedef struct kacs_snp_request {
    kacs_matrix *matrix;
    const kacs_snp_params *params;
    bool for_tree;
    bool tree_only; /* the table gets only the counts on shared sites */
    bool distances_only;
    uint64_t seed;           /* of the matrix's replicates */
    const kacs_clade *clade; /* or NULL */
    bool classifies;         /* the verdicts get their species and lineages */
} kacs_snp_request;

/* If `forecast` is not NULL, it only says what that would take. False if the context has stopped.
 */
bool kacs_snps_fill(const kacs_snp_request *request, kacs_forecast *forecast,
                    kacs_context *context);

/* That part of it, in forecast.c, once the context holds the memory of the table. */
bool kacs_snps_forecast(const kacs_snp_request *request, kacs_forecast *forecast,
                        kacs_context *context);

#endif
