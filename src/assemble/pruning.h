/* Taking the errors that recur out of the graph, and finding the variants of a mixed sample. */
#ifndef KACS_ASSEMBLE_PRUNING_H
#define KACS_ASSEMBLE_PRUNING_H

#include "assemble/graph.h"

/* `depth` is the usual count of a single-copy word, and `trusted` the least that errors seldom
 * reach. Sets the number of sites at which the sample has two alleles. False if the context has
 * stopped. */
bool kacs_graph_prune(kacs_graph *graph, double depth, uint32_t trusted, uint64_t *mixed_sites);

#endif
