/* Queries of a bulk search that are spelled alike, and so need only one answer. */
#ifndef KACS_MATCH_BULK_DEDUP_H
#define KACS_MATCH_BULK_DEDUP_H

#include "match/bulk/task.h"

typedef struct kacs_dedup {
    uint32_t *kept; /* for each query, the number of the one that stands for it */
    size_t count;
} kacs_dedup;

/* Drops most of the k-mers that repeat an earlier one. They must have no places. False if memory
 * ran out. */
bool kacs_dedup_drop(kacs_dedup *dedup, kacs_kmers *kmers, kacs_buffer *buffer);

/* Spreads the answers of a task over all the queries that there were. */
void kacs_dedup_restore(const kacs_dedup *dedup, const kacs_bulk_task *task);

#endif
