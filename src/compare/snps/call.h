/* Calling the SNPs of a collection, from its genomes to its counts. */
#ifndef KACS_COMPARE_SNPS_CALL_H
#define KACS_COMPARE_SNPS_CALL_H

#include "compare/snps/snps.h"

typedef struct kacs_snp_request {
    const kacs_genomes *genomes;
    bool counts;             /* also count the differences of all pairs, and of each replicate */
    kacs_forecast *forecast; /* if not NULL, only say what it would take */
} kacs_snp_request;

/* The caller frees both. */
typedef struct kacs_snp_result {
    kacs_snps *snps;
    uint32_t *triangles; /* the counts, and then those of each replicate */
} kacs_snp_result;

/* `context` has been started. After a failure or a forecast the result is zeros. */
kacs_status kacs_snps_call(const kacs_snp_request *request, kacs_context *context,
                           kacs_snp_result *result, kacs_error *error);

#endif
