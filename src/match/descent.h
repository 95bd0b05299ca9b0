#ifndef KACS_MATCH_DESCENT_H
#define KACS_MATCH_DESCENT_H

#include "core/monitor.h"
#include "match/layout.h"
#include "match/strips.h"

typedef struct kacs_descent {
    const kacs_kernel *kernel;
    const kacs_text *y;
    kacs_layout layout;
    kacs_strips queries; /* with places only if there is a band */
    int64_t band;        /* targets this near a query's own place are ignored */
    int threads;
    kacs_monitor *monitor;
    double work; /* to report to the monitor, in all */

    /* Out, for each query: the length of a match, and its place if `places` is not NULL. No match
     * of kacs_layout_sure letters is missed. From kacs_layout_cap on, a length means nothing. */
    uint8_t *lengths;
    uint32_t *places;
} kacs_descent;

/* Failure goes to the monitor. */
void kacs_descent_run(const kacs_descent *descent);

#endif
