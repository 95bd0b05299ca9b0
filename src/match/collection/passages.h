/* The genomes of a dictionary, cut into passages of about a thousand letters. Relatives have most
 * of their passages in common, and so need to walk each only once. */
#ifndef KACS_MATCH_COLLECTION_PASSAGES_H
#define KACS_MATCH_COLLECTION_PASSAGES_H

#include "match/collection/dictionary.h"

/* The different passages. It starts as zeros, and the texts of its genomes must outlast it. */
typedef struct kacs_catalog {
    struct kacs_catalog_entry *entries; /* by id */
    uint64_t *hashes;
    size_t count;
    size_t entry_room;
    size_t hash_room;
    kacs_word_table table; /* of the hashes */
} kacs_catalog;

enum {
    KACS_PASSAGE_BYTES = 56 /* at most, for each different one */
};

void kacs_catalog_free(kacs_catalog *catalog);

/* Sets the passages of a parse that has its runs. False if the context has stopped. */
bool kacs_catalog_add(kacs_catalog *catalog, kacs_parse *parse, const kacs_workers *workers);

#endif
