/* The genomes of a tile that are in one dictionary, as many as some memory holds. */
#ifndef KACS_COMPARE_ENGINE_COLLECTION_H
#define KACS_COMPARE_ENGINE_COLLECTION_H

#include "compare/engine/tile.h"
#include "match/collection/dictionary.h"

enum {
    /* A join of so many takes about 7 GB, and their numbers fit a slot of the table. */
    KACS_COLLECTION_MOST_WORDS = 48 << 20
};

/* The y of a cohort may fill this much of a collection, which leaves room for other x. */
#define KACS_COHORT_Y_SHARE 0.8

typedef struct kacs_collected {
    kacs_member own;  /* if the tile has not loaded the genome */
    kacs_parse parse; /* its text is NULL while the genome is not in the dictionary */
} kacs_collected;

typedef struct kacs_collection {
    const kacs_tile *tile;
    const kacs_workers *workers;
    bool may_turn;  /* the segments of its genomes */
    int64_t memory; /* for the collection and the join of its words */

    kacs_dictionary dictionary;
    kacs_catalog catalog;
    kacs_collected *genomes;
    int64_t genome_bytes; /* of their runs and passages, and of the texts that are their own */
} kacs_collection;

/* About the memory of a collection and its join, for genomes of so many letters in all; and the
 * words that some memory holds. */
int64_t kacs_collection_bytes_for(int64_t words, int64_t letters);
int64_t kacs_collection_words_in(int64_t bytes, int64_t letters);

/* The caller has set the first four fields, and the others are zeros. False if the context has
 * stopped; the collection can then still be freed. */
bool kacs_collection_start(kacs_collection *collection);
void kacs_collection_free(kacs_collection *collection);

/* Takes every genome out. */
void kacs_collection_clear(kacs_collection *collection);

/* Returns the parse of a genome, which is added if need be. NULL if the collection would then take
 * more than this share of its memory, or the context has stopped. */
const kacs_parse *kacs_collection_admit(kacs_collection *collection, int64_t genome, double share);

/* The memory that it takes, without a join. */
int64_t kacs_collection_bytes(const kacs_collection *collection);

#endif
