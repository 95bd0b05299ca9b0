/* How a run shares out what its memory budget leaves. */
#ifndef KACS_COMPARE_ENGINE_PLAN_H
#define KACS_COMPARE_ENGINE_PLAN_H

#include "compare/engine/rows.h"

typedef struct kacs_plan {
    kacs_resources resources; /* for the engine */
    int64_t tile_bytes;       /* for the genomes that are loaded at a time */
    int64_t peak_bytes;
} kacs_plan;

/* `held` is what stays throughout, such as the evidence. False if it has stopped the context,
 * because not even a single pair fits. */
bool kacs_plan_make(kacs_plan *plan, const kacs_engine *engine, const kacs_rows *rows,
                    int64_t held);

#endif
