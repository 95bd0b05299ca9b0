/* Calling the SNPs of a collection, from its genomes to its counts. */
#ifndef KACS_COMPARE_SNPS_CALL_H
#define KACS_COMPARE_SNPS_CALL_H

#include "compare/snps/run.h"
#include "pairs/matrix.h"

kacs_snp_params kacs_snp_params_of(const kacs_options *options);

typedef struct kacs_snp_request {
    const kacs_genomes *genomes;
    const kacs_snp_params *params;
    kacs_matrix *matrix; /* if not NULL, it gets the counts of its pairs, in each replicate too */
    uint64_t seed;       /* of those */
    kacs_forecast *forecast; /* if not NULL, only say what it would take */
} kacs_snp_request;

/* NULL after a forecast, or if the context has stopped. */
kacs_snps *kacs_snps_call(const kacs_snp_request *request, kacs_context *context);

#endif
