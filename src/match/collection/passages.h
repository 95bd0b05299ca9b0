/* The genomes of a collection, cut into passages and sorted so that like ones follow each other.
 * Relatives have most of their passages in common, and so need to walk each only once. */
#ifndef KACS_MATCH_COLLECTION_PASSAGES_H
#define KACS_MATCH_COLLECTION_PASSAGES_H

#include "match/collection/dictionary.h"

/* Some starts of an x, within one segment. */
typedef struct kacs_passage {
    uint32_t x; /* its rank */
    uint32_t start;
    uint32_t run; /* that holds the start */
    uint32_t segment_end;
    uint16_t length;

    /* At least so many letters from the start on are those of the passage before it, which is as
     * long. The end of a segment counts as a letter. */
    uint16_t common;
} kacs_passage;

/* It starts as zeros. */
typedef struct kacs_passages {
    const kacs_parse **xs;
    size_t x_count;
    kacs_passage *items;
    size_t count;
} kacs_passages;

/* Lists the passages of some genomes from a dictionary of so many words. The genomes get their
 * ranks, and must outlast the list. False if the context has stopped; it can then still be freed.
 */
bool kacs_passages_list(kacs_passages *passages, kacs_parse *const *xs, size_t count, size_t words,
                        const kacs_workers *workers);
void kacs_passages_free(kacs_passages *passages);

/* About the most memory that those of one genome take. */
int64_t kacs_passages_bytes(const kacs_parse *x);

#endif
