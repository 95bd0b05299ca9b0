/* How the memory of a run is shared out. */
#ifndef KACS_COMPARE_ENGINE_RESOURCES_H
#define KACS_COMPARE_ENGINE_RESOURCES_H

#include "compare/engine/tile.h"

typedef struct kacs_budget {
    kacs_resources resources; /* for the engine */
    int64_t tile_bytes;       /* for the genomes that are loaded at a time */
    int64_t peak_bytes;
} kacs_budget;

/* Fails, with the amount needed, if a single pair cannot fit. The evidence need not be allocated
 * yet, and `state` is that of its engine. */
kacs_status kacs_budget_of(const kacs_evidence *evidence, const void *state,
                           const kacs_options *options, kacs_budget *budget, kacs_error *error);

#endif
