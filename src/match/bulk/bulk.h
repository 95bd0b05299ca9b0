/* The choice between the two bulk searches. */
#ifndef KACS_MATCH_BULK_BULK_H
#define KACS_MATCH_BULK_BULK_H

#include "match/bulk/block_plan.h"
#include "match/bulk/sorted_lookup.h"
#include "match/window/window.h"

typedef enum kacs_bulk_method {
    KACS_BULK_NONE,
    KACS_BULK_DESCENT,
    KACS_BULK_LOOKUP
} kacs_bulk_method;

typedef struct kacs_bulk_plan {
    kacs_bulk_method method;
    double cost; /* expected nanoseconds, with the searches for the queries left unsettled */
    int sure;    /* no match of this many letters of x is missed */
    union {
        kacs_block_plan descent;
        kacs_lookup_plan lookup;
    };
} kacs_bulk_plan;

/* The load of so many queries, for a finder's index, k and model. */
kacs_bulk_load kacs_bulk_load_of(kacs_finder *finder, size_t queries, bool with_places);

/* The cheapest plan on the finder's route. It has no method, and the cost `alone`, if searching the
 * queries one by one at that cost is no dearer. */
kacs_bulk_plan kacs_bulk_choose(kacs_finder *finder, size_t queries, bool with_places,
                                double alone);

void kacs_bulk_run(const kacs_bulk_task *task, const kacs_bulk_plan *plan);

#endif
