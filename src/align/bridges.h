/* Joining chains across stretches that are too diverged for the aligner. */
#ifndef KACS_ALIGN_BRIDGES_H
#define KACS_ALIGN_BRIDGES_H

#include "align/chains.h"

/* Takes the chains as kacs_homology_find leaves them. Afterwards each has at least one run, and its
 * runs ascend; some of them may be empty. */
void kacs_chains_bridge(kacs_homology *homology, const kacs_pair *pair);

#endif
