#ifndef KACS_SEARCH_BULK_DESCENT_H
#define KACS_SEARCH_BULK_DESCENT_H

#include "core/monitor.h"
#include "search/bulk/block_plan.h"
#include "search/bulk/kmers.h"

/* The large arrays of a descent, which the next one uses again. It starts as zeros. */
typedef struct kacs_descent_space {
    kacs_buffer targets;
    kacs_buffer queries;
    kacs_buffer results;
} kacs_descent_space;

void kacs_descent_space_free(kacs_descent_space *space);

typedef struct kacs_descent {
    kacs_descent_space *space;
    const kacs_kernel *kernel;
    const kacs_text *y;
    kacs_block_plan plan;
    kacs_kmers queries; /* with places only if there is a band */
    int64_t band;       /* targets this near a query's own place are ignored */
    int threads;
    kacs_monitor *monitor;
    double work; /* to report to the monitor, in all */

    /* Out, for each query: the length of a match, and its place if `places` is not NULL. No match
     * of kacs_block_plan_sure letters is missed. From kacs_bulk_cap on, a length means nothing. */
    uint8_t *lengths;
    uint32_t *places;
} kacs_descent;

/* Failure goes to the monitor. */
void kacs_descent_run(const kacs_descent *descent);

#endif
