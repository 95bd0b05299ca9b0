/* What a set of sketches has in common. */
#ifndef KACS_SKETCH_HASH_COUNTS_H
#define KACS_SKETCH_HASH_COUNTS_H

#include "sketch/sketch.h"

/* How many sketches of one scale have each hash. It starts as zeros. */
typedef struct kacs_hash_counts {
    struct kh_counts_s *table;
} kacs_hash_counts;

/* Returns how many of the sketch's hashes are new, or -1 if memory ran out. */
int64_t kacs_hash_counts_add(kacs_hash_counts *counts, const kacs_sketch *sketch);

/* The sum of the counts of a sketch's hashes, once some sketch has been added. */
int64_t kacs_hash_counts_sum(const kacs_hash_counts *counts, const kacs_sketch *sketch);
void kacs_hash_counts_free(kacs_hash_counts *counts);

/* For the records of one file of DNA, which have their letters: whether most of the bases are in
 * records that share many k-mers with the others. False if memory ran out. */
bool kacs_records_are_related(const kacs_genomes *records, bool *are_related);

#endif
