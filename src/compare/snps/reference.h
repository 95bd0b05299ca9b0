/* Choosing the reference of a collection. */
#ifndef KACS_COMPARE_SNPS_REFERENCE_H
#define KACS_COMPARE_SNPS_REFERENCE_H

#include "core/context.h"
#include "seq/genomes.h"

/* A central and complete genome. `order` has the genomes' numbers in an order that their letters
 * decide. NULL if the context has stopped. */
const kacs_genome *kacs_reference_choose(const kacs_genomes *genomes, const uint32_t *order,
                                         bool both_strands, kacs_context *context);

#endif
