/* Sums of lambda over passages, remembered for the next x that has the same ones. */
#ifndef KACS_MATCH_COLLECTION_PASSAGE_SUMS_H
#define KACS_MATCH_COLLECTION_PASSAGE_SUMS_H

#include "match/collection/walk.h"

/* One thread's memory of one y. */
typedef struct kacs_passage_sums {
    struct kacs_passage_sum *entries;
    int bits;
} kacs_passage_sums;

/* False if memory ran out. */
bool kacs_passage_sums_init(kacs_passage_sums *sums, const kacs_catalog *catalog);
void kacs_passage_sums_free(kacs_passage_sums *sums);

/* The memory that they take. */
int64_t kacs_passage_sums_bytes(const kacs_catalog *catalog);

/* As kacs_walk, for all the starts of a new walker. `sums` may be NULL. */
bool kacs_walk_whole(kacs_walker *walker, const kacs_passage_sums *sums);

#endif
