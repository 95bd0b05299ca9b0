/* The genomes of a tile that are in one dictionary, as many as some memory holds. */
#ifndef KACS_COMPARE_ENGINE_COLLECTION_H
#define KACS_COMPARE_ENGINE_COLLECTION_H

#include "compare/engine/tile.h"
#include "match/collection/passages.h"

enum {
    /* A join of so many takes up to 7 GB, and their numbers fit a slot of the table. */
    KACS_COLLECTION_MOST_WORDS = 48 << 20
};

typedef struct kacs_collected {
    kacs_member own;  /* if the tile has not loaded the genome */
    kacs_parse parse; /* its text is NULL while the genome is not in the dictionary */
} kacs_collected;

typedef struct kacs_collection {
    const kacs_tile *tile;
    const kacs_workers *workers;
    bool may_turn;  /* the segments of its genomes */
    int64_t memory; /* for the collection and the join of its words */
    size_t most_ys; /* of a cohort */

    kacs_dictionary dictionary;
    kacs_passages passages; /* of the tile's x, unless one has been admitted since */
    kacs_collected *genomes;
    int64_t genome_bytes; /* of their runs, and of the texts that are their own */
} kacs_collection;

/* About the memory of a collection and its join, for genomes of so many letters in all and cohorts
 * of so many y; and the words that some memory holds. */
int64_t kacs_collection_bytes_for(int64_t words, int64_t letters, size_t ys);
int64_t kacs_collection_words_in(int64_t bytes, int64_t letters, size_t ys);

/* The caller has set the first five fields, and the others are zeros. False if the context has
 * stopped; the collection can then still be freed. */
bool kacs_collection_start(kacs_collection *collection, int64_t expected_words);
void kacs_collection_free(kacs_collection *collection);

/* Takes every genome out. */
void kacs_collection_clear(kacs_collection *collection);

/* Returns the parse of a genome, which is added if need be. NULL if the collection would then take
 * more than this share of its memory, or the context has stopped. */
const kacs_parse *kacs_collection_admit(kacs_collection *collection, int64_t genome, double share);

/* Readies it for a cohort: it lists the passages, and lets go of what only admitting needs. False
 * if the context has stopped. */
bool kacs_collection_close(kacs_collection *collection);

/* The memory that it then takes, without a join. */
int64_t kacs_collection_bytes(const kacs_collection *collection);

#endif
