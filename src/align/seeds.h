/* The aligner's index of one genome: a sample of its words, in a hash table. It is immutable once
 * built, and shared between threads. */
#ifndef KACS_ALIGN_SEEDS_H
#define KACS_ALIGN_SEEDS_H

#include "core/context.h"
#include "match/extend/match.h"
#include "seq/text.h"

typedef struct kacs_seed_bucket {
    uint32_t first;  /* of its places, which ascend, and end at the first of the next bucket */
    uint32_t filter; /* a Bloom filter of its words */
} kacs_seed_bucket;

/* It starts as zeros. */
typedef struct kacs_seed_index {
    kacs_text text; /* the genome and then, with both strands, its reverse complement */
    bool both_strands;
    double collision; /* the chance that two letters of the text are equal */

    int word_letters;    /* an exact match this long is unlikely to be chance */
    int pattern_letters; /* one word in 2 to this power is sampled */
    int bucket_bits;
    kacs_seed_bucket *buckets;
    uint32_t *places;
    kacs_buffer bucket_storage;
    kacs_buffer place_storage;
} kacs_seed_index;

/* `genome` is DNA, and may be let go of afterwards. `index` is zeros, or an earlier index whose
 * memory is used again. False if the context has stopped, as it does for lack of memory; the index
 * can then still be freed. */
bool kacs_seed_index_build(kacs_seed_index *index, const kacs_text *genome, bool both_strands,
                           kacs_context *context);
void kacs_seed_index_free(kacs_seed_index *index);

/* The memory of an index of so many letters, with both strands counted, at most. */
int64_t kacs_seed_index_bytes(int64_t letters);

/* Where to look for a seed. */
typedef struct kacs_seed_query {
    const kacs_text *x;
    kacs_span segment; /* of x; no match leaves it */
    kacs_span starts;
    int64_t diagonal; /* where the homologue is expected: its place less its start in x */
} kacs_seed_query;

/* The first of the starts whose word is sampled and occurs in the index, as the exact match from
 * there. Of several copies it takes the one that matches furthest around the word, and of equal
 * ones the nearest to the diagonal. If there is no seed, the match starts at the end of the starts
 * and its place is KACS_NOWHERE. */
kacs_match kacs_seed_next(const kacs_seed_index *index, const kacs_seed_query *query,
                          kacs_progress *progress);

#endif
