/* The core: the sites of the reference that enough of the genomes have. */
#ifndef KACS_COMPARE_SNPS_CORE_H
#define KACS_COMPARE_SNPS_CORE_H

#include "compare/snps/run.h"

enum {
    KACS_CORE_BYTES = 10 /* of scratch memory, for each position of the reference */
};

/* Narrows the core of a run whose genomes are judged, and finds its variable sites. False if the
 * context has stopped. */
bool kacs_core_find(kacs_snp_run *run);

/* Takes some sites out of the core, and returns how many of them it had. */
int64_t kacs_core_drop(kacs_snps *snps, const kacs_bit_set *sites);

#endif
