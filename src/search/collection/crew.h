/* What every step of the search of a collection runs on. */
#ifndef KACS_SEARCH_COLLECTION_CREW_H
#define KACS_SEARCH_COLLECTION_CREW_H

#include "core/parallel.h"
#include "kernel/kernel.h"
#include "seq/text.h"

typedef struct kacs_crew {
    const kacs_kernel *kernel;
    int threads;
    kacs_monitor *monitor; /* takes any failure */
} kacs_crew;

/* False if the monitor has stopped. */
static inline bool kacs_crew_for(const kacs_crew *crew, size_t count, kacs_loop_fn *body,
                                 void *context)
{
    return kacs_parallel_for(crew->monitor, crew->threads, count, body, context);
}

#endif
