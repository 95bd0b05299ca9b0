/* Queries of the descent that are spelled alike, and so need only one answer. */
#ifndef KACS_SEARCH_BULK_DEDUP_H
#define KACS_SEARCH_BULK_DEDUP_H

#include "search/bulk/descent.h"

typedef struct kacs_twins {
    uint32_t *kept; /* for each query, the number of the one that stands for it */
    size_t count;
} kacs_twins;

/* Drops most of the strips that repeat an earlier one. They must have no places. False if memory
 * ran out. */
bool kacs_twins_drop(kacs_twins *twins, kacs_strips *strips, kacs_buffer *buffer);

/* Spreads the answers of a descent over all the queries that there were. */
void kacs_twins_restore(const kacs_twins *twins, const kacs_descent *descent);

#endif
