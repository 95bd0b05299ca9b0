/* What every step of the search of a collection runs on. */
#ifndef KACS_MATCH_COLLECTION_WORKERS_H
#define KACS_MATCH_COLLECTION_WORKERS_H

#include "core/parallel.h"
#include "kernel/kernel.h"
#include "seq/text.h"

typedef struct kacs_workers {
    const kacs_kernel *kernel;
    int threads;
    kacs_context *context; /* takes any failure */
} kacs_workers;

/* False if the context has stopped. */
static inline bool kacs_workers_for(const kacs_workers *workers, size_t count, kacs_loop_fn *body,
                                    void *data)
{
    return kacs_parallel_for(workers->context, workers->threads, count, body, data);
}

#endif
